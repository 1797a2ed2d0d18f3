// Judges a check on a device's true waveform. It imports nothing of the rig's, and sees no sample.

/** The spans of time in which a signal was 1. */
function spansOf({ initial, edgesMs }) {
  const bounds = [...(initial ? [-Infinity] : []), ...edgesMs.filter(Number.isFinite), Infinity];
  return bounds.flatMap((fromMs, index) =>
    index % 2 === 0 && index + 1 < bounds.length ? [[fromMs, bounds[index + 1]]] : [],
  );
}

const isEver = (spans, fromMs, toMs) => spans.some(([from, to]) => from <= toMs && to > fromMs);
const isAlways = (spans, fromMs, toMs) => spans.some(([from, to]) => from <= fromMs && to > toMs);

/** The first span to begin at or after a time. There is none for a signal that was 1 already. */
function responseTo(spans, atMs) {
  return spans.some(([from, to]) => from < atMs && to >= atMs)
    ? undefined
    : spans.find(([from]) => from >= atMs);
}

/**
 * Each gives whether the device did as the check says. `slackMs` makes every limit so much looser, or
 * if it is negative tighter. `times` has when the check began, and when its order arrived.
 */
const RULES = {
  is: ({ a }, _, { beganMs }, slackMs) =>
    slackMs >= 0 ? isEver(a, beganMs, beganMs + slackMs) : isAlways(a, beganMs, beganMs - slackMs),
  waits: ({ a }, { longMs }, { beganMs }, slackMs) =>
    isEver(a, beganMs - slackMs, beganMs + longMs + slackMs),
  becomes: ({ a }, { longMs }, { orderMs }, slackMs) =>
    responseTo(a, orderMs)?.[0] - orderMs <= longMs + slackMs,
  between({ a }, { shortMs, longMs }, { orderMs }, slackMs) {
    const delayMs = responseTo(a, orderMs)?.[0] - orderMs;
    return delayMs >= shortMs - slackMs && delayMs <= longMs + slackMs;
  },
  stays: ({ a }, { longMs }, { beganMs }, slackMs) => staysOver(a, false, beganMs, beganMs + longMs, slackMs),
  'stays after': ({ a }, { shortMs, longMs }, { orderMs }, slackMs) =>
    staysOver(a, true, orderMs + shortMs, orderMs + longMs, slackMs),
  never: ({ a, b }, _, { startMs, endMs }, slackMs) =>
    !a.some((one) =>
      b.some((other) => Math.max(one[0], other[0], startMs) + slackMs < Math.min(one[1], other[1], endMs)),
    ),
  before: ({ a, b }, { longMs }, { orderMs }, slackMs) =>
    inOrder(responseTo(a, orderMs)?.[0], responseTo(b, orderMs)?.[0], orderMs + longMs, slackMs),
  pulse: ({ a }, { longMs }, { orderMs }, slackMs) =>
    inOrder(...(responseTo(a, orderMs) ?? []).concat(NaN, NaN).slice(0, 2), orderMs + longMs, slackMs),
  period({ edgesMs }, { periodMs, jitterMs }, { beganMs }, slackMs) {
    const [fromMs, toMs] = [beganMs + slackMs, beganMs + 4 * (periodMs + jitterMs) - slackMs];
    const inside = edgesMs.filter((atMs) => atMs >= fromMs && atMs <= toMs);
    const gapsMs = [...inside, toMs].map((atMs, index) => atMs - (inside[index - 1] ?? fromMs));
    return (
      gapsMs.every((gapMs) => gapMs <= periodMs + jitterMs + slackMs) &&
      gapsMs.slice(1, -1).every((gapMs) => gapMs >= periodMs - jitterMs - slackMs)
    );
  },
};

function staysOver(spans, isHigh, fromMs, toMs, slackMs) {
  const [from, to] = [fromMs + slackMs, toMs - slackMs];
  return from > to || (isHigh ? isAlways(spans, from, to) : !isEver(spans, from, to));
}

const inOrder = (firstMs, secondMs, latestMs, slackMs) =>
  firstMs + 0.1 - slackMs <= secondMs && secondMs <= latestMs + slackMs;

/** `truth` has each signal's first value and edges, and `times` when things really happened. */
export function judgeTruth(check, truth, times, cycleMs) {
  const waves = { a: spansOf(truth.a), b: spansOf(truth.b), edgesMs: truth.a.edgesMs };
  const holds = (slackMs) =>
    times.orderedMs.map((orderMs) => RULES[check.kind](waves, check, { ...times, orderMs }, slackMs));
  // A device that never got its order is not shown good, and can be shown bad only by what it does unasked.
  if (times.orderedMs.length === 0)
    return { mayPass: false, mayFail: [truth.a, truth.b].some(({ initial, early }) => initial + early > 0) };

  const spanMs = times.doneMs - times.beganMs;
  const allowed = {
    mayPass: holds(0).at(-1) && (holds(0)[0] || hasResponded(waves, check, times)),
    mayFail: !holds(0).every(Boolean),
    // These ask about some instant of their step, or go on for a sample beyond their end.
    ...(check.kind === 'is' && { mayPass: holds(spanMs)[0], mayFail: !holds(-spanMs - 0.001)[0] }),
    ...(check.kind === 'waits' && {
      mayPass: isEver(waves.a, times.beganMs, times.doneMs),
      // What stood at the start may have ended before any sample.
      mayFail: !isEver(waves.a, times.beganMs + 100 + 3 * cycleMs, times.beganMs + check.longMs),
    }),
    ...(check.kind === 'never' && {
      mayFail: !RULES.never(waves, check, { ...times, endMs: times.doneMs }, 0),
    }),
    ...(check.kind === 'period' && {
      mayFail: !RULES.period(waves, check, times, 0) || hasOddPeriod(waves, check, times),
    }),
  };

  const marginMs = 2 * cycleMs + 20;
  const [loose, tight] = [holds(marginMs), holds(-marginMs)];
  const isNear = (atMs) => times.orderedMs.some((orderMs) => atMs < orderMs && atMs > orderMs - marginMs);
  const isQuick = (name) =>
    waves[name].some(([, toMs]) => Math.abs(toMs - times.orderedMs.at(-1)) < marginMs);
  const isTelling =
    check.kind !== 'never' ||
    [waves.a, waves.b].some((spans) => isEver(spans, times.startMs + marginMs, times.endMs - marginMs));
  const isShort =
    check.kind.startsWith('stays') &&
    (check.glitchMs !== undefined || check.longMs - check.shortMs < marginMs);
  const isClear =
    ![...truth.a.edgesMs, ...truth.b.edgesMs].some(isNear) && !['a', 'b'].some(isQuick) && !isShort;
  const verdict = !isClear
    ? undefined
    : tight.every(Boolean) && isTelling
      ? 'pass'
      : loose.some(Boolean)
        ? undefined
        : 'fail';
  return { ...allowed, verdict };
}

function hasOddPeriod({ edgesMs }, { periodMs, jitterMs }, { doneMs }) {
  const seen = [...edgesMs.filter((atMs) => atMs <= doneMs)];
  return (
    doneMs - seen.at(-1) > periodMs + jitterMs ||
    seen.slice(1).some((atMs, index) => Math.abs(atMs - seen[index] - periodMs) > jitterMs)
  );
}

/** Whether each signal that is timed was 1 between the two writes, or else was in time for the first. */
function hasResponded({ a, b }, { kind, shortMs, longMs }, { orderedMs: [firstMs, secondMs] }) {
  const latestMs = Math.max(secondMs, firstMs + (kind === 'stays after' ? shortMs : longMs));
  return (kind === 'before' ? [a, b] : [a]).every((spans) => isEver(spans, firstMs, latestMs));
}
