// Turns the state of the bench into what one page shows.
import type { RunEvent } from '../../rig/core/journal/journal.js';
import { Lateness } from '../../rig/core/time/lateness.js';
import { namesTrain } from '../../rig/core/journal/line-events.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import { worst } from '../../rig/core/journal/verdict.js';
import { meaningOf } from './frame-meaning.js';
import { lineViews } from './line-views.js';
import type { Finding, Scene } from './scene.js';
import type { Chapter, Timeline } from './timeline.js';
import type { FrameView, Health, ScenarioView, TraceView, View } from './view.js';

const MOST_FRAMES = 40;
const MOST_TEXT = 400;
const USUAL_TRACES = 6;
const SILENT_MS = 1000;

/** What one page has chosen to see. */
export interface Choice {
  train?: string;
  signals?: string[];
  filter?: string;
  windowS?: number;
}

export const NO_SCENE = {
  ...{ transport: null, scenario: null, diagram: null, line: null, cab: null, traces: null, health: null },
  ...{ marks: [], signals: [], frames: [] },
} satisfies Partial<View>;

function stateOf(findings: Finding[], isDone: boolean, scene: Scene): ScenarioView['steps'][number]['state'] {
  const verdicts = findings.map(({ verdict }) => verdict);
  const verdict = worst(verdicts.filter((one) => one !== 'done' && one !== 'stopped'));
  if (verdict !== 'pass' && verdict !== 'not-applicable') return verdict;
  if (!isDone) return scene.hasEnded ? 'not-run' : 'running';
  return verdict === 'pass' ? verdict : verdicts.includes('stopped') ? 'stopped' : 'done';
}

/** `trouble` has happened by now, though the rig may judge it only later. */
function scenarioOf(
  { chapters, steps: done }: Timeline,
  scene: Scene,
  trouble: Chapter['trouble'],
): ScenarioView | null {
  const mark = scene.attempts - 1;
  const chapter = chapters[mark];
  if (!chapter) return null;
  const noted = [...scene.steps, scene].flatMap((one) => one?.findings ?? []);
  const isToCome = trouble && !noted.some(({ message }) => message.startsWith(trouble.message));
  const findingsIn = (index: number | undefined): Finding[] => [
    ...((index === undefined ? scene : scene.steps[index])?.findings ?? []),
    ...(isToCome && trouble.step === index ? [trouble] : []),
    ...(scene.prompt && scene.step === index
      ? [{ verdict: 'done' as const, message: `The operator is asked: ${scene.prompt}` }]
      : []),
  ];
  const notesIn = (index?: number): string[] => findingsIn(index).map(({ message }) => message);
  const steps = (done ?? chapter.plan.steps).map((text, index): ScenarioView['steps'][number] => {
    const [step, findings] = [scene.steps[index], findingsIn(index)];
    if (!step && findings.length === 0)
      return { text, state: scene.hasEnded ? 'not-run' : 'waiting', notes: [] };
    return { text, state: stateOf(findings, step?.isDone ?? false, scene), notes: notesIn(index) };
  });
  const verdict = scene.hasEnded && !done ? chapter.verdict : undefined;
  return { title: done ? chapter.plan.name : chapter.title, mark, verdict, steps, notes: notesIn() };
}

function tracesOf(
  { units }: RunEvent,
  { traces, named }: Scene,
  toMs: number,
  choice: Choice,
): View['traces'] {
  const fromMs = toMs - 1000 * (choice.windowS ?? 10);
  const isInput = (name: string): boolean => traces.get(name)?.seenMs !== undefined;
  // The signals that the steps are about, and some inputs if those are few.
  const outputs = [...named].filter((name) => !isInput(name)).slice(-USUAL_TRACES / 2);
  const inputs = new Set([...[...named].reverse(), ...traces.keys()].filter(isInput));
  const usual = [...outputs, ...[...inputs].slice(0, USUAL_TRACES - outputs.length).sort()];
  const chosen = choice.signals?.filter((name) => traces.has(name)) ?? [];
  const lanes = (chosen.length > 0 ? chosen : usual).map((name): TraceView => {
    const { points = [], seenMs } = traces.get(name) ?? {};
    const shown = points.slice(
      Math.max(
        0,
        points.findLastIndex(([timeMs]) => timeMs <= fromMs),
      ),
    );
    const isStale = seenMs !== undefined && toMs - seenMs > SILENT_MS;
    return {
      name,
      unit: units[name] ?? '',
      isOutput: seenMs === undefined && points.length > 0,
      points: isStale ? [...shown, [seenMs, null]] : shown,
    };
  });
  return lanes.length > 0 ? { fromMs, toMs, lanes } : null;
}

/** Newest first. Every word of the filter must be in the frame's link, direction, bytes or meaning. */
function framesOf(run: RunEvent, { links }: Scene, filter = ''): FrameView[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const all = [...links]
    .flatMap(([link, { frames, writes }]) =>
      [...new Set([...writes, ...frames])].map((frame) => ({ link, frame, isWrite: writes.includes(frame) })),
    )
    .reverse()
    .sort((a, b) => b.frame.timeMs - a.frame.timeMs);
  const shown: FrameView[] = [];
  for (const { link, frame, isWrite } of all) {
    const { timeMs, direction, hex } = frame;
    const meaning = meaningOf(
      frame,
      run.links.find(({ name }) => name === link),
      run.units,
    );
    const text = `${link} ${direction} ${hex} ${meaning} ${isWrite ? 'write' : ''}`.toLowerCase();
    if (!words.every((word) => text.includes(word))) continue;
    const view = {
      timeMs,
      link,
      direction,
      hex: hex.slice(0, MOST_TEXT),
      meaning: meaning.slice(0, MOST_TEXT),
    };
    if (shown.push(view) === MOST_FRAMES) break;
  }
  return shown;
}

function healthOf(run: RunEvent, scene: Scene, timeMs: number): Health {
  const links = [...scene.links].map(([name, { counts, heardMs, faults }]) => {
    const silentMs = timeMs - (heardMs ?? Infinity);
    const trouble =
      faults.join('; ') ||
      (silentMs > SILENT_MS && `silent for ${formatDuration(1000 * Math.floor(silentMs / 1000))}`);
    const state = !scene.isObserving
      ? 'idle'
      : trouble || (heardMs === undefined ? 'nothing heard' : 'heard');
    const type = run.links.find((link) => link.name === name)?.type ?? '';
    return {
      name,
      type,
      sent: counts.tx,
      heard: counts.rx,
      noise: counts.noise,
      state,
      isTroubled: state === trouble,
    };
  });
  if (run.time === 'virtual') return { links, lateness: 'Virtual time: the rig is never late.' };
  const lateness = new Lateness();
  lateness.addAll(scene.lateness ?? {});
  const { count, longestMs } = scene.stalls;
  const late = `In the last second the rig was at most ${lateness.boundMs(0.5)} ms late for half of its actions, and ${lateness.boundMs(1)} ms for all.`;
  const stalls = `Stalls: ${count}${count > 0 ? `, the longest ${Math.ceil(longestMs)} ms` : ''}.`;
  return { links, lateness: lateness.count > 0 ? `${late} ${stalls}` : stalls };
}

export function sceneViews(timeline: Timeline, scene: Scene, atMs: number, choice: Choice): Partial<View> {
  const { run } = timeline.results!;
  // Nothing moves once its scenario has ended.
  const timeMs = scene.hasEnded ? scene.timeMs : atMs;
  const { trouble: known } = timeline.chapters[scene.attempts - 1] ?? {};
  const trouble = known && atMs >= known.timeMs ? known : undefined;
  const concerned = trouble && [...scene.trains.keys()].find((name) => namesTrain(trouble.message, name));
  return {
    marks: timeline.marks,
    scenario: scenarioOf(timeline, scene, trouble),
    ...lineViews(scene, timeMs, choice.train ?? concerned),
    signals: [...scene.traces.keys()].sort(),
    traces: tracesOf(run, scene, timeMs, choice),
    frames: framesOf(run, scene, choice.filter),
    health: healthOf(run, scene, timeMs),
  };
}
