// Reads a system definition.
import { amount, InputError, parsed, strict, unknown, YamlFile, z, type Path } from 'safeside';

export const MOST_CONTROLLERS = 20;
export const MOST_FCS = 200;
/** A boundary datagram has room for no more. */
const MOST_TRACKS = 4;
/** The rig's own parts have these names. */
const RESERVED = ['monitor', 'control', 'terminal', 'controller', 'fixtures'];

const name = z.coerce.string().regex(/^[\p{L}\p{N}_]+$/u, 'a name has only letters, digits and "_".');

const network = parsed((text) => {
  const [, ...bytes] = /^(\d{1,3})\.(\d{1,3})\.0\.0\/16$/.exec(text.trim()) ?? [];
  const [first, second] = bytes.map(Number) as [number, number];
  if (bytes.length === 0)
    throw new InputError(`"${text}" must be two numbers and then ".0.0/16", such as 10.20.0.0/16.`);
  if (first < 1 || first > 223 || first === 127 || second > 255)
    throw new InputError(
      `"${text}" has no addresses for equipment. Its first number is from 1 to 223 but not 127, and its second at most 255.`,
    );
  return bytes.map(Number).join('.');
});

export const unitKeys = {
  signal: name.optional().describe("A block signal's name, which is also its FC's."),
  interface: name.optional().describe("In its place: the interface FC at a station's home signal."),
  controller: name.describe('The logic controller that commands it.'),
  at: amount('m').describe('Where it is along the cable route.'),
};

export const definitionKeys = {
  version: z.literal(1),
  name: z.coerce.string().optional().describe('Names the network definition and the profile.'),
  network: network.describe('Such as `10.20.0.0/16`.'),
  controllers: z.array(name).min(1).max(MOST_CONTROLLERS).describe('The names of the logic controllers.'),
  tracks: z
    .record(z.string(), z.array(strict(unitKeys)).min(1))
    .describe(
      'Up to four, each with its FCs in running order. The last is an interface FC, and one may follow any signal.',
    ),
  fixtures: strict({ host: z.string().min(1), port: z.int().min(1).max(65535).optional() })
    .optional()
    .describe("The `host` and `port` of the bench's Modbus TCP I/O, on which units are numbered from 1."),
};

export interface PlacedUnit {
  name: string;
  sort: 'signal' | 'interface';
  controller: string;
  atM: number;
}

export interface Definition {
  name: string;
  /** The first two bytes of every address. */
  prefix: string;
  controllers: string[];
  tracks: { name: string; units: PlacedUnit[] }[];
  fixtures?: { host: string; port?: number };
}

/** Reads a system definition, and reports every mistake in it. */
export function readDefinition(file: string): Definition {
  const yaml = new YamlFile(file);
  const {
    name = 'nescs',
    network,
    controllers,
    tracks: written,
    fixtures,
  } = yaml.parse(strict(definitionKeys), yaml.data);
  const problems: ReturnType<YamlFile['problem']>[] = [];
  const need = (holds: unknown, path: Path, message: string): unknown =>
    holds || problems.push(yaml.problem(path, message));
  const names = new Set(RESERVED);
  const claim = (one: string, path: Path): unknown =>
    need(
      names.size < names.add(one).size,
      path,
      `the name "${one}" is ${RESERVED.includes(one) ? 'reserved' : 'given twice'}.`,
    );
  controllers.forEach((one, index) => claim(one, ['controllers', index]));

  const tracks = Object.entries(written).map(([track, entries]) => {
    const units = entries.map(({ signal, interface: home, controller, at }, index): PlacedUnit => {
      const path = ['tracks', track, index];
      const before = entries[index - 1];
      if (
        need(
          (signal === undefined) !== (home === undefined),
          path,
          'it needs a "signal" or an "interface", and not both.',
        ) === true
      )
        claim((signal ?? home)!, path);
      need(
        controllers.includes(controller),
        [...path, 'controller'],
        unknown('controller', controller, controllers),
      );
      if (index === entries.length - 1)
        need(
          home,
          path,
          'a track ends with an "interface", or nothing would tell of the line beyond its last signal.',
        );
      const isKnown = [before?.controller ?? controller, controller].every((one) =>
        controllers.includes(one),
      );
      if (home !== undefined && signal === undefined && isKnown)
        need(
          before?.signal && before.controller === controller,
          path,
          `the FC before the interface "${home}" must be a signal of "${controller}".`,
        );
      const sense = Math.sign((entries[1]?.at ?? 0) - entries[0]!.at);
      need(
        !before || (at - before.at) * sense > 0,
        [...path, 'at'],
        'in running order, the places of a track must all rise or all fall.',
      );
      const isReturn =
        before?.controller !== controller &&
        entries.slice(0, index).some((one) => one.controller === controller);
      need(
        !isReturn,
        path,
        `the track comes back to "${controller}", and a controller has one stretch of each track.`,
      );
      return {
        name: signal ?? home ?? '',
        sort: home === undefined ? 'signal' : 'interface',
        controller,
        atM: at,
      };
    });
    return { name: track, units };
  });
  need(
    tracks.length >= 1 && tracks.length <= MOST_TRACKS,
    ['tracks'],
    `there can be from 1 to ${MOST_TRACKS} tracks.`,
  );
  controllers.forEach((one, index) => {
    const count = tracks.flatMap(({ units }) => units).filter(({ controller }) => controller === one).length;
    need(
      count >= 1 && count <= MOST_FCS,
      ['controllers', index],
      `"${one}" has ${count} FCs, and can have from 1 to ${MOST_FCS}.`,
    );
  });
  if (problems.length > 0) throw new InputError(problems);
  return { name, prefix: network, controllers, tracks, fixtures };
}
