// `safeside line`: checks, imports, draws and runs a line.
import { stringify } from 'yaml';
import { LineCharts } from '../reports/charts/line-charts.js';
import { linePlot } from '../reports/charts/line-plot.js';
import { printable } from '../reports/markup.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { drawingOf } from '../rig/line/drawing.js';
import { loadFile, loadLine, loadStock } from '../rig/line/load.js';
import { recorder } from '../rig/line/recorder.js';
import { fastestRun } from '../rig/line/running-time.js';
import { put, say, tell } from './output.js';

export function info(file: string, { json }: { json?: boolean }): number {
  const { line, notes } = loadLine(file);
  const sorts = [
    'tracks',
    'points',
    'signals',
    'blocks',
    'routes',
    'stations',
    'transponders',
    'crossings',
    'diamonds',
    'zones',
  ] as const;
  const lengthM = Math.round(1000 * line.tracks.reduce((sum, track) => sum + track.lengthM, 0)) / 1000;
  if (json)
    return put(
      `${JSON.stringify({ name: line.name, ...Object.fromEntries(sorts.map((sort) => [sort, line[sort].length])), lengthM, notes })}\n`,
      undefined,
    );

  const rows = sorts.map((sort) => {
    const names = line[sort].map(({ name }) => name);
    return `${String(names.length).padStart(6)} ${sort.padEnd(14)}${names.slice(0, 12).join(', ')}${names.length > 12 ? ', …' : ''}`.trimEnd();
  });
  say([`${line.name}: ${lengthM} m of track`, ...rows, ...notes]);
  return EXIT.pass;
}

export function convert(file: string, { out }: { out?: string }): number {
  const { document, notes } = loadFile(file);
  tell(notes);
  return put(
    notes.map((note) => `# ${printable(note).replaceAll('\n', ' ')}\n`).join('') +
      stringify(document, { lineWidth: 0 }),
    out,
  );
}

export function plot(file: string, { out }: { out?: string }): number {
  const { line, notes } = loadLine(file);
  tell(notes);
  return put(`${linePlot(drawingOf(line))}\n`, out);
}

export function run(options: {
  line: string;
  train: string;
  from?: string;
  to?: string;
  chart?: string;
  json?: boolean;
}): number {
  const [{ line, notes }, { stock, notes: more }] = [loadLine(options.line), loadStock(options.train)];
  const charts = new LineCharts();
  const result = fastestRun(line, stock, options, (railway) =>
    recorder(railway, { record: (entry, t = 0) => charts.add({ t, ...entry }) }),
  );
  if (options.chart !== undefined) put(`${charts.draw().at(-1)![1]}\n`, options.chart);
  if (options.json) return put(`${JSON.stringify({ ...result, notes: [...notes, ...more] })}\n`, undefined);
  tell([...notes, ...more]);
  say([
    `${stock.name} runs the ${result.distanceM} m from ${result.from} to ${result.to} in ${result.runningTimeS.toFixed(1)} s.`,
  ]);
  return EXIT.pass;
}
