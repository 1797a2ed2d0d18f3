// The units that get one word from a magnet or a coil, and know no speed limit of the line.
import type { Lines, Model, Play, Walk } from 'safeside';
import { unitStateOf } from '../../supervision/exploration.js';
import { LATE_MS, RESPONSE_MS, Stand } from './stand.js';

const PRESS_MS = 300;
const send = (walk: Walk, word: string): Lines => [`the ground sends "${word}"`, walk.wait(LATE_MS)];

type Own = Pick<Play, 'stimuli' | 'invariants'>;

function aws(walk: Walk, stand: Stand): Own {
  let [isWarned, isHeld] = [false, false];
  return {
    stimuli: {
      word() {
        const aspect = walk.integer(1, 3);
        isWarned ||= aspect !== 1;
        return send(walk, `aspect ${aspect}`);
      },
      button: () => !isHeld && ((isWarned = false), ['the driver presses the button', walk.wait(PRESS_MS)]),
      'button held': () =>
        !isHeld &&
        (([isWarned, isHeld] = [false, true]), ['the driver holds the button down', walk.wait(PRESS_MS)]),
    },
    invariants: {
      'A warning sounds until it is answered': walk.whenever(() => isWarned, LATE_MS, ['alarm'], true),
      'A frozen tachometer sounds the alarm': walk.during(stand.frozen, ['alarm'], true),
    },
  };
}

/** For the units that trip. `isTripped` stands until the button is pressed at a stand. */
function tripping(walk: Walk, stand: Stand, isTripped: () => boolean, graceMs: number): Play['invariants'] {
  const tripped = walk.spell(isTripped, graceMs);
  return {
    'It trips when it must': walk.during(tripped, ['emergency'], true),
    'A frozen tachometer stops the train': walk.during(stand.frozen, ['emergency'], true),
    'The emergency brake stays on while the train moves': walk.during(
      stand.latched([tripped, stand.frozen]),
      ['emergency'],
      true,
    ),
  };
}

function atsS(walk: Walk, stand: Stand): Own {
  let [isWarned, isBraking] = [false, false];
  const press = (line: string, confirms: boolean): Lines => {
    if (confirms || stand.kmh === 0) isWarned = false;
    return [line, walk.wait(PRESS_MS)];
  };
  return {
    stimuli: {
      word() {
        const kHz = walk.pick(103, 130, walk.integer(98, 108));
        isWarned ||= Math.abs(kHz - 103) > 2;
        return send(walk, `frequency ${kHz} kHz`);
      },
      button: () => press('the driver presses the button', isBraking),
      confirmation: () => press('the driver confirms', true),
      'brake handle': () => !isBraking && ((isBraking = true), 'the driver applies the brake handle'),
    },
    invariants: tripping(walk, stand, () => isWarned, 5000 + LATE_MS),
  };
}

function twoCoils(walk: Walk, stand: Stand): Own {
  let isTripped = false;
  return {
    stimuli: {
      'pair of coils'() {
        const [firstMs, gapMs] = [walk.pick(walk.integer(0, 65_535), 65_400), walk.integer(400, 650)];
        isTripped ||= gapMs < 500;
        return [
          `the ground sends "coil 1, time ${firstMs} ms"`,
          send(walk, `coil 2, time ${(firstMs + gapMs) % 65_536} ms`),
        ];
      },
      'unknown coil': () => ((isTripped = true), send(walk, `coil 3, time ${walk.integer(0, 65_535)} ms`)),
      button: () => ((isTripped &&= stand.kmh > 0), ['the driver presses the button', walk.wait(PRESS_MS)]),
    },
    invariants: tripping(walk, stand, () => isTripped, LATE_MS),
  };
}

/** The speed that a pattern allows at a distance from its stopping point, or from a lower speed. */
export function patternKmh(distanceM: number, mps2: number, delayS: number, targetKmh = 0): number {
  const room = 2 * mps2 * Math.max(0, distanceM - 10) + (targetKmh / 3.6) ** 2;
  return Math.max(targetKmh, 3.6 * (Math.sqrt((mps2 * delayS) ** 2 + room) - mps2 * delayS));
}

function coilPattern(walk: Walk, stand: Stand, limit: { kmh: number }): Own {
  const LENGTHS_M: Record<number, number> = { 130: 200, 122: 400, 114: 600, 103: Infinity };
  const capped = walk.spell(() => true, LATE_MS);
  const allow = (kmh: number): void => {
    limit.kmh = Math.min(130, kmh);
    capped.restart();
  };
  return {
    stimuli: {
      word() {
        const kHz = walk.pick(130, 122, 114, 103, 108);
        allow(patternKmh(LENGTHS_M[kHz] ?? 200, 0.7, 2));
        return send(walk, `frequency ${kHz + walk.integer(-2, 2)} kHz`);
      },
      button: () => (
        stand.kmh === 0 && allow(Infinity),
        ['the driver presses the button', walk.wait(PRESS_MS)]
      ),
    },
    invariants: {
      'It permits no more than the pattern': walk.during(
        capped,
        ['permitted'],
        () => `at most ${Math.ceil(limit.kmh)} km/h`,
      ),
      ...tripping(
        walk,
        stand,
        () => stand.kmh >= limit.kmh + 1.5 && !walk.isUnder('tachometer'),
        RESPONSE_MS,
      ),
    },
  };
}

const UNITS: Record<string, (walk: Walk, stand: Stand, limit: { kmh: number }) => Own> = {
  aws,
  'ats-s': atsS,
  'ats-two-coil': twoCoils,
  'ats-coil-pattern': coilPattern,
};

export const coilUnits: Model = {
  kinds: Object.keys(UNITS),
  setting: 'on the test stand',
  stateOf: unitStateOf,
  begin(walk) {
    const limit = { kmh: 130 };
    const stand = new Stand(walk, () => limit.kmh);
    const { stimuli, invariants } = UNITS[walk.name]!(walk, stand, limit);
    return {
      opening: ['the unit is on the test stand', 'the stand runs at 0 km/h', 'the unit releases its brakes'],
      stimuli: { ...stand.stimuli, ...stimuli },
      faults: stand.faults,
      invariants: {
        'It is free at a stand before any word': () =>
          walk.latest === '' && 'the unit applies no brake for 300 ms',
        ...invariants,
      },
    };
  },
};
