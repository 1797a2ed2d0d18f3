// What the server tells a page. It imports nothing that needs Node, so that the page can share it.
import type { LineDrawing, Span } from '../../rig/core/journal/line-events.js';
import type { Verdict } from '../../rig/core/journal/verdict.js';

export interface Status {
  role: 'control' | 'watch';
  /** Which bench, and what it is doing, in words. */
  title: string;
  activity: string;
  /** The devices that are in use. */
  real: string[];
  emulated: string[];
  /** Outputs may be driven now. */
  isDriving: boolean;
  warnings: string[];
  caveats: string[];
  /** Where the run's test report is served, once it has one. */
  report?: string;
}

export interface Transport {
  /** It shows the latest that the journal has, and not a replay. */
  isLive: boolean;
  isPlaying: boolean;
  /** The run is still going. */
  isGrowing: boolean;
  speed: number;
  /** How fast virtual time runs at the bench, where 0 is flat out. Absent unless that can be chosen now. */
  pace?: number;
  timeMs: number;
  /** Of the journal, since many events can share one instant. */
  line: number;
  lengthMs: number;
}

/** One attempt, as a place to jump to. */
export interface Mark {
  title: string;
  startMs: number;
  verdict?: Verdict;
}

export interface ScenarioView {
  title: string;
  /** Its index among the marks. */
  mark: number;
  verdict?: Verdict;
  steps: { text: string; state: Verdict | 'running' | 'done' | 'stopped' | 'waiting'; notes: string[] }[];
  notes: string[];
}

export interface Diagram extends LineDrawing {
  /** The row of each track. A crossover has none, and is drawn between the two that it joins. */
  rows: (number | null)[];
}

export interface TrainView {
  name: string;
  track: number;
  chainageM: number;
  sense: number;
  kmh: number;
  /** As far as it may run, from its front. */
  authority: Span[];
}

export interface LineView {
  /** By sort and name, such as `signal U2`. */
  states: Record<string, string>;
  /** What is still locked of each route that is being released behind a train. */
  held: Record<string, Span[]>;
  trains: TrainView[];
}

export interface CabView {
  train: string;
  kmh: number;
  permittedKmh: number;
  topKmh: number;
  isProtected: boolean;
  isApproaching: boolean;
  /** The protection is braking it to a stand. */
  isStopping: boolean;
  brake: string;
  toStopM?: number;
}

export type Level = boolean | number | string;

export interface TraceView {
  name: string;
  unit: string;
  isOutput: boolean;
  /** Each value stands until the next. Null is a time in which the rig did not look, or its write was stopped. */
  points: [timeMs: number, value: Level | null][];
}

export interface FrameView {
  timeMs: number;
  link: string;
  direction: string;
  hex: string;
  meaning: string;
}

export interface Health {
  links: {
    name: string;
    type: string;
    sent: number;
    heard: number;
    noise: number;
    state: string;
    isTroubled: boolean;
  }[];
  lateness: string;
}

/** A form that makes one step. A field with `choices` takes only those, and one with `hints` any text. */
export interface Action {
  id: string;
  title: string;
  fields: {
    name: string;
    choices?: string[];
    hints?: 'values' | 'trains' | 'places' | 'routes' | 'elements';
    usual?: string;
    /** How to write one. */
    example?: string;
  }[];
}

export interface Offer {
  profile: string;
  devices: string[];
  demonstrations: string[];
}

export interface Manual {
  /** It was started from this page, which alone can work it. */
  isOwn: boolean;
  actions: Action[];
  /** The values that each output can take, where they have names. */
  outputs: Record<string, string[]>;
  gherkin: string;
  isBusy: boolean;
  refusal?: string;
}

/** A page is sent only the sections that have changed, and null for one that has gone. */
export interface View {
  status: Status;
  transport: Transport | null;
  marks: Mark[];
  scenario: ScenarioView | null;
  diagram: Diagram | null;
  line: LineView | null;
  cab: CabView | null;
  signals: string[];
  traces: { fromMs: number; toMs: number; lanes: TraceView[] } | null;
  frames: FrameView[];
  health: Health | null;
  prompt: { id: number; text: string } | null;
  offer: Offer | null;
  manual: Manual | null;
  /** Why the page's last request was refused. */
  refusal: string | null;
}

/** What a page may ask. Those from `stop` on need the token for control. */
export type Request =
  | { type: 'seen' }
  | { type: 'choose'; train?: string; signals?: string[]; filter?: string; windowS?: number }
  | { type: 'seek'; timeMs: number; line?: number }
  | { type: 'jump'; mark: number | 'failure' | 'live' }
  | { type: 'play'; isPlaying: boolean; speed: number }
  | { type: 'stop' }
  | { type: 'release' }
  | { type: 'pace'; pace: number }
  | { type: 'answer'; id: number; isDone: boolean }
  | { type: 'manual'; devices: string[] }
  | { type: 'demonstrate'; index: number }
  | { type: 'act'; action: string; values: string[] };
