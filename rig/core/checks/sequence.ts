// Judges the decoded messages of a stretch of time by some rules: for handshakes, polling rounds and the like.
import type { Fields } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { counted, listed } from '../phrases.js';
import { conclude, type Judge, type Outcome } from './check.js';
import {
  decide,
  describeInterval,
  describeLimits,
  timeInterval,
  type Interval,
  type Measurement,
} from './measurement.js';
import {
  describeMessage,
  describeMismatch,
  describePattern,
  matches,
  shows,
  type MessagePattern,
} from './patterns.js';
import type { SequenceCheck, SequenceRule, Timing } from './sequence-rules.js';

export interface Message {
  number: number;
  fields: Fields;
  fromMs: number;
  toMs: number;
}

type Stretch = Pick<SequenceCheck, 'fromMs' | 'slackMs' | 'toMs' | 'rules'>;

/** What is wrong, or else what was measured. */
type Found = { flaw: string; message?: Message; isDoubt?: true } | Measurement[];

const timed = (
  { name, limitsMs }: Timing,
  first: Pick<Message, 'fromMs' | 'toMs'>,
  second: Pick<Message, 'fromMs' | 'toMs'>,
): Measurement => ({
  name,
  unit: 'ms',
  value: timeInterval(Math.max(0, second.fromMs - first.toMs), Math.max(0, second.toMs - first.fromMs)),
  limits: limitsMs,
});

const matching = (messages: Message[], pattern: MessagePattern): Message[] =>
  messages.filter(({ fields }) => matches(fields, pattern));

const showing = (messages: Message[], pattern: MessagePattern): Message[] =>
  messages.filter(({ fields }) => shows(fields, pattern));

function inOrder(
  { order, among = {}, isWhole, mayRepeat }: Extract<SequenceRule, { order: unknown }>,
  all: Message[],
): Found {
  let due = 0;
  for (const message of matching(all, among)) {
    if (due === order.length && !isWhole) break;
    if (order[due] && shows(message.fields, order[due]!)) due++;
    else if (mayRepeat && due > 0 && shows(message.fields, order[due - 1]!)) continue;
    else if (order[due]) return { flaw: describeMismatch(message.fields, order[due]!), message };
    else return { flaw: `${describeMessage(message.fields, among)} came as well`, message };
  }
  return order[due] ? { flaw: `no ${describePattern(order[due]!)} came` } : [];
}

function paired(rule: Extract<SequenceRule, { each: unknown }>, all: Message[]): Found {
  const { each, partner, same, when = 'after', isShared, mayBeNone, beforeMs = Infinity, timing } = rule;
  const keyOf = ({ fields }: Message, names: string[]): string =>
    JSON.stringify(names.map((name) => fields[name]));
  const partners = new Map<string, Message[]>();
  for (const message of showing(all, partner)) {
    const key = keyOf(message, Object.values(same));
    (partners.get(key) ?? partners.set(key, []).get(key)!).push(message);
  }
  const [measurements, dueKeys] = [[] as Measurement[], new Set<string>()];
  const wanted = `${describePattern(partner)} of the same ${listed(Object.keys(same))}`;
  for (const message of matching(all, each)) {
    const [key, isDue] = [keyOf(message, Object.keys(same)), message.toMs < beforeMs];
    const isFitting = ({ number }: Message): boolean =>
      when === 'after'
        ? number > message.number
        : when === 'before'
          ? number < message.number
          : number !== message.number;
    const left = Object.keys(same).some((name) => message.fields[name] === undefined)
      ? []
      : (partners.get(key) ?? []);
    const index = when === 'before' ? left.findLastIndex(isFitting) : left.findIndex(isFitting);
    const [found] = index < 0 ? [] : isShared ? [left[index]] : left.splice(index, 1);
    if (!isDue) continue;
    if (!found) return { flaw: `${describeMessage(message.fields, each)} had no ${wanted}`, message };
    dueKeys.add(key);
    if (timing)
      measurements.push(
        found.number < message.number ? timed(timing, found, message) : timed(timing, message, found),
      );
  }
  const surplus = [...partners].flatMap(([key, left]) =>
    left.filter(({ toMs }) =>
      dueKeys.has(key) ? rule.isOnlyOne || rule.isOneToOne : rule.isOneToOne && toMs < beforeMs,
    ),
  )[0];
  if (surplus)
    return { flaw: `${describeMessage(surplus.fields, partner)} was one too many`, message: surplus };
  return dueKeys.size > 0 || mayBeNone
    ? measurements
    : {
        flaw: `no ${describePattern(each)} came${beforeMs < Infinity ? ' soon enough to be judged' : ''}`,
        isDoubt: true,
      };
}

function apply(rule: SequenceRule, all: Message[], { fromMs, slackMs = 0, toMs }: Stretch): Found {
  const [start, end] = [
    { fromMs, toMs: fromMs + slackMs },
    { fromMs: toMs, toMs },
  ];
  if ('order' in rule) return inOrder(rule, all);
  if ('each' in rule) return paired(rule, all);
  if ('never' in rule) {
    const [message] = matching(all, rule.never);
    return message ? { flaw: `${describeMessage(message.fields, rule.never)} came`, message } : [];
  }
  if ('count' in rule) {
    const { name, limits } = rule;
    // One that lacks a field may or may not be among them.
    const value: Interval = [showing(all, rule.count).length, matching(all, rule.count).length];
    if (name !== undefined) return [{ name, unit: '', value, limits }];
    return decide(value, limits) === 'pass'
      ? []
      : { flaw: `${value[0] || 'no'} ${describePattern(rule.count)} came` };
  }
  if ('spacing' in rule) {
    const spaced = showing(all, rule.spacing);
    if (spaced.length === 0) return { flaw: `no ${describePattern(rule.spacing)} came` };
    const times = rule.withEnds ? [start, ...spaced, end] : spaced;
    if (times.length < 2) return { flaw: `fewer than two ${describePattern(rule.spacing)} came` };
    const atEnd = { name: rule.name, limitsMs: [null, rule.limitsMs[1]] } satisfies Timing;
    return times
      .slice(1)
      .map((time, index) =>
        timed(time === end || times[index] === start ? atEnd : rule, times[index]!, time),
      );
  }
  const first = rule.from ? showing(all, rule.from)[0] : start;
  const last = showing(all, rule.until)
    .filter((one) => one !== first)
    .at(rule.isLast ? -1 : 0);
  if (!first || !last) return { flaw: `no ${describePattern(first ? rule.until : rule.from!)} came` };
  return last.toMs < first.fromMs
    ? { flaw: `${describeMessage(last.fields, rule.until)} came first`, message: last }
    : [timed(rule, first, last)];
}

/** For each name, the one with the worst verdict, and of those the one nearest to a limit. */
function worstOf(measurements: Measurement[]): Measurement[] {
  const rankOf = ({ value, limits }: Measurement): number =>
    ['fail', 'inconclusive', 'pass'].indexOf(decide(value, limits));
  const marginOf = ({ value: [low, high], limits: [min, max] }: Measurement): number =>
    Math.min(low - (min ?? -Infinity), (max ?? Infinity) - high!);
  const sorted = measurements.toSorted((a, b) => rankOf(a) - rankOf(b) || marginOf(a) - marginOf(b));
  return sorted.filter(({ name }, index) => sorted.findIndex((one) => one.name === name) === index);
}

/** `seen` goes on a sentence after "but" or "and". */
export function judgeStretch(
  stretch: Stretch,
  messages: Message[],
): Pick<Outcome, 'verdict' | 'seenMs'> & { seen: string; measurements?: Measurement[] } {
  const { fromMs, toMs, rules } = stretch;
  const found = rules.map((rule) => apply(rule, messages, stretch));
  const flaws = found.filter((one) => 'flaw' in one);
  const measurements = worstOf(found.flatMap((one) => ('flaw' in one ? [] : one)));
  const [worst] = measurements;
  const verdict = worst ? decide(worst.value, worst.limits) : 'pass';
  const broken = flaws.find(({ isDoubt }) => !isDoubt) ?? (verdict === 'fail' ? undefined : flaws[0]);
  if (broken) {
    const { flaw, message } = broken;
    const when = message
      ? `after ${formatDuration(Math.max(0, message.toMs - fromMs))}`
      : `in ${formatDuration(toMs - fromMs)}`;
    return {
      verdict: broken.isDoubt ? 'inconclusive' : 'fail',
      seen: `${when} ${flaw}`,
      seenMs: message && [message.fromMs, message.toMs],
    };
  }
  const seen = worst
    ? `the ${worst.name} was ${describeInterval(worst.value, worst.unit)}, where ${describeLimits(worst.limits, worst.unit)} is allowed`
    : `so it was, in ${counted(messages.length, 'message')} of ${formatDuration(toMs - fromMs)}`;
  return { verdict, seen, measurements };
}

function outcomeOf(check: SequenceCheck, messages: Message[]): Outcome {
  const { expected, first, next } = check;
  if (messages.length !== next - first)
    return conclude('inconclusive', expected, 'not all of the messages are on record');
  const { verdict, seen, ...rest } = judgeStretch(check, messages);
  return conclude(verdict, expected, seen, rest);
}

/** It is stated when its stretch is over, so it has all its messages at once. */
export function judgeSequence(check: SequenceCheck): Judge {
  const { stream, first, next } = check;
  const messages: Message[] = [];
  return {
    deadlineMs: check.toMs,
    sample({ message, fromMs, toMs }) {
      if (message?.stream !== stream || message.number < first || message.number >= next) return undefined;
      messages.push({ ...message, fromMs, toMs });
      return message.number === next - 1 ? outcomeOf(check, messages) : undefined;
    },
    end: () => outcomeOf(check, messages),
  };
}
