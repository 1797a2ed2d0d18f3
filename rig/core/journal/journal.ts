// The events of a journal.
import type { Check, Outcome } from '../checks/check.js';
import type { Compared } from '../compare/result.js';
import type { Direction, Message, Refusal, Sample, Value, Values } from '../signals/signal.js';
import type { DeviceRules } from '../invariants/invariant.js';
import type { LineEntry } from './line-events.js';

export const JOURNAL_FORMAT = 1;

/** Counts up when the same journal would be judged otherwise. A run keeps the rules that it was made under. */
export const RULES = 2;

/** Of a test that was done elsewhere. The rig passes it on, and has not judged it. */
export interface Certificate {
  test: string;
  standard?: string;
  issuer: string;
  number: string;
  date?: string;
  /** Its copy in the run's folder, and that file's SHA-256. */
  file?: string;
  sha256?: string;
}

export interface DeviceRecord {
  name: string;
  kind?: string;
  emulated: boolean;
  defect?: string;
  identity?: Record<string, string>;
  /** The fields of `identity` that the device itself gave. Only reports have it: the journal has `identity` events. */
  identityRead?: string[];
  certificates?: Certificate[];
  /** The limits in force, with the kind's own beside any that the profile changed. */
  parameters: Record<string, { value: string; default?: string }>;
}

export interface PlannedScenario {
  name: string;
  feature: string;
  file: string;
  line: number;
  tags: string[];
  requirements: string[];
  /** The devices that `@needs` tags chose. */
  devices: string[];
  steps: string[];
  /** The line of each step in `file`. */
  stepLines?: number[];
  /** Set when it was known beforehand that the scenario would not run. */
  skip?: { verdict: 'not-applicable' | 'not-run'; message: string };
}

/** What sort of failure it is to break a requirement. */
export const CONCERNS = ['safety', 'protocol', 'timing'] as const;

export type Concern = (typeof CONCERNS)[number];

export interface RequirementRecord {
  id: string;
  suite: string;
  text: string;
  /** Whether the bench has a device that the requirement is about. */
  applies: boolean;
  concern?: Concern;
  /** The user's catalogue that it is from, and its other columns there. */
  source?: string;
  attributes?: Record<string, string>;
  /** How many scenarios it has for this bench, selected or not. Absent where nobody counted. */
  cases?: number;
  /** The run cannot pass unless all of them ran. */
  isRequired?: true;
}

/** A run that takes its share of some scenarios, and leaves the rest to others. `index` is from 1. */
export interface Shard {
  index: number;
  count: number;
  /** Those of all the shards. */
  scenarios: PlannedScenario[];
}

/**
 * What a link's frames are, for other tools to read them. `can` is LINKTYPE_CAN_SOCKETCAN, and
 * `udp-paths` is a datagram behind one byte that has a bit for each path that it took.
 */
export type FrameEncoding = 'modbus-tcp' | 'modbus-rtu' | 'can' | 'udp' | 'udp-paths';

/** The first event. It lists every selected scenario, so that a killed run shows what it left out. */
export interface RunEvent {
  type: 'run';
  format: number;
  /** Absent for rules 1. */
  rules?: number;
  tool: string;
  profile: string;
  time: 'virtual' | 'real';
  seed: number;
  devices: DeviceRecord[];
  links: {
    name: string;
    type: string;
    address: string;
    latencyMs: number;
    bridge?: string;
    encoding?: FrameEncoding;
    settings?: object;
  }[];
  /** The unit of each signal that has one. */
  units: Record<string, string>;
  scenarios: PlannedScenario[];
  requirements: RequirementRecord[];
  shard?: Shard;
  /** Set for a sitting that resumes a run: its number, from 2. */
  sitting?: number;
}

/** The event's own time is the sample's `toMs`. `values` is left out when the source's are unchanged. */
export interface SampleEvent {
  type: 'look';
  source: string;
  fromMs: number;
  values?: Values;
}

/**
 * A wait must succeed but proves nothing, so it does not count as a scenario's check. A trial is a
 * question asked on the way to a measurement, and its outcome is no verdict at all.
 */
export type CheckRole = 'proof' | 'wait' | 'trial';

/** A setting of the profile that is less strict than usual. */
export interface Loosened {
  owner: string;
  key: string;
  value: string;
  usual: string;
  effect: string;
}

/** Who gave the answer to a check: some devices, or the part of the rig's own simulation that is named. */
export interface Answerer {
  by?: string[];
  simulated?: string;
}

export interface BrokenInvariant {
  name: string;
  device: string;
  concern?: Concern;
  /** When the sample that broke it ended. */
  atMs: number;
}

/** Figures that a step has worked out, for the report to draw. */
export interface Plot {
  title: string;
  x: string;
  y: string;
  /** A series that `isMarked` is drawn as points, in the colour of the one before it. */
  series: { name: string; points: [x: number, y: number][]; isMarked?: boolean }[];
  limit?: { name: string; y: number };
}

export type Entry =
  | RunEvent
  | SampleEvent
  /** It crossed its link between `fromMs` and the event's own time, or `toMs` if that was earlier. */
  | ({ type: 'message'; fromMs: number; toMs?: number } & Message)
  | LineEntry
  | ({ type: 'comparison' } & Compared)
  | ({ type: 'plot' } & Plot)
  | { type: 'part'; part: number; started?: string; rules?: number }
  | { type: 'identity'; device: string; read: Record<string, string> }
  | { type: 'lateness'; counts: Record<string, number> }
  | { type: 'scenario'; scenario: number }
  | { type: 'step'; step: number; isGiven?: true }
  | { type: 'step-end'; step: number }
  | {
      type: 'frame';
      link: string;
      direction: 'tx' | 'rx' | 'noise';
      hex: string;
      text?: string;
      isIdle?: true;
    }
  | { type: 'refused'; link: string; cause: Refusal }
  /** These outputs are about to be driven, for the first time since they were set safe. */
  | { type: 'intent'; outputs: string[] }
  | {
      type: 'stimulus';
      values: Record<string, Value>;
      fromMs: number;
      toMs: number;
      link?: string;
      safe?: true;
      /** The scenario's own fault kept its frame from the device, or held it back or changed it. */
      stopped?: true;
    }
  | { type: 'fault'; link: string; text: string; state: 'on' | 'off'; hits?: number; cuts?: Direction[] }
  /** A check on signals names no answerer, since their devices are. `step` is set where it is not the present one. */
  | ({ type: 'check'; id: number; role: CheckRole; check: Check; step?: number } & Answerer)
  /** They are judged from here until the teardown. A breach or a blind stretch becomes a problem. */
  | ({ type: 'invariants' } & DeviceRules)
  /** These values are about to leave the rig. Only those that an invariant needs are given. */
  | { type: 'writing'; values: Values }
  /** A check has failed, and goes on watching to say by how much. Its outcome takes this one's place. */
  | { type: 'overdue'; id: number; outcome: Outcome }
  | { type: 'outcome'; id: number; outcome: Outcome }
  | {
      type: 'problem';
      verdict: 'fail' | 'error' | 'inconclusive' | 'not-run';
      message: string;
      unsafe?: true;
      ofRun?: true;
      invariant?: BrokenInvariant;
    }
  | { type: 'prompt'; prompt: string }
  | { type: 'operator'; prompt: string; isDone: boolean; by: string; at: string }
  | { type: 'notice'; message: string }
  | ({ type: 'loosened' } & Loosened)
  | { type: 'stall'; durationMs: number }
  | { type: 'teardown' }
  | { type: 'scenario-end' }
  /** The guardian has done what it could, after the rig ended as `cause` says. */
  | { type: 'guardian'; cause: string }
  | { type: 'run-end' };

/** `t` is milliseconds since the run began, or in a merged run since the latest `part` did. */
export type JournalEvent = Entry & { t: number };

export interface Journal {
  record(entry: Entry, timeMs?: number): void;
  /** Each hears every event as it is recorded. */
  readonly listeners?: Set<(event: JournalEvent) => void>;
}

/** How the source of a derived signal's samples begins. They are taken only while a check needs them. */
export const DERIVED_SOURCE = 'derived/';

export const isDerived = ({ source }: SampleEvent): boolean => source.startsWith(DERIVED_SOURCE);

/** Turns one scenario's sample events back into samples. */
export class SampleReader {
  private readonly latest = new Map<string, Values>();

  read({ t, source, fromMs, values }: SampleEvent & { t: number }): Sample {
    if (values) this.latest.set(source, values);
    return { fromMs, toMs: t, values: values ?? this.latest.get(source) ?? {} };
  }
}
