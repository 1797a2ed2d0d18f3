import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { judge } from '../../rig/core/checks/judge.js';
import { SampleReader } from '../../rig/core/journal/journal.js';
import { Results } from '../../rig/core/journal/results.js';
import { folderWith, journalOf } from '../../tests/support/bench.js';
import { writeLongJournal } from '../../tests/support/long-journal.js';
import { histogram } from './histogram.js';
import { LineCharts } from './line-charts.js';
import { GAP_INK } from './long-lanes.js';
import { drawPlot, Plots } from './plot.js';
import { INK, scaleOf, VERDICT_INK } from './svg.js';
import { timingDiagram } from './timing-diagram.js';
import { Traces } from './traces.js';

const noiseFrom = (seed) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const seeds = fc.integer({ min: 1, max: 1e9 });
const shares = fc.integer({ min: 1, max: 999 }).map((permille) => permille / 1000);
const sample = (t, values) => ({ t, type: 'look', source: 'io', fromMs: t, values });
const proofOf = (signal, rest, outcome) => ({
  role: 'proof',
  check: { kind: 'is', condition: { signal }, ...rest },
  outcome,
});

function diagramOf(traces, endMs, proofs) {
  const svg = timingDiagram({ startMs: 0, endMs, steps: [], checks: new Map(proofs.entries()) }, traces, {});
  return { svg, x: scaleOf(-0.0204 * endMs, 1.02 * endMs) };
}

function expectThinned(svg) {
  expect(Buffer.byteLength(svg)).toBeLessThan(300_000);
  expect(svg).toMatch(/is thinned.*safeside export/);
}

/** The corners of each path of a colour. */
function pathsOf(svg, stroke) {
  const paths = [...svg.matchAll(/<path d="([^"]*)"[^>]*>/g)].filter(([all]) =>
    all.includes(`stroke="${stroke}"`),
  );
  return paths.map(([, d]) => {
    let [x, y] = [0, 0];
    return [...d.matchAll(/([a-zA-Z])([-\d.]+) ?([-\d.]*)/g)].map(([, command, a, b]) => {
      const moves = {
        M: [+a, +b],
        L: [+a, +b],
        H: [+a, y],
        m: [x + +a, y + +b],
        h: [x + +a, y],
        v: [x, y + +a],
      };
      return ([x, y] = moves[command]);
    });
  });
}

/** Where a path is highest. */
function peaksOf(corners) {
  const top = corners.reduce((least, [, y]) => (y > 0 ? Math.min(least, y) : least), Infinity);
  return corners.filter(([, y]) => y === top).map(([x]) => x);
}

function expectAt(places, wanted, pixels = 2) {
  expect(places.length).toBeGreaterThan(0);
  for (const place of places) expect(Math.abs(place - wanted)).toBeLessThanOrEqual(pixels);
}

test('one glitch, spike, odd name and blind gap among noisy samples are each drawn in their place', async () => {
  const property = fc.property(
    seeds,
    fc.integer({ min: 15_000, max: 60_000 }),
    fc.tuple(shares, shares, shares, shares),
    (seed, count, places) => {
      const [noise, traces] = [noiseFrom(seed), new Traces()];
      const [glitch, spike, odd, gap] = places.map((share) => Math.round(share * count));
      const timeOf = (at) => 100 * at + (at >= gap ? 600 : 0);
      for (let at = 0; at <= count; at++) {
        const mode = at === odd ? 'odd' : `mode ${Math.floor(12 * noise())}`;
        traces.add(sample(timeOf(at), { flag: at === glitch, amount: at === spike ? 3 : noise(), mode }));
      }
      const { svg, x } = diagramOf(
        traces,
        timeOf(count),
        ['flag', 'amount', 'mode'].map((name) => proofOf(name)),
      );
      expect(traces.isThinned).toBe(true);
      expectThinned(svg);
      const [flag, amount] = pathsOf(svg, INK.trace);
      expectAt(peaksOf(flag), x(timeOf(glitch)));
      expectAt(peaksOf(amount), x(timeOf(spike)));
      expectAt(
        [...svg.matchAll(/<circle cx="([\d.]+)"/g)].map(([, at]) => +at),
        x(timeOf(odd)),
      );
      expect(svg).toContain('>odd<');
      const gaps = pathsOf(svg, GAP_INK);
      expect(gaps).toHaveLength(3);
      expectAt(
        gaps.flatMap((corners) => corners.slice(1).map(([at]) => at)),
        x(timeOf(gap)),
        3,
      );
    },
  );
  await fc.assert(property, { numRuns: 5 });
});

test('a signal that was thinned to few columns is not drawn as steady between them', () => {
  const traces = new Traces();
  for (let at = 0; at <= 2000; at++) traces.add(sample(10 * at, { flag: at % 2 === 0 }));
  traces.inputs.get('flag').thin(4);
  expect(traces.inputs.get('flag').items.length).toBeLessThan(30);
  const { svg } = diagramOf(traces, 20_000, [proofOf('flag')]);
  expect(new Set(peaksOf(pathsOf(svg, INK.trace)[0])).size).toBeGreaterThan(600);
});

test('a short run keeps every change, and does not say that it is thinned', async () => {
  await fc.assert(
    fc.property(fc.array(fc.nat(9), { minLength: 2, maxLength: 300 }), (values) => {
      const traces = new Traces();
      values.forEach((amount, at) => traces.add(sample(10 * at, { amount })));
      const changes = values.filter((value, at) => value !== values[at - 1]);
      expect(traces.inputs.get('amount').items.map(({ value }) => value)).toEqual(changes);
      expect(traces.isThinned).toBe(false);
      expect(diagramOf(traces, 10 * values.length, [proofOf('amount')]).svg).not.toContain('thinned');
    }),
    { numRuns: 20 },
  );
});

test('many signals, faults and checks stay within bounds, and the one failure is still shown', () => {
  const [noise, traces, proofs] = [noiseFrom(7), new Traces(), []];
  const names = Array.from({ length: 200 }, (_, at) => `s${at}`);
  for (let at = 0; at < 4000; at++) {
    const t = 100 * at;
    traces.add(
      sample(t, Object.fromEntries(names.map((name) => [name, name === 's0' && at === 1234 ? 9 : noise()]))),
    );
    for (const state of ['on', 'off', 'on', 'off'])
      traces.add({ t, type: 'fault', link: `l${at % 30}`, text: 'loss', state });
    const outcome = {
      verdict: at === 3001 ? 'fail' : 'pass',
      message: 'Why.',
      measurements: [],
      seenMs: [t, t + 5],
    };
    proofs.push(
      proofOf(names[at % 50], { kind: 'becomes', origin: { fromMs: t }, limitsMs: [0, 50] }, outcome),
    );
  }
  expect([...traces.inputs.values()].reduce((sum, { items }) => sum + items.length, 0)).toBeLessThan(300_000);
  expect(traces.faults.spans.length).toBeLessThan(8000);
  const { svg, x } = diagramOf(traces, 400_000, proofs);
  expectThinned(svg);
  expectAt(peaksOf(pathsOf(svg, INK.trace)[0]), x(123_400));
  expectAt(
    pathsOf(svg, VERDICT_INK.fail).flatMap((corners) => corners.slice(1).map(([at]) => at)),
    x(300_100),
    3,
  );
});

function lineCharts() {
  const charts = new LineCharts();
  charts.add({ t: 0, type: 'line', drawing: { name: 'L', marks: [] } });
  const train = (name, t, runM, speedMps, target) =>
    charts.add({ t, type: 'train', name, runM, chainageM: runM, speedMps, mps2: 0, limitMps: 30, target });
  return { charts, train };
}

test("a train's one burst of speed and one emergency brake are drawn in their place", async () => {
  const count = 30_000;
  const property = fc.property(seeds, shares, shares, fc.boolean(), (seed, burst, brake, hasCab) => {
    const [noise, { charts, train }] = [noiseFrom(seed), lineCharts()];
    for (let at = 0; at <= count; at++) {
      train('A', 100 * at, at, at === Math.round(burst * count) ? 28 : 10 + noise(), {
        runM: at,
        speedMps: 0,
        mps2: 1,
      });
      const notch = at === Math.round(brake * count) ? 'emergency' : Math.floor(8 * noise());
      const cab = {
        runM: at,
        notch,
        isApproaching: noise() < 0.5,
        permittedMps: 20 + 5 * noise(),
        database: 'd',
      };
      if (hasCab) charts.add({ t: 100 * at, type: 'cab', train: 'A', ...cab });
    }
    const [[, byTime], [, svg]] = charts.draw();
    [byTime, svg].forEach(expectThinned);
    const x = (share) => 120 + (716 * share) / (hasCab ? 1.02 : 1);
    expectAt(peaksOf(pathsOf(svg, '#1d4ed8').at(-1)), x(burst));
    const brakes = [...svg.matchAll(/<rect x="([\d.]+)"[^>]*width="3"[^>]*><title>emergency/g)];
    if (hasCab)
      expectAt(
        brakes.map(([, at]) => +at + 1.5),
        x(brake),
      );
  });
  await fc.assert(property, {
    numRuns: 4,
    examples: [
      [1, 0.3, 0.6, true],
      [2, 0.7, 0.5, false],
    ],
  });
});

test('thousands of trains make a bounded chart', () => {
  const { charts, train } = lineCharts();
  for (let at = 0; at < 50_000; at++) train(`T${Math.floor(at / 10)}`, 1000 * at, 20 * (at % 10), 20);
  expectThinned(charts.draw()[0][1]);
});

test('a plot keeps its one stray point, and an attempt its first plots', () => {
  const noise = noiseFrom(3);
  const points = Array.from({ length: 50_001 }, (_, at) => [at, at === 12_500 ? 5 : noise()]);
  const plot = {
    title: 'P',
    x: 'x',
    y: 'y',
    series: [
      { name: 'a', points },
      { name: 'b', points, isMarked: true },
    ],
  };
  const svg = drawPlot(plot);
  expectThinned(svg);
  expectAt(peaksOf(pathsOf(svg, VERDICT_INK.pass)[1]), 120 + 706 / 4);
  expect(svg).toContain('<title>12500: 5</title>');

  const plots = new Plots();
  for (let at = 0; at < 80; at++)
    plots.add({ type: 'plot', ...plot, series: [{ name: 'a', points: [[0, 1]] }] });
  expect(plots.charts).toHaveLength(51);
  expect(plots.charts[50][1]).toContain('not drawn: 30');
});

test('a histogram shows one failure among very many tries', () => {
  const tries = [
    ...Array(200_000).fill({ verdict: 'pass', value: [10, 12] }),
    { verdict: 'fail', value: [90, 92] },
  ];
  expect(histogram({ name: 'n', limitsMs: [null, 50], tries })).toContain(
    `height="2" fill="${VERDICT_INK.fail}"`,
  );
});

test('the long journal is a passing run of the length asked for, whose outcomes can be judged again', () => {
  const folder = join(folderWith(), 'run');
  writeLongJournal(folder, 5000);
  const events = journalOf(folder);
  const [results, reader, samples, checks] = [new Results(events[0]), new SampleReader(), [], []];
  for (const event of events) {
    results.add(event);
    if (event.type === 'look') samples.push(reader.read(event));
    if (event.type === 'check') checks[event.id] = event.check;
    if (event.type === 'outcome') expect(event.outcome).toEqual(judge(checks[event.id], samples));
  }
  expect([events.length, checks.length, results.verdict]).toEqual([5000, 3, 'pass']);
});
