// Finds a line's track circuits and their codes.
import { InputError } from 'safeside';
import { chainageOf, isOutside, waysAfter, waysBefore, type Block, type Line, type Way } from 'safeside/line';
import { codeOf, nameOf } from './layouts.js';

const MOST = { companies: 8, units: 255, circuits: 99 };
/** The ground looks far enough ahead for a train that brakes this weakly, and a little more. */
const REACH = { mps2: 0.35, spareM: 500 };

export interface Zone {
  name: string;
  owner: string;
  company: number;
  version: number;
}

/** One way through one block. A block with points, or one that is run both ways, is several circuits. */
export interface Circuit {
  /** Such as 204, or 1/204. */
  name: string;
  code: number;
  zone: Zone;
  block: Block;
  ways: Way[];
  lengthM: number;
  next: Circuit[];
  before: Circuit[];
  /** No circuit that begins this far beyond its end is ever its stopping point. */
  reachM: number;
}

function pathsThrough(path: Way[]): Way[][] {
  const last = path.at(-1)!;
  const inside = waysAfter(last).filter(
    (way) => way.segment.block === last.segment.block && !path.includes(way),
  );
  return [
    ...(inside.length < Math.max(1, waysAfter(last).length) ? [path] : []),
    ...inside.flatMap((way) => pathsThrough([...path, way])),
  ];
}

/** In the order of the file, in which the first owner is the home company. */
function zonesOf(line: Line): Map<string | undefined, Zone> {
  const owners = [...new Set(line.zones.map(({ owner }) => owner))];
  if (owners.length > MOST.companies)
    throw new InputError(
      `"${line.name}" has ${owners.length} owners, and a company ID tells only ${MOST.companies} apart.`,
    );
  return new Map<string | undefined, Zone>([
    ...line.zones.map(
      ({ name, owner, version }) => [name, { name, owner, company: owners.indexOf(owner), version }] as const,
    ),
    [undefined, { name: '', owner: owners[0] ?? line.name, company: 0, version: line.version }],
  ]);
}

function closure(seeds: Circuit[], side: 'next' | 'before'): Circuit[] {
  const found = new Set(seeds);
  for (const circuit of found) for (const other of circuit[side]) found.add(other);
  return [...found];
}

/** A logic unit has the circuits of one zone that lie nearest to one station. Each company counts its own from 1. */
function number(line: Line, circuits: Circuit[]): void {
  const middleOf = ({ ways }: Circuit): number => (chainageOf(ways[0]!, 0) + chainageOf(ways.at(-1)!)) / 2;
  const stopsM = line.stations.map(({ stops }) => chainageOf(stops[0]!));
  const units = new Map<string, Circuit[]>();
  for (const circuit of circuits.toSorted((a, b) => middleOf(a) - middleOf(b))) {
    const gapsM = stopsM.map((stopM) => Math.abs(stopM - middleOf(circuit)));
    const key = `${gapsM.indexOf(Math.min(...gapsM))} ${circuit.zone.name}`;
    (units.get(key) ?? units.set(key, []).get(key)!).push(circuit);
  }
  const rankOf = ({ ways }: Circuit): number =>
    2 * line.tracks.indexOf(ways.at(-1)!.segment.track) + Number(ways.at(-1)!.heading === 'down');
  const counts: number[] = [];
  for (const members of units.values()) {
    const { company, owner } = members[0]!.zone;
    members
      .sort((a, b) => rankOf(a) - rankOf(b))
      .forEach((circuit, index) => {
        if (index % MOST.circuits === 0) counts[company] = (counts[company] ?? 0) + 1;
        if (counts[company]! > MOST.units)
          throw new InputError(`"${owner}" would need more than ${MOST.units} logic units.`);
        circuit.code = codeOf(counts[company]!, (index % MOST.circuits) + 1);
        circuit.name = nameOf(company, circuit.code);
      });
  }
}

const known = new WeakMap<Line, Circuit[]>();

/** The circuits that lead to or from a signal, or all of them on a line without signals. */
export function circuitsOf(line: Line): Circuit[] {
  if (known.has(line)) return known.get(line)!;
  const zones = zonesOf(line);
  const isEntry = (way: Way): boolean =>
    !isOutside(way) &&
    (waysBefore(way).length === 0 ||
      waysBefore(way).some(({ segment }) => segment.block !== way.segment.block));
  const all = line.ways
    .filter(isEntry)
    .flatMap((way) => pathsThrough([way]))
    .map((ways): Circuit => {
      const block = ways[0]!.segment.block!;
      return {
        name: '',
        code: 0,
        zone: zones.get(block.segments[0]!.zone)!,
        block,
        ways,
        lengthM: ways.reduce((sum, way) => sum + way.lengthM, 0),
        next: [],
        before: [],
        reachM: Math.max(...ways.map(({ limitMps }) => limitMps)) ** 2 / (2 * REACH.mps2) + REACH.spareM,
      };
    });
  if (all.length === 0)
    throw new InputError(`"${line.name}" is a loop of one block, where ATC has no stopping point to give.`);
  const starting = new Map<Way, Circuit[]>();
  for (const circuit of all)
    starting.set(circuit.ways[0]!, [...(starting.get(circuit.ways[0]!) ?? []), circuit]);
  for (const circuit of all) {
    circuit.next = waysAfter(circuit.ways.at(-1)!)
      .flatMap((way) => starting.get(way) ?? [])
      .filter(({ block }) => block !== circuit.block);
    for (const next of circuit.next) next.before.push(circuit);
  }

  const signalled = all.filter(({ ways }) => ways.at(-1)!.signal);
  const used = new Set(
    signalled.length > 0 ? [...closure(signalled, 'next'), ...closure(signalled, 'before')] : all,
  );
  for (const circuit of used)
    for (const side of ['next', 'before'] as const)
      circuit[side] = circuit[side].filter((other) => used.has(other));
  number(line, [...used]);
  const circuits = [...used].sort((a, b) => a.zone.company - b.zone.company || a.code - b.code);
  known.set(line, circuits);
  return circuits;
}
