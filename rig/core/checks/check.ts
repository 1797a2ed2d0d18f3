// A check is plain data, and a judge is a pure fold that gives its outcome from samples.
import type { Condition } from '../signals/condition.js';
import type { Sample, Values } from '../signals/signal.js';
import type { Interval, Limits, Measurement } from './measurement.js';
import type { SequenceCheck } from './sequence-rules.js';

/** The stimulus that a check counts from. It left the rig at `fromMs` and was there by `toMs`. */
export interface Origin {
  text: string;
  fromMs: number;
  toMs: number;
  /** Set when the device confirmed it later than `toMs`, so that it may have arrived as late as this. */
  confirmedMs?: number;
  /** Set when it wrote only values that already stood: the time of the last stimulus that changed one. */
  changedMs?: number;
  /** It gave a device back its power or its link, so the rig knows nothing of that device at first. */
  endsOutage?: true;
}

export interface IsCheck {
  kind: 'is';
  condition: Condition;
  fromMs: number;
}

/** Unlike `becomes`, this needs no change, so it is a way to wait and proves no response. */
export interface ReachesCheck {
  kind: 'reaches';
  condition: Condition;
  fromMs: number;
  toMs: number;
  /** As that of the latest stimulus. */
  endsOutage?: true;
}

export interface BecomesCheck {
  kind: 'becomes';
  condition: Condition;
  origin: Origin;
  limitsMs: [min: number | null, max: number];
}

export interface WithinCheck {
  kind: 'within';
  conditions: Condition[];
  /** Its text is empty where it counts from the start of its step. */
  since: Pick<Origin, 'text' | 'fromMs' | 'toMs'>;
  limitMs: number;
  /** That of the time which it measures. */
  name?: string;
}

export interface StaysCheck {
  kind: 'stays';
  condition: Condition;
  fromMs: number;
  toMs: number;
  /** How long after the stimulus it begins, where it counts from one. */
  afterMs?: number;
  stimulus?: Origin;
}

export interface NeverCheck {
  kind: 'never';
  conditions: [Condition, Condition];
  fromMs: number;
}

export interface BeforeCheck {
  kind: 'before';
  conditions: [first: Condition, second: Condition];
  origin: Origin;
  withinMs: number;
  leadMs: Limits;
}

export interface PeriodCheck {
  kind: 'period';
  /** What recurs: any change of the signal, or its coming to meet the condition. */
  event: 'changes' | 'becomes';
  condition: Condition;
  periodMs: number;
  jitterMs: number;
  fromMs: number;
  toMs: number;
}

/** A measurement that a step worked out, against its limits. */
export interface MeasuredCheck {
  kind: 'measured';
  measurement: Measurement;
}

/** Something that a step merely states, in the words of a sentence. */
export interface FactCheck {
  kind: 'fact';
  expected: string;
  seen: string;
  holds: boolean;
}

/** The tries of one `becomes`, each of which is in the journal as a trial. */
export interface RepeatedCheck {
  kind: 'repeated';
  name: string;
  limitsMs: Limits;
  tries: { verdict: Outcome['verdict']; value?: Measurement['value'] }[];
}

/** A check that is in the journal with this verdict, and the level at which it was made. */
export interface ThresholdTrial {
  check: Check;
  verdict: Outcome['verdict'];
  level: Interval;
  /** The output that stood at that level meanwhile. A silence has none. */
  stimulus?: Values;
}

export interface ThresholdCheck {
  kind: 'threshold';
  name: string;
  unit: string;
  limits: Limits;
  /** With two, the figure is how far they lie apart. */
  thresholds: ThresholdTrial[][];
}

/** Plain data: with the journal's samples, it can be judged again at any time. */
export type Check =
  | IsCheck
  | ReachesCheck
  | BecomesCheck
  | WithinCheck
  | SequenceCheck
  | ThresholdCheck
  | StaysCheck
  | NeverCheck
  | BeforeCheck
  | PeriodCheck
  | MeasuredCheck
  | RepeatedCheck
  | FactCheck;

export interface Outcome {
  verdict: 'pass' | 'fail' | 'inconclusive';
  /** One sentence: what was expected, what was seen, and when. */
  message: string;
  measurements: Measurement[];
  /** When the deciding thing happened, in run time. */
  seenMs?: [from: number, to: number];
}

/** A pure fold over samples, in the order of the journal. */
export interface Judge {
  /** No sample after this time can matter. */
  readonly deadlineMs: number;
  /** Gives the outcome as soon as it is certain. */
  sample(sample: Sample): Outcome | undefined;
  /** For a judge that goes on watching a device that has failed: whether `end` must now give a fail. */
  hasFailed?(): boolean;
  /** Gives the outcome if no more samples come. It changes nothing. */
  end(): Outcome;
}

/** A step worked these out. The journal has their figures, and not how they came from the samples. */
export const isStated = ({ kind }: Check): boolean => kind === 'measured' || kind === 'fact';

export function conditionsOf(check: Check): Condition[] {
  return 'conditions' in check ? check.conditions : 'condition' in check ? [check.condition] : [];
}

export function conclude(
  verdict: Outcome['verdict'],
  expected: string,
  seen: string,
  rest: Partial<Outcome> = {},
): Outcome {
  const message = `Expected ${expected}, ${verdict === 'pass' ? 'and' : 'but'} ${seen}.`;
  return { verdict, message, measurements: [], ...rest };
}
