// The units that are given a speed, by a code or by a pattern.
import { linkFaults, onlyIf, type Lines, type Model } from 'safeside';
import { unitStateOf } from '../../supervision/exploration.js';
import { WORD_MS } from '../layouts.js';
import { isContinuous } from '../protection.js';
import { systems } from '../systems.js';
import { LATE_MS, Stand } from './stand.js';
import { wordOf, type Said } from './words.js';

/** How far above its speed a train is tripped, where a walk would not find that by itself. */
const TRIP_KMH: Record<string, number> = { 'tvm-300': 5 };

export const speedUnits: Model = {
  kinds: ['atp-continuous', 'ats-p', 'etcs-1'],
  setting: 'on the test stand',
  stateOf: unitStateOf,
  begin(walk) {
    const system = systems.find(({ name }) => name === walk.name)!;
    const isRepeated = isContinuous(system);
    let [word, isSilent]: [Said | undefined, boolean] = [undefined, isRepeated];
    const stand = new Stand(walk, () =>
      word?.kmh ? word.kmh + walk.pick(0, TRIP_KMH[system.name] ?? 0) : undefined,
    );

    const say = (isKnown: boolean): Lines => {
      [word, isSilent] = [wordOf(walk, system, isKnown), false];
      return [`the ground sends "${word.text}"`, walk.wait(WORD_MS + LATE_MS)];
    };
    const once = (lines: (said: Said) => string[]) => (): Lines =>
      !walk.isUnder('link') &&
      word !== undefined && [lines(wordOf(walk, system, true)), `the link "${walk.name}" is restored`];

    return {
      opening: ['the unit is on the test stand', 'the stand runs at 0 km/h'],
      stimuli: { word: () => say(true), ...stand.stimuli },
      faults: {
        'unknown word': () => say(false),
        ...stand.faults,
        ...(isRepeated
          ? {
              silence: () =>
                !isSilent && !walk.isUnder('link') && ((isSilent = true), 'the ground falls silent'),
              ...onlyIf(() => !isSilent, linkFaults(walk, 2 * WORD_MS)),
            }
          : {
              corruption: once(({ text }) => [
                `every frame to "${walk.name}" is corrupted`,
                `the ground sends "${text}"`,
              ]),
              insertion: once(() => [
                `a frame that sets ${walk.signal('distance')} to 4000 m is inserted`,
                walk.wait(LATE_MS),
              ]),
            }),
        ...(system.votes && {
          'failed channel'() {
            const channel = `channel ${walk.integer(1, 3)}`;
            return walk.fault(
              channel,
              () =>
                walk.has('stop-channel-1') && [
                  `${channel} of the unit is ${walk.pick('stopped', 'upset')}`,
                  walk.wait(LATE_MS),
                ],
              () => `${channel} of the unit is sound`,
            );
          },
        }),
      },
      dwellsMs: stand.dwells(walk.parameter(isRepeated ? 'loss-time' : 'tachometer-time', 'ms')),
    };
  },
};
