import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  feature,
  folderWith,
  freePort,
  journalOf,
  launch,
  ptyPair,
  run,
  start,
  until,
} from '../support/bench.js';
import { needs } from '../support/needs.js';
import { relayProfile, startPymodbus } from '../support/relay.js';

const RELAY = `Given "K1.contact" is false
When I set "K1.drive" to true
Then "K1.contact" becomes true within 5 s
And "K1.contact" stays true for 1 s
And "K1.current" is between 1.0 A and 1.5 A`;

const VALUES = `  M:
    link: io
    signals:
      closed: { direction: from-device, discrete-input: 1, invert: true }
      short: { direction: from-device, input-register: 1, type: int16 }
      long: { direction: from-device, input-register: 2, type: uint32 }
      swapped: { direction: from-device, input-register: 4, type: int32, word-order: little }
      single: { direction: from-device, input-register: 6, type: float32, word-order: little, byte-order: little }
      double: { direction: from-device, input-register: 8, type: float64 }
      huge: { direction: from-device, input-register: 12, type: uint64 }
      signed: { direction: from-device, input-register: 16, type: int64 }
      flag: { direction: from-device, input-register: 20, bit: 2 }
      mode: { direction: from-device, input-register: 20, bit: 4, bits: 2, values: { 0: idle, 2: fault } }
      heat: { direction: from-device, input-register: 21, scale: 0.1, offset: -40, unit: °C }
      other: { direction: from-device, holding-register: 0, unit-id: 2 }
      level: { direction: to-device, holding-register: 0, type: float32, unit: V, safe: 0 }
      nibble: { direction: to-device, holding-register: 3, bit: 4, bits: 4, safe: 0 }
      absent: { direction: from-device, input-register: 500 }
`;
const READS = `Then "M.closed" is false
And "M.short" is -1234
And "M.long" is 3000000000
And "M.swapped" is -70000
And "M.single" is 1.1
And "M.double" is -2.5e-7
And "M.huge" is 9223372036854775809
And "M.huge" is not 9223372036854775808
And "M.signed" is -5
And "M.flag" is true
And "M.mode" is fault
And "M.heat" is 25 °C
And "M.other" is 222
When I set "M.level" to 1500 mV
And I set "M.nibble" to 0xA
Then "M.closed" is false`;

test.for(['tcp', 'rtu', 'ascii', 'rtu-over-tcp'])(
  'pymodbus as the device, over %s',
  async (mode, context) => {
    needs(context, 'python3-pymodbus', 'python3-serial-asyncio', 'socat');
    const folder = folderWith({ 'features/test.feature': feature(RELAY, READS, 'Then "M.absent" is 0') });
    const [pty, port] = [await ptyPair(folder), await freePort()];
    const isSerial = !mode.endsWith('tcp');
    const device = await startPymodbus(mode, isSerial ? pty.device : port);
    const address = isSerial
      ? `path: ${pty.rig}, parity: none, data-bits: 8`
      : `host: 127.0.0.1, port: ${port}`;
    writeFileSync(
      join(folder, 'safeside.yaml'),
      relayProfile(`type: modbus-${mode}, ${address}, poll: 10 ms, max-gap: 1 s, timeout: 1 s`) + VALUES,
    );

    const { findings, summary, out } = await run(folder);
    expect(findings).toEqual([
      'pass',
      'pass',
      expect.stringMatching(/^error: .*M.absent.*exception 2 \(illegal data address\)/),
    ]);
    expect(summary).toMatchObject({ time: 'real', devices: [{ name: 'K1', emulated: false }, {}] });

    // The device timed its own delay.
    const [low, high] = summary.scenarios[0].measurements[0].value;
    const delayMs = Number(device.lines('delay')[0]);
    expect(low).toBeLessThanOrEqual(delayMs);
    expect(high).toBeGreaterThanOrEqual(delayMs - 0.5);

    // 1.5 is 0x3FC00000, and the register's other bits were 0xF00F.
    expect(device.lines('holding')).toContain(`${0x3fc0} 0 0 ${0xf0af}`);
    expect(device.lines('holding').at(-1)).toBe(`0 0 0 ${0xf00f}`);
    expect(device.lines('coils').at(-1)).toBe('0 0');
    // Registers 1 to 21 are read in one request.
    const bytesOf = (hex) => (mode === 'ascii' ? String(Buffer.from(hex, 'hex')).toLowerCase() : hex);
    expect(
      journalOf(out).some(
        ({ direction, hex }) => direction === 'tx' && bytesOf(hex).includes('010400010015'),
      ),
    ).toBe(true);
  },
);

test('mbpoll throws the points that `emulate` serves, over RTU and TCP', async (context) => {
  needs(context, 'mbpoll', 'socat');
  const [folder, port] = [folderWith(), await freePort()];
  const path = join(folder, 'tty');
  writeFileSync(
    join(folder, 'safeside.yaml'),
    `version: 1
links:
  own: { type: modbus-rtu, path: ${path} }
  io: { type: modbus-tcp, host: 127.0.0.1, port: ${port} }
devices:
  P1: { kind: point-machine, emulated: true, link: own, unit: 7, fixture: io }`,
  );
  const emulator = launch(folder, ['emulate']);
  await emulator.says('Ready');
  const poll = async (...args) => {
    const { stdout, stderr } = await start('mbpoll', ['-0', '-1', '-o', '5', ...args.map(String)]).done;
    return (
      /failed: (.*)/.exec(stderr)?.[1] ??
      [...stdout.matchAll(/^\[\d+\]:\s+(\d+)/gm)].map(([, value]) => Number(value))
    );
  };
  const rtu = (...args) => poll('-m', 'rtu', '-P', 'none', '-a', 7, ...args);
  const tcp = (...args) => poll('-m', 'tcp', '-p', port, ...args, '127.0.0.1');

  expect(await rtu('-t', 1, '-r', 0, '-c', 3, path)).toEqual([1, 0, 0]);
  expect(await tcp('-t', 3, '-r', 100, '-c', 4)).toEqual([0, 1500, 0, 1]);
  expect(await tcp('-t', 3, '-r', 104)).toBe('Illegal data address');
  await rtu('-t', 0, '-r', 1, path, 1, 0);
  let detection;
  for (let tries = 0; tries < 600 && detection?.[1] !== 1; tries++)
    detection = await rtu('-t', 1, '-r', 0, '-c', 3, path);
  expect(detection).toEqual([0, 1, 0]);
  expect(await tcp('-t', 3, '-r', 100, '-c', 4)).toEqual([1500, 0, 0, 1]);

  emulator.child.kill('SIGINT');
  await until(() => emulator.child.exitCode !== null);
  expect(emulator.child.exitCode).toBe(0);
});

test('`emulate` serves on a port that exists, as on a real adapter', async (context) => {
  needs(context, 'mbpoll', 'socat');
  const folder = folderWith();
  const { rig, device } = await ptyPair(folder);
  writeFileSync(
    join(folder, 'safeside.yaml'),
    `version: 1\nlinks: { own: { type: modbus-rtu, path: ${device} } }\ndevices: { P1: { kind: point-machine, emulated: true, link: own } }`,
  );
  await launch(folder, ['emulate']).says('Ready');
  const { stdout } = await start('mbpoll', [...'-0 -1 -o 5 -m rtu -P none -t 1 -r 0 -c 2'.split(' '), rig])
    .done;
  expect(stdout).toMatch(/\[0\]:\s+1\s+\[1\]:\s+0/);
});
