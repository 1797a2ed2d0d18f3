// Draws signals against time.
import type { Level, TraceView, View } from '../view.js';
import { ask, kept } from './connection.js';
import { byId, clockText, label, path, say, setOptions, show } from './dom.js';

const LANE = 35;
const MOST_LANES = 12;

let shown: string[] = [];
let known: string[] = [];
const [adder, windowList] = [byId<HTMLInputElement>('signal'), byId<HTMLSelectElement>('window')];
windowList.value = String(kept.choice?.windowS ?? 10);
windowList.onchange = () => ask({ type: 'choose', windowS: Number(windowList.value) });
adder.onchange = () => {
  const name = adder.value.trim();
  const why =
    'The rig samples only the signals that a scenario uses, or in manual mode those of the devices that were taken. A name is written "device.signal".';
  say('untraced', known.includes(name) || name === '' ? '' : `"${name}" has no samples here. ${why}`);
  if (!known.includes(name)) return;
  ask({
    type: 'choose',
    signals: shown.includes(name)
      ? shown.filter((other) => other !== name)
      : [...shown, name].slice(-MOST_LANES),
  });
  adder.value = '';
};

/** From 0 at the bottom of its lane to 1 at the top. */
function levelsOf(values: Level[]): (value: Level) => number {
  const numbers = values.filter((value) => typeof value === 'number');
  if (numbers.length > 0) {
    const [low, high] = [Math.min(0, ...numbers), Math.max(...numbers)];
    return (value) => (typeof value === 'number' ? (value - low) / (high - low || 1) : 0);
  }
  const names = [...new Set(values)].sort();
  return (value) =>
    typeof value === 'boolean' ? Number(value) : names.indexOf(value) / (names.length - 1 || 1);
}

const valueText = ({ points, unit, isOutput }: TraceView): string => {
  if (isOutput && points.at(-1)?.[1] === null) return 'write stopped';
  const value = points.at(-1)?.[1] ?? null;
  return value === null
    ? 'not seen'
    : `${String(value).slice(0, 24)} ${typeof value === 'number' ? unit : ''}`.trim();
};

function lane(trace: TraceView, top: number, x: (timeMs: number) => number, width: number): SVGElement[] {
  const { name, points, isOutput } = trace;
  const level = levelsOf(points.flatMap(([, value]) => value ?? []));
  const d = points.map(([timeMs, value], index) => {
    if (value === null) return '';
    const isJoined = (points[index - 1]?.[1] ?? null) !== null;
    return `${isJoined ? 'L' : 'M'}${x(timeMs)} ${top + LANE - 4 - 15 * level(value)}H${points[index + 1] ? x(points[index + 1]![0]) : width}`;
  });
  return [
    path(`M0 ${top + LANE}h${width}`, 'grid'),
    label(0, top + 11, `${name}${isOutput ? ' (set by the rig)' : ''}`, 'faint'),
    label(width, top + 11, valueText(trace), 'end'),
    path(d.join(''), isOutput ? 'trace output' : 'trace'),
  ];
}

export function showTraces({ traces, signals }: View): void {
  show('traces', traces);
  const picture = byId<SVGElement>('lanes');
  const { fromMs = 0, toMs = 1, lanes = [] } = traces ?? {};
  [shown, known] = [lanes.map(({ name }) => name), signals];
  setOptions(byId('signal-names'), signals);
  const width = Math.max(100, picture.parentElement!.clientWidth - 18);
  const x = (timeMs: number): number =>
    Math.max(0, Math.round((10 * width * (timeMs - fromMs)) / (toMs - fromMs)) / 10);
  const bottom = LANE * lanes.length;
  const axis = [0, 0.5, 1].map((share) => {
    const timeMs = fromMs + share * (toMs - fromMs);
    return label(
      share * width,
      bottom + 12,
      timeMs < 0 ? '' : clockText(timeMs),
      `faint ${['', 'middle', 'end'][2 * share]}`,
    );
  });
  picture.setAttribute('width', String(width));
  picture.setAttribute('height', String(bottom + 16));
  picture.setAttribute('aria-label', lanes.map((one) => `${one.name} ${valueText(one)}`).join(', '));
  picture.replaceChildren(...lanes.flatMap((one, index) => lane(one, index * LANE, x, width)), ...axis);
}
