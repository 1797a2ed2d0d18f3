import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { judgeOf } from '../../rig/core/checks/judge.js';

const TICK_MS = 10;
const BLIND_TICKS = 70;
/** Where each oddity lies, as a share of the scenario. */
export const ODDITIES = { glitch: 0.2, spike: 0.4, name: 0.6, gap: 0.8 };

const STEPS = ['the relay is watched', 'it is worked for a long time', 'it is still sound'];
const RUN = {
  t: 0,
  type: 'run',
  format: 1,
  tool: 'safeside long-journal',
  profile: 'long',
  time: 'virtual',
  seed: 1,
  devices: [{ name: 'K1', emulated: true, parameters: {} }],
  links: [{ name: 'bus', type: 'socketcan', address: 'in memory', latencyMs: 0, encoding: 'can' }],
  units: { 'K1.current': 'A' },
  scenarios: [
    {
      name: 'A soak',
      feature: 'Endurance',
      file: 'long.feature',
      line: 2,
      tags: [],
      requirements: [],
      devices: [],
      steps: STEPS,
    },
  ],
  requirements: [],
};
const DRAWING = { name: 'Straight', tracks: [], joins: [], marks: [], zones: [], profile: [] };

const round = (value) => Math.round(value * 1000) / 1000;
const condition = (signal, test) => ({ signal, ...test, maxGapMs: 1000 });

/**
 * Writes a passing run of one scenario with exactly this many events, at least 2000. Among its noisy
 * looks are one glitch of `K1.contact`, one spike of `K1.current`, one odd `K1.mode` and one blind gap.
 */
export function writeLongJournal(folder, events) {
  if (!(events >= 2000)) throw new Error('A long journal has at least 2000 events.');
  mkdirSync(folder, { recursive: true });
  const record = { format: 1, started: '2025-01-01T00:00:00.000Z', node: process.version };
  writeFileSync(join(folder, 'run.json'), `${JSON.stringify(record)}\n`);
  const descriptor = openSync(join(folder, 'journal.jsonl'), 'wx');
  const judges = new Map();
  let [text, count, t, checks, seed] = ['', 0, 0, 0, 1];

  const write = (entry) => {
    count++;
    text += `${JSON.stringify({ t, ...entry })}\n`;
    if (text.length < 65536 && entry.type !== 'run-end') return;
    writeFileSync(descriptor, text);
    text = '';
  };
  const begin = (check) => {
    write({ type: 'check', id: checks, role: 'proof', check });
    judges.set(checks++, judgeOf(check));
  };
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const sample = (odd = {}) => {
    const current = round(1.2 + 0.1 * noise());
    const mode = noise() < 0.5 ? 'idle' : 'busy';
    const values = { 'K1.contact': true, 'K1.current': current, 'K1.mode': mode, ...odd };
    write({ type: 'look', source: 'bus', fromMs: t - 1, values });
    for (const [id, judge] of judges) {
      const outcome = judge.sample({ fromMs: t - 1, toMs: t, values });
      if (outcome && judges.delete(id)) write({ type: 'outcome', id, outcome });
    }
  };
  const frame = () => {
    const data = (count % 65536).toString(16).padStart(4, '0');
    write({ type: 'frame', link: 'bus', direction: count % 2 ? 'rx' : 'tx', hex: `0000012302000000${data}` });
  };
  const step = (index) => {
    if (index > 0) write({ type: 'step-end', step: index - 1 });
    if (index < STEPS.length) write({ type: 'step', step: index });
  };

  // A tick has a sample and a frame, and one in ten has a stimulus or a train as well.
  const ticks = Math.floor((events - 30) / 2.1);
  const tickOf = (oddity) => Math.round(ODDITIES[oddity] * ticks);
  const odd = new Map([
    [tickOf('glitch'), { 'K1.contact': false }],
    [tickOf('spike'), { 'K1.current': 2.5 }],
    [tickOf('name'), { 'K1.mode': 'self-test' }],
  ]);
  const gapTick = tickOf('gap');
  write(RUN);
  write({ type: 'scenario', scenario: 0 });
  step(0);
  write({ type: 'line', drawing: DRAWING });
  const current = condition('K1.current', { text: 'between 1 A and 3 A', range: [1, 3], unit: 'A' });
  begin({ kind: 'stays', condition: current, fromMs: 0, toMs: (ticks - 2) * TICK_MS });
  step(1);
  for (let tick = 1, runM = 0; tick <= ticks; tick++) {
    t = tick * TICK_MS;
    if (tick >= gapTick && tick < gapTick + BLIND_TICKS) frame();
    else sample(odd.get(tick));
    frame();
    if (tick % 20 === 0)
      write({ type: 'stimulus', values: { 'K1.drive': tick % 40 === 0 }, fromMs: t, toMs: t });
    if (tick % 20 !== 10) continue;
    const speedMps = round(15 - 10 * Math.cos((40 * tick) / ticks) + noise());
    runM = round(runM + (speedMps * 20 * TICK_MS) / 1000);
    write({ type: 'train', name: 'A', runM, chainageM: runM, speedMps, mps2: 0, limitMps: 30 });
  }
  step(2);
  begin({ kind: 'is', condition: condition('K1.contact', { text: 'true', equals: true }), fromMs: t });
  begin({
    kind: 'is',
    condition: condition('K1.mode', { text: 'not off', equals: 'off', not: true }),
    fromMs: t,
  });
  t += TICK_MS;
  sample();
  step(3);
  write({ type: 'teardown' });
  write({ type: 'stimulus', values: { 'K1.drive': false }, fromMs: t, toMs: t, safe: true });
  while (count < events - 2) frame();
  write({ type: 'scenario-end' });
  write({ type: 'run-end' });
  closeSync(descriptor);
}
