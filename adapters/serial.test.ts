import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProfile } from '../hardware-profiles/profile.js';
import { sleep } from '../rig/core/time/clock.js';
import { memoryLinkPair } from '../rig/core/links/memory-link.js';
import { VirtualClock } from '../rig/core/time/virtual-clock.js';
import { folderWith } from '../tests/support/bench.js';
import { withoutEcho } from './echo.js';
import { pathOfSerialNumber, portsInSysfs } from './serial-ports.js';

test('a port is found by its USB serial number, without udevadm', () => {
  const root = folderWith({
    'usb/idVendor': '0403',
    'usb/serial': 'A50285BI\n',
    'usb/1.0/ttyUSB3/x': '',
    'uart/x': '',
    'tty/tty1/x': '',
  });
  for (const [name, device] of [
    ['ttyUSB3', 'usb/1.0/ttyUSB3'],
    ['ttyS0', 'uart'],
  ]) {
    mkdirSync(join(root, 'tty', name));
    symlinkSync(join(root, device), join(root, 'tty', name, 'device'));
  }
  const ports = portsInSysfs(join(root, 'tty'));
  expect(ports.map(({ path }) => path)).toEqual(['/dev/ttyS0', '/dev/ttyUSB3']);
  expect(pathOfSerialNumber('A50285BI', ports)).toBe('/dev/ttyUSB3');
  expect(() => pathOfSerialNumber('X', ports)).toThrow('Those plugged in have A50285BI');
  expect(() => pathOfSerialNumber('A50285BI', [...ports, ...ports])).toThrow('share');
});

test('an echo is dropped, even when the reply is the same bytes', async () => {
  const clock = new VirtualClock();
  const [near, far] = memoryLinkPair(clock, () => 1);
  const [link, heard] = [withoutEcho(near), []];
  link.listen({ data: (bytes) => heard.push(bytes.toString()), lost: () => {} });
  link.send(Buffer.from('abc'));
  for (const part of ['a', 'bcab', 'c']) far.send(Buffer.from(part));
  await sleep(clock, 10);
  expect(heard.join('')).toBe('abc');
});

// A pseudo-terminal has no modem lines, so the port is a stand-in with RTS looped to CTS.
test('modem lines are signals, and setting one never disturbs the other', async () => {
  const text = `version: 1
links: { port: { type: serial, path: /dev/none } }
devices: { D: { link: port, signals: { a: { modem: rts, safe: false }, b: { modem: dtr, invert: true, safe: true }, c: { modem: cts } } } }`;
  const { wiring } = (await loadProfile(join(folderWith({ 'p.yaml': text }), 'p.yaml'))).wired.get('port');
  const [clock, sets, samples] = [new VirtualClock(), [], []];
  const modem = { set: async (lines) => void sets.push(lines), get: async () => ({ cts: sets.at(-1).rts }) };
  const driver = wiring.driver({ name: 'port', modem }, clock);
  driver.activate(new Set(['D.c']), { look: (_, values) => samples.push(values['D.c']) });
  for (const values of [{ 'D.a': true }, { 'D.b': false }, { 'D.a': false }]) {
    await new Promise((resolve) => driver.write(values, 'stimulus', resolve));
    await sleep(clock, 10);
  }
  expect(sets).toEqual([
    { rts: true, dtr: false },
    { rts: true, dtr: true },
    { rts: false, dtr: true },
  ]);
  expect(samples).toEqual([true, true, false]);
  expect(wiring.drivesOnOpening).toBe(true);
});
