// The model by which the on-board unit is explored.
import { linkFaults, onlyIf, ranged, type Lines, type Model } from 'safeside';
import { unitStateOf } from '../../supervision/exploration.js';

const MESSAGE_MS = 320;
/** Where the train starts, and where the one ahead stands. */
const RUNS: [fromM: number, aheadM: number][] = [
  [2900, 3550],
  [3000, 3550],
  [3600, 4780],
  [5200, 5950],
];

/** A train with a bad driver, which only the unit keeps from tripping a monitor. */
export const onBoardUnit: Model = {
  kinds: ['atc-on-board'],
  setting: 'in a train',
  pauses: [200, 12_000, 'ms'],
  stateOf: unitStateOf,
  begin(walk) {
    const [fromM, aheadM] = walk.pick(...RUNS);
    let isUnderWay = false;
    const isUnheard = (): boolean => walk.isUnder('link', 'messages');
    const spoil = (line: () => string) => (): Lines =>
      !isUnheard() &&
      walk.fault(
        'messages',
        () => [line(), walk.wait(2 * MESSAGE_MS)],
        () => 'the ATC messages are right again',
      );
    return {
      opening: [
        'the line "atc-trial", whatever the profile says of it',
        `a "commuter" train "A" stands at "main ${fromM} m" facing up`,
        `a "commuter" train "B" stands at "main ${aheadM} m" facing up`,
        `the wheels of the train "A" are worn by ${walk.pick(0, 0, 3)} %`,
        `"${walk.name}" supervises the train "A"`,
      ],
      stimuli: {
        start: ranged([20, 70, 'km/h'], (_, speed) => {
          if (isUnderWay || walk.latest !== '') return false;
          isUnderWay = true;
          return `the train "A" is under way at ${speed}`;
        }),
        // Checks must count from a stimulus, and a change of driver is none.
        driver: () =>
          !walk.isUnder() && `the driver of the train "A" is ${walk.pick('reckless', 'reckless', 'asleep')}`,
      },
      faults: {
        ...onlyIf(() => !isUnheard(), linkFaults(walk, 2 * MESSAGE_MS)),
        silence: spoil(() => 'the ATC messages stop'),
        'foreign messages': spoil(
          () =>
            `every ATC message has the ${walk.pick('unit 7', 'company 1', 'stop-circuit 99', 'version 9')}`,
        ),
        'failed part'() {
          return walk.switchOn(
            `fail-${walk.pick('control', 'database', 'transponder')}-${walk.integer(1, 2)}`,
          );
        },
      },
      dwellsMs: [walk.parameter('reaction-time', 'ms') + 500, walk.parameter('loss-time', 'ms') + 800],
      invariants: {
        'The train keeps short of the one ahead': () => [
          `I wait 5 s`,
          `the train "A" is at most ${aheadM - 220} m along "main"`,
        ],
      },
    };
  },
};
