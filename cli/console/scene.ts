// The bench at one point of a journal. It is plain data, so that it can be copied as a place to go back to.
import type { JournalEvent } from '../../rig/core/journal.js';
import type { CabSample, LineDrawing, TrainSample } from '../../rig/core/line-events.js';
import type { Values } from '../../rig/core/signal.js';
import type { Verdict } from '../../rig/core/verdict.js';
import type { Level, TraceView } from './view.js';

const FRAMES_KEPT = 100;
const NOTES_KEPT = 6;
const TRACE_MS = 60_000;
/** Of the changes in this time, a trace keeps a few, with the highest and the lowest among them. */
const GRAIN_MS = 100;
const GRAIN_POINTS = 4;
const BLIND_MS = 600;

export interface Frame {
  timeMs: number;
  direction: 'tx' | 'rx' | 'noise';
  hex: string;
  /** As its protocol described it. */
  text?: string;
  /** What the rig read from it, or set with it. */
  values?: Values;
}

export interface Trace {
  points: TraceView['points'];
  /** When it was last looked at. An output has no such time. */
  seenMs?: number;
}

export interface LinkState {
  counts: Record<Frame['direction'], number>;
  heardMs?: number;
  faults: string[];
  frames: Frame[];
}

export interface Finding {
  verdict: Verdict;
  message: string;
}

export interface Scene {
  /** Where the present part of a merged run begins. All times here count from the first. */
  baseMs: number;
  timeMs: number;
  /** How many attempts have begun. */
  attempts: number;
  hasEnded: boolean;
  step?: number;
  steps: { isDone: boolean; findings: Finding[] }[];
  findings: Finding[];
  /** The step of each check that is under way and counts. */
  checks: Map<number, number | undefined>;
  /** The signals that steps have set or checked. */
  named: Set<string>;
  sources: Map<string, Values>;
  traces: Map<string, Trace>;
  links: Map<string, LinkState>;
  /** The frame that the next look came from, if no other event comes between. */
  heard?: Frame;
  lateness?: Record<string, number>;
  stalls: { count: number; longestMs: number };
  drawing?: LineDrawing;
  states: Map<string, string>;
  trains: Map<string, TrainSample & { timeMs: number }>;
  cabs: Map<string, CabSample>;
}

export function emptyScene(): Scene {
  return {
    ...{
      baseMs: 0,
      timeMs: 0,
      attempts: 0,
      hasEnded: false,
      step: undefined,
      steps: [],
      findings: [],
      drawing: undefined,
    },
    ...{ checks: new Map(), named: new Set(), sources: new Map(), traces: new Map(), links: new Map() },
    ...{ stalls: { count: 0, longestMs: 0 }, states: new Map(), trains: new Map(), cabs: new Map() },
  };
}

function addPoint({ points }: Trace, timeMs: number, value: Level | null): void {
  if (points.length > 0 && points.at(-1)![1] === value) return;
  const crowd = points.slice(-GRAIN_POINTS);
  if (
    crowd.length === GRAIN_POINTS &&
    Math.floor(crowd[0]![0] / GRAIN_MS) === Math.floor(timeMs / GRAIN_MS)
  ) {
    const [, middle] = crowd.toSorted(([, a], [, b]) => Number(a) - Number(b) || 0);
    points.splice(points.lastIndexOf(middle!), 1);
  }
  points.push([timeMs, value]);
  if ((points[GRAIN_POINTS * 25]?.[0] ?? Infinity) < timeMs - TRACE_MS) points.splice(0, GRAIN_POINTS * 25);
}

function entryOf<T>(map: Map<string, T>, name: string, make: () => T): T {
  return map.get(name) ?? map.set(name, make()).get(name)!;
}

const traceOf = ({ traces }: Scene, name: string): Trace => entryOf(traces, name, () => ({ points: [] }));
const linkOf = ({ links }: Scene, name: string): LinkState =>
  entryOf(links, name, () => ({ counts: { tx: 0, rx: 0, noise: 0 }, faults: [], frames: [] }));

/** Those that did not pass are never pushed out. */
function note(scene: Scene, step: number | undefined, { verdict, message }: Finding): void {
  const { findings } = scene.steps[step ?? -1] ?? scene;
  if (findings.push({ verdict, message }) <= NOTES_KEPT) return;
  findings.splice(
    findings.findIndex((finding) => finding.verdict === 'pass'),
    1,
  );
}

function addTraffic(scene: Scene, event: JournalEvent, timeMs: number): void {
  const { heard } = scene;
  scene.heard = undefined;
  if (event.type === 'frame') {
    const link = linkOf(scene, event.link);
    const frame = { timeMs, direction: event.direction, hex: event.hex, text: event.text };
    link.counts[event.direction]++;
    if (link.frames.push(frame) > FRAMES_KEPT) link.frames.shift();
    if (event.direction === 'rx') [link.heardMs, scene.heard] = [timeMs, frame];
  } else if (event.type === 'look') {
    const values = event.values ?? scene.sources.get(event.source) ?? {};
    scene.sources.set(event.source, values);
    scene.heard = heard;
    if (heard) heard.values = heard.values ? { ...heard.values, ...values } : values;
    for (const name in values) {
      const trace = traceOf(scene, name);
      if (timeMs - (trace.seenMs ?? timeMs) > BLIND_MS) addPoint(trace, trace.seenMs!, null);
      addPoint(trace, (trace.seenMs = timeMs), values[name]!);
    }
  } else if (event.type === 'stimulus') {
    const fromMs = scene.baseMs + event.fromMs;
    const frames = scene.links.get(event.link ?? '')?.frames;
    const carrier = frames?.find((frame) => frame.direction === 'tx' && frame.timeMs >= fromMs);
    if (carrier) carrier.values = event.values;
    for (const [name, value] of Object.entries(event.values)) {
      addPoint(traceOf(scene, name), fromMs, value);
      if (!event.safe) scene.named.add(name);
    }
  } else if (event.type === 'fault') {
    const link = linkOf(scene, event.link);
    link.faults = event.state === 'on' ? [...link.faults, event.text] : [];
  }
}

function addLine(scene: Scene, event: JournalEvent, timeMs: number): void {
  if (event.type === 'line') scene.drawing = event.drawing;
  if (event.type === 'wayside') scene.states.set(`${event.element} ${event.name}`, event.state);
  if (event.type === 'cab') scene.cabs.set(event.train, event);
  if (event.type !== 'train') return;
  // A sample has a target only when that is new.
  const target = event.target ?? scene.trains.get(event.name)?.target;
  if (event.hasLeft) scene.trains.delete(event.name);
  else scene.trains.set(event.name, { ...event, timeMs, target });
}

function addProgress(scene: Scene, event: JournalEvent): void {
  switch (event.type) {
    case 'scenario': {
      const { baseMs, timeMs, attempts, stalls } = scene;
      return void Object.assign(scene, emptyScene(), { baseMs, timeMs, stalls, attempts: attempts + 1 });
    }
    case 'step':
      return void (scene.steps[(scene.step = event.step)] = { isDone: false, findings: [] });
    case 'step-end':
      if (scene.steps[event.step]) scene.steps[event.step]!.isDone = true;
      return void (scene.step = undefined);
    case 'check': {
      const { check } = event;
      const conditions =
        'conditions' in check ? check.conditions : 'condition' in check ? [check.condition] : [];
      for (const { signal } of conditions) scene.named.add(signal);
      return void (event.role !== 'trial' && scene.checks.set(event.id, scene.step));
    }
    case 'outcome':
      if (scene.checks.has(event.id)) note(scene, scene.checks.get(event.id), event.outcome);
      return void scene.checks.delete(event.id);
    case 'problem':
      return event.ofRun ? undefined : note(scene, scene.step, event);
    case 'lateness':
      return void (scene.lateness = event.counts);
    case 'stall':
      scene.stalls = {
        count: scene.stalls.count + 1,
        longestMs: Math.max(scene.stalls.longestMs, event.durationMs),
      };
      return;
    case 'scenario-end':
      return void (scene.hasEnded = true);
  }
}

export function addToScene(scene: Scene, event: JournalEvent): void {
  if (event.type === 'part') scene.baseMs = scene.timeMs;
  const timeMs = scene.baseMs + event.t;
  scene.timeMs = Math.max(scene.timeMs, timeMs);
  addTraffic(scene, event, timeMs);
  if (event.type === 'frame' || event.type === 'look') return;
  addLine(scene, event, timeMs);
  addProgress(scene, event);
}
