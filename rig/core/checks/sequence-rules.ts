// What a `sequence` check can ask of a stream's decoded messages, as plain data.
import type { Limits } from './measurement.js';
import type { MessagePattern } from './patterns.js';

/** A place in a stream: the number of its next message, and the time. */
export interface MessageMark {
  stream: string;
  first: number;
  fromMs: number;
  /** For a mark that stands for a stimulus: how much later that may have come. */
  slackMs?: number;
}

/** A time that a rule measures. The worst of all those with one name is reported. */
export interface Timing {
  name: string;
  limitsMs: Limits;
}

export type SequenceRule =
  /** Those `among` some begin with these, in this order. `isWhole` allows no more, and `mayRepeat` lets each come again at once. */
  | { order: MessagePattern[]; among?: MessagePattern; isWhole?: true; mayRepeat?: true }
  | { never: MessagePattern }
  | { count: MessagePattern; limits: Limits; name?: string }
  /** From each of these to the next. With `withEnds`, the start and the end of the stretch count as such too. */
  | ({ spacing: MessagePattern; withEnds?: true } & Timing)
  /** From the first that matches `from`, or else from the mark, until the first or the last of these. */
  | ({ until: MessagePattern; from?: MessagePattern; isLast?: true } & Timing)
  /** Each of these, unless it came after `beforeMs`, has a partner whose fields, the values of `same`, equal its own, the keys. */
  | {
      each: MessagePattern;
      partner: MessagePattern;
      same: Record<string, string>;
      isOneToOne?: true;
      beforeMs?: number;
      timing?: Timing;
    };

export interface SequenceCheck extends MessageMark {
  kind: 'sequence';
  /** As a sentence goes on after "Expected". */
  expected: string;
  /** The number of the first message after the stretch, and its end. */
  next: number;
  toMs: number;
  rules: SequenceRule[];
}
