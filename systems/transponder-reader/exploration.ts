// How the transponder reader is explored.
import { ranged, type Lines, type Model } from 'safeside';
import { contactMs } from './air-gap.js';

export const transponderReader: Model = {
  kinds: ['transponder-reader'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('antenna-failed') ? 'antenna failed' : 'ready'),
  begin(walk) {
    const threshold = walk.parameter('field-threshold', '%');
    const [margin, settleMs] = [walk.parameter('field-margin', '%'), walk.parameter('antenna-time', 'ms')];
    const passageMs = (kmh: number): number =>
      Math.ceil(contactMs(kmh)) + walk.parameter('count-time', 'ms') + 20;
    let field = 100;
    const sound = walk.spell(() => !walk.isUnder('antenna-cut'), settleMs);
    sound.dueMs = 0;
    const isHeard = (): boolean => sound.hasHeld && field >= threshold + margin;
    const afterPassage = (applies: () => boolean, line: string) => (): Lines =>
      walk.latest === 'passage' && applies() && line;
    const damage = (word: string) => (): Lines =>
      walk.fault(
        'damage',
        () => `the transponder's telegram is ${word}`,
        () => "the transponder's telegram is intact",
      );
    return {
      opening: 'the reader is ready',
      stimuli: {
        passage: ranged([3, walk.parameter('top-speed', 'km/h'), 'km/h'], (kmh, speed) => {
          // The same telegram must come twice now and then.
          const telegram = walk.pick(
            1,
            2 ** 48 - 1,
            walk.integer(0, 2 ** 24 - 1) * 2 ** 24 + walk.integer(0, 2 ** 24 - 1),
          );
          return [
            `a transponder with the telegram 0x${telegram.toString(16).toUpperCase()} is passed at ${speed}`,
            walk.wait(passageMs(kmh)),
          ];
        }),
      },
      faults: {
        corruption: damage('corrupted'),
        truncation: damage('truncated'),
        'weak field': ranged(
          [Math.max(0, threshold - 15), Math.min(100, threshold + 15), '%'],
          (amount, text) =>
            walk.fault(
              'field',
              () => ((field = amount), walk.set('field', text)),
              () => walk.set('field', `${(field = 100)} %`),
            ),
          [threshold - margin, threshold + margin],
        ),
        'failed antenna': () => walk.switchOn('antenna-cut'),
      },
      dwellsMs: [settleMs + 300],
      invariants: {
        'A damaged or distant telegram is not delivered': afterPassage(
          () => walk.isUnder('damage') || field <= threshold - margin,
          'the transponder is not reported',
        ),
        'A damaged telegram is counted': afterPassage(
          () => isHeard() && walk.isUnder('damage'),
          'the reader has counted 1 more rejected telegram',
        ),
        'A sound telegram is delivered once': afterPassage(
          () => isHeard() && !walk.isUnder('damage'),
          'the transponder is reported once, with its telegram intact',
        ),
      },
    };
  },
};
