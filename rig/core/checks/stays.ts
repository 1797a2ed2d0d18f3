// Judges whether a condition held throughout a time.
import { labelOf, measurementsOf, readingOf, seenIn } from '../signals/condition.js';
import { formatDuration } from '../signals/units.js';
import type { Interval } from './measurement.js';
import { conclude, type Judge, type Outcome, type StaysCheck } from './check.js';
import { Knowledge } from './knowledge.js';
import { RepeatedWrite } from './repeated-write.js';

export function judgeStays({ condition, fromMs, toMs, afterMs, stimulus }: StaysCheck): Judge {
  const start = afterMs ? ` from ${formatDuration(afterMs)} after the stimulus` : '';
  const expected = `${labelOf(condition)} to stay ${condition.text} for ${formatDuration(toMs - fromMs)}${start}`;
  const deadlineMs = toMs + condition.maxGapMs;
  const knowledge = new Knowledge(condition, fromMs);
  // The stimulus arrived somewhere in its own interval, so the time may end earlier by that much.
  const slackMs = stimulus ? stimulus.toMs - stimulus.fromMs : 0;
  const repeat = stimulus && new RepeatedWrite(stimulus);
  let samplesInside = 0;
  let extremes: Interval | undefined;
  let doubt: string | undefined;

  const finish = (verdict: Outcome['verdict'], seen: string, seenMs?: Interval, endMs?: number): Outcome => {
    const range = measurementsOf(condition, `${labelOf(condition)} lowest to highest`, extremes);
    return conclude(verdict, expected, seen, {
      measurements: [...range, knowledge.measurement(endMs)],
      seenMs,
    });
  };

  const stimulusDoubt = (): string | undefined =>
    (stimulus?.confirmedMs ?? -Infinity) >= toMs
      ? 'the stimulus may have reached the device only after that time'
      : afterMs
        ? repeat?.doubt(afterMs)
        : undefined;

  return {
    deadlineMs,
    sample(sample) {
      const shown = knowledge.add(sample);
      if (!shown) return undefined;
      repeat?.add(sample, shown === 'yes');
      if (sample.toMs <= fromMs) return undefined;
      const isInside = sample.fromMs >= fromMs && sample.toMs <= toMs;
      if (isInside) {
        samplesInside++;
        const reading = readingOf(condition, sample.values[condition.signal]!);
        if (reading) {
          const [low, high] = extremes ?? reading;
          extremes = [Math.min(low, reading[0]), Math.max(high, reading[1])];
        }
      }
      if (shown === 'no' || shown === 'maybe') {
        const seen = `it was ${seenIn(sample, condition)} after ${formatDuration(sample.toMs - fromMs + (afterMs ?? 0))}`;
        if (isInside && shown === 'no' && sample.toMs <= toMs - slackMs)
          return finish('fail', seen, [sample.fromMs, sample.toMs]);
        doubt ??= `${seen}, too near ${isInside && shown === 'maybe' ? 'the limit' : 'the edge of that time'} to tell`;
      }
      // Only a sample taken after the end shows that the value lasted until the end.
      if (sample.fromMs < toMs) return undefined;
      doubt =
        knowledge.unknownIn(fromMs, toMs) ??
        doubt ??
        (samplesInside === 0 ? 'no sample fell wholly inside so short a time' : stimulusDoubt());
      return doubt ? finish('inconclusive', doubt) : finish('pass', `it did in all ${samplesInside} samples`);
    },
    end() {
      const why = knowledge.unknownIn(fromMs, deadlineMs) ?? 'no sample came after the end of that time';
      return finish('inconclusive', why, undefined, deadlineMs);
    },
  };
}
