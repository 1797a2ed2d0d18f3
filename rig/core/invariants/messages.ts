// Holds a stream of decoded messages to sequence rules, on each stretch of time in which a premise held.
import type { Interval } from '../checks/measurement.js';
import { matches, type MessagePattern } from '../checks/patterns.js';
import { judgeStretch, type Message } from '../checks/sequence.js';
import { SCAN_MS } from './history.js';
import type { MessageRule } from './invariant.js';

export const patternOf = (rule: MessageRule): MessagePattern =>
  'never' in rule ? rule.never : 'spacing' in rule ? rule.spacing : [rule.each, rule.partner];

/** The rule and the messages by which a stretch is judged, so that nothing outside it can be blamed on it. */
function trimmed(
  rule: MessageRule,
  all: readonly Message[],
  [fromMs, toMs]: Interval,
): [MessageRule, Message[]] | undefined {
  const isInside = (message: Message): boolean => fromMs <= message.fromMs && message.toMs <= toMs;
  if ('never' in rule) return [rule, all.filter(isInside)];
  if ('spacing' in rule) {
    const touching = all.filter((message) => fromMs <= message.toMs && message.fromMs <= toMs);
    const isDue = rule.withEnds ? toMs - fromMs > (rule.limitsMs[1] ?? Infinity) : touching.length > 1;
    return isDue ? [rule, touching] : undefined;
  }
  const isCause = rule.when === 'before';
  const beforeMs = isCause ? undefined : toMs - rule.timing!.limitsMs[1]!;
  const isKept = (message: Message): boolean =>
    isInside(message) ||
    (!matches(message.fields, rule.each) && (isCause ? message.fromMs < fromMs : message.toMs > toMs));
  return [{ ...rule, beforeMs, mayBeNone: true }, all.filter(isKept)];
}

/** Only what is sure counts, so a time that lies across its limit is no breach. */
export function breachIn(
  rule: MessageRule,
  messages: readonly Message[],
  [startMs, endMs]: Readonly<Interval>,
): { seen: string; fromMs: number; atMs: number } | undefined {
  const [fromMs, toMs] = [startMs + SCAN_MS, endMs - SCAN_MS];
  const [fitted, judged] = (fromMs < toMs && trimmed(rule, messages, [fromMs, toMs])) || [];
  if (!fitted || !judged) return undefined;
  const { verdict, seen, seenMs } = judgeStretch({ fromMs, toMs, rules: [fitted] }, judged);
  return verdict === 'fail' ? { seen, fromMs, atMs: seenMs?.[1] ?? toMs } : undefined;
}
