import { limitsOf, readingOf, seenIn, shows } from '../condition.js';
import type { Interval, Measurement } from '../measurement.js';
import { UNREADABLE } from '../signal.js';
import { formatDuration } from '../units.js';
import { BlindGaps } from './blind-gaps.js';
import { conclude, type Judge, type Outcome, type StaysCheck } from './check.js';

export function judgeStays({ condition, fromMs, toMs, afterMs }: StaysCheck): Judge {
  const start = afterMs ? ` from ${formatDuration(afterMs)} after the stimulus` : '';
  const expected = `${condition.signal} to stay ${condition.text} for ${formatDuration(toMs - fromMs)}${start}`;
  const deadlineMs = toMs + condition.maxGapMs;
  const gaps = new BlindGaps(condition, fromMs);
  let looksInside = 0;
  let extremes: Interval | undefined;
  let doubt: string | undefined;

  const finish = (verdict: Outcome['verdict'], seen: string, seenMs?: Interval): Outcome => {
    const limits = limitsOf(condition);
    const name = `${condition.signal} lowest to highest`;
    const range: Measurement[] =
      extremes && limits ? [{ name, unit: condition.unit ?? '', value: extremes, limits }] : [];
    return conclude(verdict, expected, seen, { measurements: [...range, gaps.measurement], seenMs });
  };

  return {
    deadlineMs,
    look(look) {
      const shown = look.toMs > fromMs && shows(look, condition);
      if (!shown) return undefined;
      gaps.add(look);
      const isInside = look.fromMs >= fromMs && look.toMs <= toMs;
      if (isInside) {
        looksInside++;
        const reading = readingOf(condition, look.values[condition.signal]!);
        if (reading) {
          const [low, high] = extremes ?? reading;
          extremes = [Math.min(low, reading[0]), Math.max(high, reading[1])];
        }
      }
      if (shown !== 'yes') {
        const seen = `it was ${seenIn(look, condition)} after ${formatDuration(look.toMs - fromMs + (afterMs ?? 0))}`;
        if (isInside && shown === 'no') return finish('fail', seen, [look.fromMs, look.toMs]);
        doubt ??=
          look.values[condition.signal] === UNREADABLE
            ? `it could not be read after ${formatDuration(look.toMs - fromMs + (afterMs ?? 0))}`
            : `${seen}, too near ${isInside ? 'the limit' : 'the edge of that time'} to tell`;
      }
      // Only a look taken after the end shows that the value lasted until the end.
      if (look.fromMs < toMs) return undefined;
      doubt =
        gaps.doubt ?? doubt ?? (looksInside === 0 ? 'no look fell wholly inside so short a time' : undefined);
      return doubt ? finish('inconclusive', doubt) : finish('pass', `it did in all ${looksInside} looks`);
    },
    end() {
      gaps.add({ fromMs: deadlineMs, toMs: deadlineMs });
      return finish('inconclusive', gaps.doubt ?? 'no look came after the end of that time');
    },
  };
}
