// Judges whether some signals showed their conditions together by a time. Unlike `becomes`, it needs no change.
import { labelOf, measurementsOf, readingOf, seenIn } from '../signals/condition.js';
import type { Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { listed } from '../phrases.js';
import { conclude, type Judge, type Outcome, type WithinCheck } from './check.js';
import { Knowledge } from './knowledge.js';
import { decide, describeInterval, timeInterval, type Measurement } from './measurement.js';

/** A late device is watched a little longer, so that the report can say how late it was. */
const OVERTIME_MS = 500;

export function judgeWithin({ conditions, since, limitMs, name }: WithinCheck): Judge {
  const knowledge = conditions.map((condition) => new Knowledge(condition, since.fromMs));
  /** For each condition, the first and the last of the samples in a row that show it. */
  const runs = conditions.map((): { first: Sample; last: Sample } | undefined => undefined);
  /** The latest sample that ruled it out, and the condition that it broke. */
  let without: { sample: Sample; index: number } | undefined;
  let withSample: Sample | undefined;
  let isNear = false;

  const lowMs = (): number => Math.max(0, (without?.sample.fromMs ?? 0) - since.toMs);
  const doubt = (): string | undefined =>
    knowledge.map((one) => one.hiddenIn(since.fromMs, since.toMs + limitMs)).find(Boolean) ??
    (isNear ? 'it was too near the limit to tell' : undefined);
  const hasFailed = (): boolean => timeInterval(lowMs(), 0)[0] > limitMs && !doubt();

  const end = (): Outcome => {
    const index = (withSample && !hasFailed() ? undefined : without?.index) ?? 0;
    const condition = conditions[index]!;
    const others =
      conditions.length > 1
        ? `, together with ${listed(conditions.filter((one) => one !== condition).map(labelOf))},`
        : '';
    const expected = `${labelOf(condition)} to be ${condition.text}${others} within ${formatDuration(limitMs)}${since.text && ` of ${since.text}`}`;
    const last = withSample ? runs[index]!.last : without?.sample;
    if (!last) return conclude('inconclusive', expected, doubt() ?? 'there was no value');

    const [low, high] = timeInterval(lowMs(), (withSample ?? last).toMs - since.fromMs);
    const value: Measurement['value'] = [low, withSample ? high : null];
    const reading = readingOf(condition, last.values[condition.signal]!);
    const measurements = [
      ...measurementsOf(condition, labelOf(condition), reading),
      {
        name: name ?? `time until ${labelOf(condition)} is ${condition.text}`,
        unit: 'ms',
        value,
        limits: [null, limitMs],
      } satisfies Measurement,
    ];
    const seen = withSample
      ? `it was so after ${describeInterval(value, 'ms')}`
      : `it was still ${seenIn(last, condition)} after ${formatDuration(low)}`;
    const rest = { measurements, seenMs: [last.fromMs, last.toMs] satisfies Outcome['seenMs'] };
    if (decide(value, [null, limitMs]) === 'pass') return conclude('pass', expected, seen, rest);
    if (hasFailed()) return conclude('fail', expected, seen, rest);
    return conclude('inconclusive', expected, doubt() ?? `${seen}, which lies across the limit`, rest);
  };

  return {
    deadlineMs: since.toMs + limitMs + Math.max(OVERTIME_MS, ...conditions.map(({ maxGapMs }) => maxGapMs)),
    sample(sample) {
      const now = knowledge.map((one) => one.add(sample));
      if (sample.fromMs < since.fromMs || now.every((one) => !one)) return undefined;
      for (const [index, shown] of now.entries()) {
        if (!shown) continue;
        const run = runs[index];
        const isJoined = run && sample.toMs - run.last.fromMs <= conditions[index]!.maxGapMs;
        runs[index] = shown === 'yes' ? { first: isJoined ? run.first : sample, last: sample } : undefined;
      }
      isNear ||= now.includes('maybe') && sample.fromMs <= since.toMs + limitMs;
      if (now.includes('no')) without = { sample, index: now.indexOf('no') };
      if (runs.every((run) => run !== undefined)) {
        // They held together at the latest of their first samples, if each was shown in that one or after it.
        const { first } = runs.reduce((latest, run) => (run.first.toMs > latest.first.toMs ? run : latest));
        if (runs.every((run) => run.first === first || run.last === first || run.last.fromMs >= first.toMs))
          withSample = first;
      }
      return withSample || lowMs() > limitMs + OVERTIME_MS ? end() : undefined;
    },
    hasFailed,
    end,
  };
}
