// Judges the decoded messages of a stretch of time by some rules: for handshakes, polling rounds and the like.
import type { Fields } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { counted } from '../phrases.js';
import { conclude, type Judge, type Outcome } from './check.js';
import {
  decide,
  describeInterval,
  describeLimits,
  timeInterval,
  type Interval,
  type Measurement,
} from './measurement.js';
import { describeMismatch, describePattern, matches, type MessagePattern } from './patterns.js';
import type { SequenceCheck, SequenceRule, Timing } from './sequence-rules.js';

interface Message {
  fields: Fields;
  fromMs: number;
  toMs: number;
}

/** What is wrong, or else what was measured. */
type Found = { flaw: string; message?: Message } | Measurement[];

const timed = (
  { name, limitsMs }: Timing,
  first: Omit<Message, 'fields'>,
  second: Omit<Message, 'fields'>,
): Measurement => ({
  name,
  unit: 'ms',
  value: timeInterval(Math.max(0, second.fromMs - first.toMs), Math.max(0, second.toMs - first.fromMs)),
  limits: limitsMs,
});

const matching = (messages: Message[], pattern: MessagePattern): Message[] =>
  messages.filter(({ fields }) => matches(fields, pattern));

function inOrder(
  { order, among = {}, isWhole, mayRepeat }: Extract<SequenceRule, { order: unknown }>,
  all: Message[],
): Found {
  let due = 0;
  for (const message of matching(all, among)) {
    if (due === order.length && !isWhole) break;
    if (order[due] && matches(message.fields, order[due]!)) due++;
    else if (mayRepeat && due > 0 && matches(message.fields, order[due - 1]!)) continue;
    else if (order[due]) return { flaw: describeMismatch(message.fields, order[due]!), message };
    else return { flaw: `${describePattern(message.fields)} came as well`, message };
  }
  return order[due] ? { flaw: `no ${describePattern(order[due]!)} came` } : [];
}

function paired(rule: Extract<SequenceRule, { each: unknown }>, all: Message[]): Found {
  const { same, isOneToOne, beforeMs = Infinity, timing } = rule;
  const byKey = (pattern: MessagePattern, names: string[]): Map<string, Message[]> => {
    const groups = new Map<string, Message[]>();
    for (const message of matching(all, pattern)) {
      const key = JSON.stringify(names.map((name) => message.fields[name]));
      (groups.get(key) ?? groups.set(key, []).get(key)!).push(message);
    }
    return groups;
  };
  const partners = byKey(rule.partner, Object.values(same));
  const measurements: Measurement[] = [];
  for (const [key, own] of byKey(rule.each, Object.keys(same))) {
    const [found, due] = [partners.get(key) ?? [], own.filter(({ toMs }) => toMs < beforeMs)];
    const [least, most] = isOneToOne ? [due.length, own.length] : [1, Infinity];
    if (due.length > 0 && (found.length < least || found.length > most)) {
      const flaw = `${describePattern(own[0]!.fields)} had ${found.length || 'no'} ${describePattern(rule.partner)}`;
      return { flaw: own.length > 1 ? `${flaw}, and came ${own.length} times` : flaw, message: own[0] };
    }
    if (timing && due[0] && found[0]!.toMs < due[0].fromMs)
      return { flaw: `${describePattern(found[0]!.fields)} came first`, message: found[0] };
    if (timing)
      measurements.push(...due.map((one, index) => timed(timing, one, found[index] ?? found.at(-1)!)));
  }
  return measurements;
}

function apply(rule: SequenceRule, all: Message[], { fromMs, slackMs = 0, toMs }: SequenceCheck): Found {
  const [start, end] = [
    { fromMs, toMs: fromMs + slackMs },
    { fromMs: toMs, toMs },
  ];
  if ('order' in rule) return inOrder(rule, all);
  if ('each' in rule) return paired(rule, all);
  if ('never' in rule) {
    const [message] = matching(all, rule.never);
    return message ? { flaw: `${describePattern(message.fields)} came`, message } : [];
  }
  if ('count' in rule) {
    const { name, limits } = rule;
    const value = Array<number>(2).fill(matching(all, rule.count).length) as Interval;
    if (name !== undefined) return [{ name, unit: '', value, limits }];
    return decide(value, limits) === 'pass'
      ? []
      : { flaw: `${value[0] || 'no'} ${describePattern(rule.count)} came` };
  }
  if ('spacing' in rule) {
    const times = rule.withEnds ? [start, ...matching(all, rule.spacing), end] : matching(all, rule.spacing);
    if (times.length < 2) return { flaw: `fewer than two ${describePattern(rule.spacing)} came` };
    return times.slice(1).map((time, index) => timed(rule, times[index]!, time));
  }
  const first = rule.from ? matching(all, rule.from)[0] : start;
  const last = matching(all, rule.until).at(rule.isLast ? -1 : 0);
  if (!first || !last) return { flaw: `no ${describePattern(first ? rule.until : rule.from!)} came` };
  return last.toMs < first.fromMs
    ? { flaw: `${describePattern(last.fields)} came first`, message: last }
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

function outcomeOf(check: SequenceCheck, messages: Message[]): Outcome {
  const { expected, first, next, fromMs, toMs, rules } = check;
  if (messages.length !== next - first)
    return conclude('inconclusive', expected, 'not all of the messages are on record');
  const found = rules.map((rule) => apply(rule, messages, check));
  const broken = found.find((one) => 'flaw' in one);
  if (broken) {
    const { flaw, message } = broken;
    const when = message
      ? `after ${formatDuration(Math.max(0, message.toMs - fromMs))}`
      : `in ${formatDuration(toMs - fromMs)}`;
    return conclude('fail', expected, `${when} ${flaw}`, {
      seenMs: message && [message.fromMs, message.toMs],
    });
  }
  const measurements = worstOf((found as Measurement[][]).flat());
  const [worst] = measurements;
  const verdict = worst ? decide(worst.value, worst.limits) : 'pass';
  const seen = worst
    ? `the ${worst.name} was ${describeInterval(worst.value, worst.unit)}, where ${describeLimits(worst.limits, worst.unit)} is allowed`
    : `so it was, in ${counted(messages.length, 'message')} of ${formatDuration(toMs - fromMs)}`;
  return conclude(verdict, expected, seen, { measurements });
}

/** It is stated when its stretch is over, so it has all its messages at once. */
export function judgeSequence(check: SequenceCheck): Judge {
  const { stream, first, next } = check;
  const messages: Message[] = [];
  return {
    deadlineMs: check.toMs,
    sample({ message, fromMs, toMs }) {
      if (message?.stream !== stream || message.number < first || message.number >= next) return undefined;
      messages.push({ fields: message.fields, fromMs, toMs });
      return message.number === next - 1 ? outcomeOf(check, messages) : undefined;
    },
    end: () => outcomeOf(check, messages),
  };
}
