import { decide, describeInterval, describeLimits, timeInterval } from '../measurement.js';
import { formatDuration } from '../units.js';
import { conclude, type BeforeCheck, type Judge, type Outcome } from './check.js';
import { Edge } from './edge.js';

export function judgeBefore({ conditions, origin, withinMs, leadMs }: BeforeCheck): Judge {
  const edges = conditions.map((condition) => new Edge(condition, origin));
  const [first, second] = conditions.map(({ signal, text }) => `${signal} becomes ${text}`);
  const lead = leadMs[0] || leadMs[1] !== null ? ` ${describeLimits(leadMs, 'ms')}` : '';
  const expected = `that ${first}${lead} before ${second}, within ${formatDuration(withinMs)} of ${origin.text}`;

  const end = (): Outcome => {
    const missing = edges
      .filter((edge) => !edge.seenMs)
      .map((edge) => {
        const isFail = edge.already || (edge.without && decide(edge.delayMs, [null, withinMs]) === 'fail');
        return conclude(
          isFail ? 'fail' : 'inconclusive',
          expected,
          edge.describeAbsence(edge.condition.signal),
        );
      });
    if (missing[0]) return missing.find(({ verdict }) => verdict === 'fail') ?? missing[0];

    const [early, late] = [edges[0]!.seenMs!, edges[1]!.seenMs!];
    const value = timeInterval(late[0] - early[1], late[1] - early[0]);
    const delayMs = edges[1]!.delayMs;
    const measurements: Outcome['measurements'] = [
      { name: `${first} before ${second}`, unit: 'ms', value, limits: leadMs },
      { name: second!, unit: 'ms', value: delayMs, limits: [null, withinMs] },
    ];
    const verdicts = measurements.map((measurement) => decide(measurement.value, measurement.limits));
    const seen = `they came after ${describeInterval(edges[0]!.delayMs, 'ms')} and ${describeInterval(delayMs, 'ms')}`;
    const rest = { measurements, seenMs: late };
    if (verdicts.includes('fail')) return conclude('fail', expected, seen, rest);
    const doubt = verdicts.includes('inconclusive')
      ? `${seen}, which is too close to tell`
      : edges[1]!.gaps.doubt;
    return conclude(doubt ? 'inconclusive' : 'pass', expected, doubt ?? seen, rest);
  };

  return {
    deadlineMs: origin.toMs + withinMs + Math.max(...conditions.map(({ maxGapMs }) => maxGapMs)),
    look(look) {
      for (const edge of edges) edge.add(look);
      return edges.every((edge) => edge.with) ? end() : undefined;
    },
    end,
  };
}
