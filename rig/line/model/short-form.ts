// Expands the short form of a plain line.
import { InputError } from '../../core/input-error.js';
import type { LineSpec, Spot, Stretch } from './schema.js';

export const MAX_BLOCKS = 100_000;
const TRACK = 'main';
/** A station's starting signal stands this far beyond its platform. */
const STARTER_M = 10;

type Layout = NonNullable<LineSpec['layout']>;

const spot = (atM: number): Spot => ({ track: TRACK, atM });
const stretch = (fromM: number, toM: number): Stretch => ({ track: TRACK, fromM, toM });

/** Equal blocks between each two starting signals, none longer than `blockM`. */
function signalPlaces(startersM: number[], lastM: number, blockM: number): number[] {
  return startersM.flatMap((fromM, index) => {
    const spanM = (startersM[index + 1] ?? lastM) - fromM;
    const count = Math.ceil(spanM / blockM - 1e-9);
    return Array.from(
      { length: count },
      (_, block) => Math.round(10 * (fromM + (spanM * block) / count)) / 10,
    );
  });
}

/**
 * Lays out one track, signalled in the up direction by automatic block. What the file gives besides is
 * kept, and replaces a laid-out element of the same name.
 */
export function expandLayout(
  spec: LineSpec,
  { loop, block, platform, transponders, signals: hasSignals }: Layout,
  stations: [string, number][],
): LineSpec {
  const refuse = (message: string, ...path: string[]): never => {
    throw new InputError([{ message, path: ['layout', ...path] }]);
  };
  if (stations.length < 2) refuse('it needs at least two stations.', 'stations');
  const originM = stations[0]![1];
  const lengthM = loop ?? stations.at(-1)![1] - originM;
  if (lengthM / block > MAX_BLOCKS) refuse(`it would have more than ${MAX_BLOCKS} blocks.`, 'block');
  // The first platform lies at the far end of a loop, and just inside an open line.
  const stopsM = stations.map(([, atM], index) => (index > 0 || loop ? atM - originM : platform));
  stations.forEach(([name], index) => {
    const gapM = (stopsM[index + 1] ?? (loop ? lengthM : Infinity)) - stopsM[index]!;
    if (gapM < platform + STARTER_M)
      refuse(
        `the next station must lie further on than "${name}", by more than a platform.`,
        'stations',
        name,
      );
  });

  const startersM = (loop ? stopsM : stopsM.slice(0, -1)).map((atM) => atM + STARTER_M);
  const signalsM = signalPlaces(startersM, loop ? lengthM + STARTER_M : lengthM, block);
  const laid: Pick<LineSpec, 'signals' | 'blocks' | 'transponders' | 'stations'> = {
    signals: {},
    blocks: loop ? {} : { B0: [stretch(0, signalsM[0]!)] },
    transponders: {},
    stations: {},
  };
  signalsM.forEach((atM, index) => {
    const isLast = index === signalsM.length - 1;
    if (hasSignals) laid.signals[`S${index + 1}`] = { at: spot(atM), facing: 'up', type: 'automatic' };
    laid.blocks[`B${index + 1}`] = [
      stretch(atM, signalsM[index + 1] ?? lengthM),
      ...(loop && isLast ? [stretch(0, STARTER_M)] : []),
    ];
    for (const beforeM of transponders.filter((one) => (loop ? one < lengthM : one < atM))) {
      // Its data is the signal's number, and the distance to it in metres.
      laid.transponders[`S${index + 1}/${beforeM}`] = {
        at: spot((atM - beforeM + lengthM) % lengthM),
        facing: hasSignals ? 'up' : undefined,
        data: (index + 1) * 2 ** 16 + Math.round(beforeM),
      };
    }
  });
  stations.forEach(
    ([name], index) =>
      (laid.stations[name] = [stretch((stopsM[index] || lengthM) - platform, stopsM[index] || lengthM)]),
  );

  const own = spec.tracks[TRACK];
  if (own && Math.abs(own.length - lengthM) > 1e-3)
    throw new InputError([
      { message: `the layout makes it ${lengthM} m long.`, path: ['tracks', TRACK, 'length'] },
    ]);
  const main = {
    length: lengthM,
    ...(loop ? { end: `${TRACK}.start` } : { start: 'open', end: 'open' }),
    ...own,
  };
  return {
    ...spec,
    tracks: {
      [TRACK]: main,
      ...Object.fromEntries(Object.entries(spec.tracks).filter(([name]) => name !== TRACK)),
    },
    signals: { ...laid.signals, ...spec.signals },
    blocks: { ...laid.blocks, ...spec.blocks },
    transponders: { ...laid.transponders, ...spec.transponders },
    stations: { ...laid.stations, ...spec.stations },
  };
}
