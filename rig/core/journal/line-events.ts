/** A stretch of one track, which is given by its index. */
export type Span = [track: number, fromM: number, toM: number];

/** Enough of a line to draw it. Places are metres along one axis, its chainage. */
export interface LineDrawing {
  name: string;
  tracks: { name: string; fromM: number; toM: number; buffersM: number[]; isLoop?: true }[];
  /** Points, and joints between track ends. Tracks are given by their index. */
  joins: { name?: string; track: number; atM: number; other: number; otherM: number; otherName?: string }[];
  marks: {
    sort: 'signal' | 'station' | 'crossing' | 'transponder' | 'joint' | 'diamond';
    name: string;
    track: number;
    atM: number;
    toM?: number;
    sense?: number;
  }[];
  zones: { name: string; owner: string; fromM: number; toM: number }[];
  blocks?: { name: string; spans: Span[] }[];
  routes?: { name: string; spans: Span[] }[];
  /** Of the first track, upwards. */
  profile: { fromM: number; toM: number; limitMps: number; slope: number }[];
}

/** A train at an instant, from which its acceleration holds until the next. */
export interface TrainSample {
  type: 'train';
  name: string;
  /** How far it has run. */
  runM: number;
  chainageM: number;
  /** The track of its front, and 1 if it faces rising chainage or else -1. */
  track?: number;
  sense?: number;
  hasLeft?: true;
  speedMps: number;
  mps2: number;
  limitMps: number;
  /** What it is braking for, and the deceleration of the curve that it plans on. */
  target?: { runM: number; speedMps: number; mps2: number };
}

/** What a train's protection shows and does, from here until the next. */
export interface CabSample {
  type: 'cab';
  train: string;
  runM: number;
  notch: number | 'emergency';
  /** How many the train's service brake has. */
  notches?: number;
  isApproaching: boolean;
  permittedMps: number;
  /** How far the train will have run at its stopping point, by the line's own geometry. */
  stopM?: number;
  /** From its front to that point. */
  authority?: Span[];
  /** It is being braked for that point. */
  isStopping?: true;
  database: string;
}

/** Whether a monitor's or a check's sentence is about this train. */
export const namesTrain = (sentence: string, name: string): boolean =>
  ['train', 'of', 'from'].some((word) =>
    sentence.replace(/[.,:](?= |$)/g, ' ').includes(` ${word} ${name} `),
  );

export type LineEntry =
  | { type: 'line'; drawing: LineDrawing }
  | TrainSample
  | CabSample
  | {
      type: 'wayside';
      element: 'block' | 'signal' | 'points' | 'crossing' | 'route';
      name: string;
      state: string;
      /** For a route that is being released behind a train: what is still locked. */
      held?: Span[];
    }
  /** `by` has the devices that were in the loop. */
  | { type: 'breach'; monitor: string; message: string; chainageM: number; by?: string[] };
