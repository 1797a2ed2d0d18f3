// The bench at one point of a journal. It is plain data, so that it can be copied as a place to go back to.
import { describePrompt, withSource } from '../../reports/wording.js';
import { conditionsOf } from '../../rig/core/checks/check.js';
import { isDerived, type JournalEvent } from '../../rig/core/journal/journal.js';
import type { CabSample, LineDrawing, Span, TrainSample } from '../../rig/core/journal/line-events.js';
import type { Values } from '../../rig/core/signals/signal.js';
import type { Verdict } from '../../rig/core/journal/verdict.js';
import type { Level, TraceView } from './view.js';

const FRAMES_KEPT = 100;
const WRITES_KEPT = 40;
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
  /** Those that set an output, which polls would soon push out of `frames`. */
  writes: Frame[];
}

export interface Finding {
  /** What the operator did, and a write that a fault stopped, are no verdicts. */
  verdict: Verdict | 'done' | 'stopped';
  message: string;
}

export interface Scene {
  /** Where the present part of a merged run begins. All times here count from the first. */
  baseMs: number;
  timeMs: number;
  /** How many attempts have begun. */
  attempts: number;
  hasEnded: boolean;
  /** From the first step or sample until the teardown. Only then does silence on a link mean anything. */
  isObserving: boolean;
  /** What the operator has been asked, and has not answered. */
  prompt?: string;
  step?: number;
  steps: { isDone: boolean; findings: Finding[] }[];
  findings: Finding[];
  /** The step of each check that is under way and counts. */
  checks: Map<number, { step?: number; simulated?: string }>;
  /** The signals that steps have set or checked. */
  named: Set<string>;
  sources: Map<string, Values>;
  traces: Map<string, Trace>;
  links: Map<string, LinkState>;
  /** The frame that the next sample came from, if no other event comes between. */
  heard?: Frame;
  lateness?: Record<string, number>;
  stalls: { count: number; longestMs: number };
  drawing?: LineDrawing;
  states: Map<string, string>;
  held: Map<string, Span[]>;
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
      isObserving: false,
      prompt: undefined,
      held: new Map(),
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
  entryOf(links, name, () => ({ counts: { tx: 0, rx: 0, noise: 0 }, faults: [], frames: [], writes: [] }));

/** Those that did not pass are never pushed out. */
function note(scene: Scene, step: number | undefined, { verdict, message }: Finding): void {
  const { findings } = scene.steps[step ?? -1] ?? scene;
  if (findings.push({ verdict, message }) <= NOTES_KEPT) return;
  findings.splice(
    findings.findIndex((finding) => finding.verdict === 'pass' || finding.verdict === 'done'),
    1,
  );
}

function addTraffic(scene: Scene, event: JournalEvent, timeMs: number): void {
  const { heard } = scene;
  if (event.type === 'message') return;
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
    if (scene.sources.size === 1 && scene.steps.length === 0) scene.isObserving = true;
    if (heard && !isDerived(event)) heard.values = heard.values ? { ...heard.values, ...values } : values;
    for (const name in values) {
      const trace = traceOf(scene, name);
      if (timeMs - (trace.seenMs ?? timeMs) > BLIND_MS) addPoint(trace, trace.seenMs!, null);
      addPoint(trace, (trace.seenMs = timeMs), values[name]!);
    }
  } else if (event.type === 'stimulus') {
    const fromMs = scene.baseMs + event.fromMs;
    const link = event.stopped ? undefined : scene.links.get(event.link ?? '');
    const carrier = link?.frames.find((frame) => frame.direction === 'tx' && frame.timeMs >= fromMs);
    if (carrier && !link!.writes.includes(carrier) && link!.writes.push(carrier) > WRITES_KEPT)
      link!.writes.shift();
    if (carrier) carrier.values = { ...carrier.values, ...event.values };
    if (event.stopped)
      note(scene, scene.step, { verdict: 'stopped', message: 'The fault on its link stopped this write.' });
    for (const [name, value] of Object.entries(event.values)) {
      addPoint(traceOf(scene, name), fromMs, event.stopped ? null : value);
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
  if (event.type === 'wayside' && event.held) scene.held.set(event.name, event.held);
  else if (event.type === 'wayside' && event.element === 'route') scene.held.delete(event.name);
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
    case 'prompt':
      return void (scene.prompt = event.prompt);
    case 'operator':
      scene.prompt = undefined;
      return note(scene, scene.step, { verdict: 'done', message: describePrompt(event) });
    case 'teardown':
      return void ([scene.isObserving, scene.step] = [false, undefined]);
    case 'step':
      scene.isObserving = true;
      return void (scene.steps[(scene.step = event.step)] = { isDone: false, findings: [] });
    case 'step-end':
      if (scene.steps[event.step]) scene.steps[event.step]!.isDone = true;
      return void (scene.step = undefined);
    case 'check': {
      for (const { signal } of conditionsOf(event.check)) scene.named.add(signal);
      const step = event.step ?? scene.step;
      if (step !== undefined) scene.steps[step] ??= { isDone: false, findings: [] };
      return void (
        event.role !== 'trial' && scene.checks.set(event.id, { step, simulated: event.simulated })
      );
    }
    case 'outcome': {
      const [check, { verdict, message }] = [scene.checks.get(event.id), event.outcome];
      if (check) note(scene, check.step, { verdict, message: withSource(message, check) });
      return void scene.checks.delete(event.id);
    }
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
      return void ([scene.hasEnded, scene.prompt] = [true, undefined]);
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
