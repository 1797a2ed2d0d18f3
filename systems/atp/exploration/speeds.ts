// The units that are given a speed, by a code or by a pattern.
import { linkFaults, onlyIf, type Lines, type Model } from 'safeside';
import { unitStateOf } from '../../supervision/exploration.js';
import { isContinuous } from '../protection.js';
import { systems } from '../systems.js';
import { LATE_MS, RESPONSE_MS, Stand } from './stand.js';
import { wordOf, type Said } from './words.js';

const WORD_MS = 200;
const ON_SIGHT_KMH = 25;
/** How far above its speed a train is tripped. Stepped ATC never trips. */
const MARGINS_KMH: Record<string, number> = { 'tvm-300': 5, 'stepped-atc': Infinity };

export const speedUnits: Model = {
  kinds: ['atp-continuous', 'ats-p', 'etcs-1'],
  setting: 'on the test stand',
  stateOf: unitStateOf,
  begin(walk) {
    const system = systems.find(({ name }) => name === walk.name)!;
    const isRepeated = isContinuous(system);
    const marginKmh = MARGINS_KMH[system.name] ?? (system.codes ? 0 : 20);
    /** The latest word, and the most that the unit can be permitting. */
    let word: Said | undefined;
    let [mostKmh, isSilent] = [isRepeated ? 0 : ON_SIGHT_KMH, isRepeated];
    const nearKmh = marginKmh < 20 ? marginKmh : 0;
    const stand = new Stand(walk, () => (mostKmh > 0 ? mostKmh + walk.pick(0, nearKmh) : undefined));

    const isHeard = (): boolean => !isSilent && word?.kmh !== undefined && !walk.isUnder('link');
    const allow = (kmh: number): void => {
      if (kmh < mostKmh) capped.restart();
      mostKmh = kmh;
    };
    // Before the spells, since they depend on it.
    walk.onMove(() => {
      if (isRepeated && isHeard()) allow(word!.kmh!);
      if (!isRepeated && stand.kmh > 0) allow(Math.max(mostKmh, word?.laterKmh ?? 0));
    });
    const capped = walk.spell(() => true, WORD_MS + LATE_MS);
    // The stand stops at once, as no train can. Until a unit has measured that, it misplaces each word.
    const settled = walk.spell(() => true, RESPONSE_MS);
    /** A second frame out of turn could follow on from the first, and so be valid. */
    let isRefusing = false;

    const isMeasured = (): boolean => !walk.isUnder('tachometer');
    const isAbove = (kmh: number): boolean => isMeasured() && stand.kmh >= mostKmh + kmh + 1.5;
    const lost = walk.spell(
      () => isRepeated && !isHeard(),
      isRepeated ? walk.parameter('loss-time', 'ms') + 500 : 0,
    );
    const tripped = walk.spell(() => isAbove(marginKmh), WORD_MS + RESPONSE_MS);
    const channels = (): number => [1, 2, 3].filter((channel) => walk.isUnder(`channel ${channel}`)).length;
    const outvoted = walk.spell((): boolean => outvoted.hasHeld || channels() >= 2, LATE_MS);

    const say = (isKnown: boolean): Lines => {
      const said = wordOf(walk, system, isKnown);
      isRefusing &&= walk.isUnder('link');
      if (isRepeated) [word, isSilent] = [said, false];
      else if (said.kmh !== undefined && !walk.isUnder('link')) allow((word = said).kmh!);
      return [`the ground sends "${said.text}"`, walk.wait(WORD_MS + LATE_MS)];
    };
    const once = (lines: (said: Said) => string[]) => (): Lines =>
      !walk.isUnder('link') &&
      word !== undefined && [lines(wordOf(walk, system, true)), `the link "${walk.name}" is restored`];
    const insert = once(() => {
      isRefusing = true;
      return [`a frame that sets ${walk.signal('distance')} to 4000 m is inserted`, walk.wait(LATE_MS)];
    });

    return {
      opening: ['the unit is on the test stand', 'the stand runs at 0 km/h'],
      stimuli: {
        word: () => say(true),
        ...stand.stimuli,
        stop: () => stand.kmh > 0 && (settled.restart(), [stand.stop(), walk.wait(RESPONSE_MS)]),
        button() {
          if (!isRepeated && stand.kmh === 0) allow(Math.max(mostKmh, ON_SIGHT_KMH));
          return ['the driver presses the button', walk.wait(LATE_MS)];
        },
      },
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
              insertion: () => !isRefusing && insert(),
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
      invariants: {
        'It permits no more than the ground has given': () =>
          walk.during(
            capped.dueMs > settled.dueMs ? capped : settled,
            ['permitted'],
            `at most ${Math.ceil(mostKmh)} km/h`,
          )(),
        'It trips a train that is too fast': walk.during(tripped, ['emergency'], true),
        'A frozen tachometer stops the train': walk.during(stand.frozen, ['emergency'], true),
        'Without a valid word it stops the train': walk.during(lost, ['emergency'], true),
        'Without a majority it stops the train for good': walk.during(outvoted, ['emergency'], true),
        'The emergency brake stays on while the train moves': walk.during(
          stand.latched([tripped, stand.frozen, lost]),
          ['emergency'],
          true,
        ),
        'A train above its speed gets the full service brake': walk.whenever(
          () => marginKmh === Infinity && isHeard() && isAbove(0),
          WORD_MS + RESPONSE_MS,
          ['notch'],
          7,
        ),
      },
    };
  },
};
