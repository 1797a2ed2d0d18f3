// Captures an instrument's waveform, and the figures that sum it up.
import { extremes, gridOf, thin } from '../reports/charts/thinning.js';
import type { Waveform } from '../rig/core/bench.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import type { Signal } from '../rig/core/signals/signal.js';

const CHART_COLUMNS = 720;

const meanOf = (points: Float64Array): number =>
  points.reduce((sum, point) => sum + point, 0) / points.length;
const least = (points: Float64Array): number => points.reduce((a, b) => Math.min(a, b), Infinity);
const most = (points: Float64Array): number => points.reduce((a, b) => Math.max(a, b), -Infinity);

const FIGURES = new Map<string, (points: Float64Array) => number>([
  ['minimum', least],
  ['maximum', most],
  ['mean', meanOf],
  ['RMS', (points) => Math.sqrt(meanOf(points.map((point) => point ** 2)))],
  ['peak-to-peak', (points) => most(points) - least(points)],
]);

/** The interval in which the figure lies, given the signal's accuracy. */
export function figureOf(name: string, { points }: Waveform, { accuracy = 0 }: Signal): [number, number] {
  const figure = FIGURES.get(name)?.(points);
  if (figure === undefined) throw new InputError(unknown('figure', name, FIGURES.keys()));
  const error = name === 'peak-to-peak' ? 2 * accuracy : accuracy;
  return [figure - error, figure + error];
}

/** Each column of the chart keeps its lowest and its highest point, so that no peak is lost. */
function thinned({ points, intervalMs }: Waveform): [number, number][] {
  const kept = thin([...points.keys()], gridOf(0, points.length, CHART_COLUMNS), (column) =>
    extremes(column, (at) => points[at]),
  );
  return kept.map((at) => [at * intervalMs, points[at]!]);
}

export async function capture(context: ScenarioContext, signal: Signal): Promise<Waveform> {
  const { name, unit, isWaveform } = signal;
  if (!isWaveform) throw new InputError(`"${name}" is no waveform.`);
  const waveform = await context.capture(signal);
  if (waveform.points.some(Number.isNaN)) context.doubt(`The waveform ${name} has a point with no value.`);
  const series = [{ name, points: thinned(waveform) }];
  context.simulation.record({ type: 'plot', title: name, x: 'Time (ms)', y: unit ?? 'Value', series });
  return waveform;
}
