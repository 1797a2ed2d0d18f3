// A device in a line must work however its outputs and inputs are spread over frames and links.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run } from '../support/bench.js';

const POINTS = {
  outputs: ['call-normal', 'call-reverse', 'lock', 'reset'],
  inputs: ['normal', 'reverse', 'failed'],
};
const each = (names, entry) => names.map((name, index) => `${name}: { ${entry(name, index)} }`).join(', ');

/** A telegram for each signal. The outputs that come first are the slowest. */
function telegramsOf(scheduleOf, linkOf = () => 'L') {
  const layout = (direction, schedule) => (name, index) =>
    `direction: ${direction}, ${schedule(index)} text: '${name}={v}', fields: [{ name: v, type: boolean }]`;
  const alive = 'alive: { direction: to-device, every: 50 ms, text: alive }';
  const link = (own) =>
    `type: udp, telegrams: { ${alive}, ${each(POINTS.outputs, layout('to-device', scheduleOf))}, ${
      own
        ? each(
            POINTS.inputs,
            layout('from-device', () => 'every: 20 ms,'),
          )
        : ''
    } }`;
  const signals = each(
    [...POINTS.outputs, ...POINTS.inputs],
    (name) => `link: ${linkOf(name)}, field: ${name}.v`,
  );
  return [`L: { ${link(true)} }, M: { ${link(false)} }`, signals];
}
const slowLock = (index) => `every: ${index === 2 ? 400 : 30} ms,`;

test.for([
  ['points', 'point-machine', 'CAN', 'L: { type: slcan, baud: 1000000 }', ''],
  ['points', 'point-machine', 'Modbus, the lock last', 'L: { type: modbus-tcp }', 'lock: { coil: 9 }'],
  ['points', 'point-machine', 'telegrams on change', ...telegramsOf(() => '')],
  ['points', 'point-machine', 'cyclic telegrams', ...telegramsOf(slowLock)],
  ['points', 'point-machine', 'two links', ...telegramsOf(slowLock, (name) => (name === 'lock' ? 'M' : 'L'))],
  ['track-circuit', 'track-circuit', 'RTU', 'L: { type: modbus-rtu }', ''],
  [
    'level-crossing',
    'level-crossing',
    'Modbus',
    'L: { type: modbus-tcp }',
    'close-a: { coil: 0 }, close-b: { coil: 5 }, passing-allowed: { discrete-input: 0 }, link-lost: { discrete-input: 5 }, state: { input-register: 0, values: { 0: open, 1: warning, 2: lowering, 3: closed, 4: raising, 5: failed } }',
  ],
])('the line suite for %s passes a %s on %s', async ([name, kind, , links, signals]) => {
  const profile = `version: 1\nlinks: { ${links} }\ndevices: { D: { kind: ${kind}, emulated: true, link: L, signals: { ${signals} } } }`;
  const { findings } = await run(
    folderWith({ 'safeside.yaml': profile }),
    join(ROOT, `features/line/${name}.feature`),
  );
  expect(new Set(findings)).toEqual(new Set(['pass']));
});
