// The datagrams between the centre and its terminals.
import { layoutsOf, type Raws } from 'safeside/protocols';

export const { layoutFile, codecOf } = layoutsOf(import.meta.url);

export const NO_WAY = 0xffff;
/** Everything is sent at least this often, and when it changes. */
export const CYCLE_MS = 1000;
/** A report counts for this long from its use. */
export const REPORT_MS = 3000;
export const WAYS_PER_PART = 40;
export const MOST_TRAINS = 64;
export const MOST_WAYS_IN_ROUTE = 255;
export const MOST_RESTRICTIONS = 64;

export const NETWORKS = ['a', 'b'] as const;
export const TERMINALS = ['radio', 'digital-atc', 'cellphone'] as const;
/** By their numbers on the wire. */
export const LIES = [undefined, 'normal', 'reverse'] as const;

export type NetworkName = (typeof NETWORKS)[number];
export type Terminals = (typeof TERMINALS)[number];

export type SiteWay = Record<
  'length' | 'limit' | 'fall' | 'block' | 'points' | 'branch' | 'trails' | 'crossing' | 'diamond' | 'holds',
  number
>;

type Numbers<Names extends string> = Record<Names, number>;
type Trains = { trains: { train: number }[] };

export type Stamps = Numbers<'sent' | 'echo'>;

/** What each stamped datagram holds, in the units of the wire. */
export interface Contents {
  roster: Trains;
  schedule: Numbers<'length' | 'top' | 'braking' | 'delay' | 'stands' | 'front'> & {
    route: { way: number }[];
  };
  position: Numbers<'way' | 'front' | 'holds' | 'speed' | 'power'>;
  occupancy: { clear: string };
  'points-status': Numbers<'called' | 'detected'>;
  'crossing-status': Numbers<'allows'> & Trains;
  status: Numbers<'site'>;
  command: Numbers<'way' | 'limit' | 'fall'> & { restrictions: Numbers<'from' | 'limit'>[] };
  'occupancy-answer': object;
  'points-call': Numbers<'lie'>;
  'crossing-call': Numbers<'keep'> & Trains;
}

export type Stamped = {
  [Name in keyof Contents]: { name: Name; id: number } & Stamps & Contents[Name];
}[keyof Contents];

export type SitePart = { name: 'site'; ways: SiteWay[] } & Numbers<
  'number' | 'terminals' | 'total' | 'first'
>;

export type Datagram =
  Stamped | SitePart | { name: 'probe'; number: number } | { name: 'probe-answer'; number: number };

/** By the first byte, each with its repeated group. */
const KINDS = new Map<number, [name: Datagram['name'], group?: string]>([
  [0x01, ['site', 'ways']],
  [0x02, ['probe']],
  [0x10, ['roster', 'trains']],
  [0x11, ['schedule', 'route']],
  [0x12, ['position']],
  [0x13, ['occupancy']],
  [0x14, ['points-status']],
  [0x15, ['crossing-status', 'trains']],
  [0x82, ['probe-answer']],
  [0x90, ['status']],
  [0x92, ['command', 'restrictions']],
  [0x93, ['occupancy-answer']],
  [0x94, ['points-call']],
  [0x95, ['crossing-call', 'trains']],
]);

/** The layout's name for each field of each entry of a group, such as `route[2].way`. */
const entryFields = new Map<string, Record<string, string>[]>();

function fieldsOfEntries(name: Datagram['name'], group: string): Record<string, string>[] {
  if (!entryFields.has(name)) {
    const entries: Record<string, string>[] = [];
    for (const full of codecOf('datagrams', name).fields.keys()) {
      const [, own, index, field] = /^(.*)\[(\d+)\]\.(.*)$/.exec(full) ?? [];
      if (own === group) (entries[Number(index)] ??= {})[field!] = full;
    }
    entryFields.set(name, entries);
  }
  return entryFields.get(name)!;
}

export function encode(datagram: Datagram): Buffer {
  const given = datagram as unknown as Record<string, number | string | Raws[]>;
  const raws: Raws = {};
  for (const key in given) {
    const value = given[key]!;
    if (typeof value !== 'object') raws[key] = value;
    else {
      const names = fieldsOfEntries(datagram.name, key);
      raws.count = value.length;
      value.forEach((entry, index) => {
        for (const field in names[index]) raws[names[index][field]!] = entry[field]!;
      });
    }
  }
  return codecOf('datagrams', datagram.name).encode(raws);
}

/** Each datagram is read several times in a row, since it takes both networks and the monitors hear it too. */
const lately = new Map<string, Datagram | undefined>();
const LATELY = 64;

/** Undefined for what is not a sound datagram. Readers share the result, and must not change it. */
export function decode(bytes: Buffer): Datagram | undefined {
  if (lately.size >= LATELY) lately.clear();
  return lately.getOrInsertComputed(bytes.toString('latin1'), () => parse(bytes));
}

function parse(bytes: Buffer): Datagram | undefined {
  const [name, group] = KINDS.get(bytes[0]!) ?? [];
  const { raws, flaw } = (name && codecOf('datagrams', name).decode(bytes)) ?? {};
  if (!raws || flaw) return undefined;
  const fields: Record<string, unknown> = { name };
  if (group)
    fields[group] = fieldsOfEntries(name!, group)
      .slice(0, Number(raws.count))
      .map((names) => {
        const entry: Raws = {};
        for (const field in names) entry[field] = raws[names[field]!]!;
        return entry;
      });
  for (const key in raws)
    if (key !== 'type' && key !== 'count' && key !== 'crc' && !key.includes('[')) fields[key] = raws[key];
  return fields as unknown as Datagram;
}

export const trainsOf = (ids: Iterable<number>): Trains['trains'] => [...ids].map((train) => ({ train }));

export const idsOf = ({ trains }: Trains): number[] => trains.map(({ train }) => train);
