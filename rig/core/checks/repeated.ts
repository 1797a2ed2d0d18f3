// Judges the tries of one response.
import { describeInterval, describeLimits, type Measurement } from './measurement.js';
import { conclude, type Outcome, type RepeatedCheck } from './check.js';

/** The worst try decides. A mean would hide the one that matters. */
export function judgeRepeated({ name, limitsMs: limits, tries }: RepeatedCheck): Outcome {
  const expected = `that ${name} after ${describeLimits(limits, 'ms')} in every try`;
  const values = tries.flatMap(({ value }) => (value ? [value] : []));
  const [lows, highs] = [values.map(([low]) => low), values.map(([, high]) => high ?? Infinity)];
  const extreme = (which: string, pick: (...numbers: number[]) => number): Measurement => {
    const high = pick(...highs);
    return {
      name: `${name}, ${which} of ${values.length}`,
      unit: 'ms',
      value: [pick(...lows), high === Infinity ? null : high],
      limits,
    };
  };
  const measurements = values.length > 0 ? [extreme('slowest', Math.max), extreme('fastest', Math.min)] : [];

  for (const verdict of ['fail', 'inconclusive'] as const) {
    const count = tries.filter((one) => one.verdict === verdict).length;
    const first = tries.findIndex((one) => one.verdict === verdict);
    if (count === 0) continue;
    const { value } = tries[first]!;
    const seen = `${count} of ${tries.length} ${verdict === 'fail' ? 'did not' : 'left doubt'}: try ${first + 1} ${value ? `took ${describeInterval(value, 'ms')}` : 'showed no change'}`;
    return conclude(verdict, expected, seen, { measurements });
  }
  if (values.length === 0) return conclude('inconclusive', expected, 'there was no try');
  return conclude(
    'pass',
    expected,
    `the slowest of ${tries.length} took ${describeInterval(measurements[0]!.value, 'ms')}`,
    { measurements },
  );
}
