// The units that get one word from a magnet or a coil, and know no speed limit of the line.
import type { Lines, Model, Play, Walk } from 'safeside';
import { unitStateOf } from '../../supervision/exploration.js';
import { patternKmh } from '../invariants/authorities.js';
import { LATE_MS, Stand } from './stand.js';

const LENGTHS_M: Record<number, number> = { 130: 200, 122: 400, 114: 600, 103: Infinity };

const send = (walk: Walk, word: string): Lines => [`the ground sends "${word}"`, walk.wait(LATE_MS)];

/** `limit` is the speed near which the stand should run. */
const STIMULI: Record<string, (walk: Walk, limit: { kmh: number }) => Play['stimuli']> = {
  aws: (walk) => ({ word: () => send(walk, `aspect ${walk.integer(1, 3)}`) }),
  'ats-s': (walk) => ({
    word: () => send(walk, `frequency ${walk.pick(103, 130, walk.integer(98, 108))} kHz`),
    confirmation: () => 'the driver confirms',
    'brake handle': () => 'the driver applies the brake handle',
  }),
  'ats-two-coil': (walk) => ({
    'pair of coils'() {
      const [firstMs, gapMs] = [walk.pick(walk.integer(0, 65_535), 65_400), walk.integer(400, 650)];
      return [
        `the ground sends "coil 1, time ${firstMs} ms"`,
        send(walk, `coil 2, time ${(firstMs + gapMs) % 65_536} ms`),
      ];
    },
    'unknown coil': () => send(walk, `coil 3, time ${walk.integer(0, 65_535)} ms`),
    'single coil': () => send(walk, `coil ${walk.integer(1, 2)}, time ${walk.integer(0, 65_535)} ms`),
  }),
  'ats-coil-pattern': (walk, limit) => ({
    word() {
      const kHz = walk.pick(130, 122, 114, 103, 108);
      limit.kmh = Math.min(130, patternKmh(LENGTHS_M[kHz] ?? 200, 0.7, 2));
      return send(walk, `frequency ${kHz + walk.integer(-2, 2)} kHz`);
    },
  }),
};

export const coilUnits: Model = {
  kinds: Object.keys(STIMULI),
  setting: 'on the test stand',
  stateOf: unitStateOf,
  begin(walk) {
    const limit = { kmh: 130 };
    const stand = new Stand(walk, () => limit.kmh);
    const longestMs = walk.parameter(walk.name === 'ats-s' ? 'confirm-time' : 'tachometer-time', 'ms');
    return {
      opening: ['the unit is on the test stand', 'the stand runs at 0 km/h', 'the unit releases its brakes'],
      stimuli: { ...stand.stimuli, ...STIMULI[walk.name]!(walk, limit) },
      faults: stand.faults,
      dwellsMs: stand.dwells(longestMs),
    };
  },
};
