// Draws two sides of a comparison.
import { counted } from '../../rig/core/phrases.js';
import type { Compared, Difference } from '../../rig/core/compare/result.js';
import {
  cut,
  isKnown,
  lengthMs,
  overlapOf,
  SIDES,
  spanOf,
  stretchesOf,
  traceOf,
  type Span,
  type Trace,
} from '../../rig/core/compare/trace.js';
import { lane, LANE_HEIGHT } from '../charts/lanes.js';
import { element } from '../markup.js';
import { small, xAxis } from '../charts/plotting.js';
import {
  band,
  INK,
  label,
  LEFT,
  line,
  picture,
  RIGHT,
  scaleOf,
  shorten,
  VERDICT_INK,
  type Scale,
} from '../charts/svg.js';
import type { Stretch } from '../charts/traces.js';
import { AGREEMENT_WORDS, partText, timeText, worstFirst } from './wording.js';

const TOP = 68;
const NAME_HEIGHT = 16;
const ROW_HEIGHT = NAME_HEIGHT + 2 * LANE_HEIGHT;
const STROKES = { a: VERDICT_INK.pass, b: INK.trace };
/** In the order of drawing, so that nothing hides an unexplained difference. */
const FILLS = {
  'not compared': '#d1d5db',
  explained: INK.window,
  inconclusive: '#fde68a',
  unexplained: '#fca5a5',
};

function knownIn(trace: Trace | undefined, view: Span): Stretch[] {
  const span = trace && overlapOf(trace, view);
  if (!span || span.fromMs > span.toMs) return [];
  return stretchesOf(cut(trace, span)).filter((stretch): stretch is Stretch => isKnown(stretch.value));
}

/** A day has more differences than there are pixels, so those that touch are drawn as one. */
function bands(spans: Span[], view: Span, x: Scale, top: number, fill: string): string[] {
  const joined: [number, number][] = [];
  for (const { fromMs, toMs } of spans.toSorted((a, b) => a.fromMs - b.fromMs)) {
    if (toMs < view.fromMs || fromMs > view.toMs) continue;
    const last = joined.at(-1);
    if (last && x(fromMs) <= last[1] + 1) last[1] = Math.max(last[1], x(toMs));
    else joined.push([x(fromMs), x(toMs)]);
  }
  return joined.map(([from, to]) => band(from, to, top, 2 * LANE_HEIGHT, fill));
}

function row({ result, ...sides }: Compared, name: string, view: Span, top: number): string[] {
  const x = scaleOf(view.fromMs, view.toMs);
  const traces = SIDES.map((side) => traceOf(sides[side], name));
  const known = traces.map((trace) => knownIn(trace, view));
  const isLeftOut = result.leftOut.some((signal) => signal.name === name);
  const shaded = (status: string): Span[] => {
    if (status !== 'not compared')
      return result.differences.filter((one) => one.signal === name && one.status === status);
    return isLeftOut ? [view] : result.gaps.filter(({ signal }) => signal === name);
  };
  return [
    line(8, top, RIGHT, top, INK.grid),
    label(8, top + 13, shorten(name, 100), { 'font-weight': 'bold' }),
    ...Object.entries(FILLS).flatMap(([status, fill]) =>
      bands(shaded(status), view, x, top + NAME_HEIGHT, fill),
    ),
    ...SIDES.flatMap((side, index) =>
      lane(
        `${side.toUpperCase()}${traces[index] ? '' : ' (absent)'}`,
        known[index]!,
        traces[index]?.unit ?? '',
        top + NAME_HEIGHT + index * LANE_HEIGHT,
        x,
        STROKES[side],
        known.flat(),
      ),
    ),
  ];
}

function chart(compared: Compared, names: string[], view: Span, title: string, footer = ''): string {
  const bottom = TOP + names.length * ROW_HEIGHT;
  const isClock = Math.max(-view.fromMs, view.toMs) >= 600_000;
  // Ticks are round in the unit that suits the span.
  const unitMs = [3_600_000, 60_000].find((sizeMs) => lengthMs(view) >= 5 * sizeMs) ?? 1;
  const ticks: [number, number] = [view.fromMs / unitMs, view.toMs / unitMs];
  return picture(bottom + (footer ? 42 : 24), title, [
    label(8, 18, shorten(title, 120), { 'font-weight': 'bold' }),
    ...SIDES.map((side, index) =>
      label(8, 38 + 16 * index, `${side.toUpperCase()}: ${shorten(compared[side].name, 56)}`, {
        fill: STROKES[side],
      }),
    ),
    ...Object.entries(FILLS).flatMap(([status, fill], index) => [
      element('rect', { x: LEFT + 235 + 102 * index, y: 44, width: 12, height: 12, fill }),
      label(LEFT + 251 + 102 * index, 54, status, { 'font-size': 11 }),
    ]),
    ...xAxis(scaleOf(...ticks), ticks, TOP, bottom, (tick) => timeText(tick * unitMs, isClock)),
    ...names.flatMap((name, index) => row(compared, name, view, TOP + index * ROW_HEIGHT)),
    label(8, bottom + 34, footer, small),
  ]);
}

/** The whole time, with the signals that have the worst differences first. */
export function overview(compared: Compared, mostSignals: number): string {
  const { a, b, result } = compared;
  const names = new Set([
    ...worstFirst(result.differences).map(({ signal }) => signal),
    ...result.signals.toSorted((x, y) => Math.sign(y.edges) - Math.sign(x.edges)).map(({ name }) => name),
    ...result.leftOut.filter(({ why }) => why !== 'ignored').map(({ name }) => name),
  ]);
  const { fromMs, toMs } = spanOf([...Object.values(a.traces), ...Object.values(b.traces)]);
  // An edge at the very end would be lost in the frame.
  const view = { fromMs, toMs: toMs + Math.max(1, (toMs - fromMs) / 100) };
  const footer =
    names.size > mostSignals ? `Not drawn: ${counted(names.size - mostSignals, 'more signal')}.` : '';
  const title = `Verdict: ${AGREEMENT_WORDS[result.verdict]}. ${result.message}`;
  return chart(compared, [...names].slice(0, mostSignals), view, title, footer);
}

function closeUp(compared: Compared, difference: Difference): string {
  const { signal, status, part } = difference;
  const marginMs = Math.max(20, lengthMs(part));
  const element = signal.replace(/[^.]*$/, '');
  const guards = compared.result.leftOut.filter(
    ({ name, why }) => why === 'guard' && name.startsWith(element),
  );
  return chart(
    compared,
    [signal, ...guards.slice(0, 2).map(({ name }) => name)],
    { fromMs: part.fromMs - marginMs, toMs: part.toMs + marginMs },
    `${signal} at ${timeText(part.fromMs)}, ${status}: ${partText({ ...difference, ...part }, compared.a.traces[signal]!.unit)}`,
  );
}

/** Of the first differences that no rule explains. */
export function closeUps(compared: Compared, most: number): string[] {
  return worstFirst(compared.result.differences)
    .filter(({ status }) => status !== 'explained')
    .slice(0, most)
    .map((difference) => closeUp(compared, difference));
}
