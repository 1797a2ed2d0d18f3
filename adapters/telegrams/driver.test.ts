import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProfile } from '../../hardware-profiles/profile.js';
import { sleep } from '../../rig/core/clock.js';
import { VirtualClock } from '../../rig/core/virtual-clock.js';
import { folderWith } from '../../tests/support/bench.js';

async function driverOf(telegrams, field) {
  const text = `version: 1\nlinks: { L: { type: udp, host: 127.0.0.1, port: 9, timeout: 100 ms, telegrams: ${telegrams} } }\ndevices: { D: { link: L, signals: { x: { field: ${field} } } } }`;
  const { wiring } = (await loadProfile(join(folderWith({ 'p.yaml': text }), 'p.yaml'))).wired.get('L');
  const [clock, looks] = [new VirtualClock(), []];
  const channel = { name: 'L', noises: 0, hits: 0, openings: 0, send: (_, onLeft) => onLeft?.() };
  wiring.driver(channel, clock).activate(new Set(['D.x']), {
    look: (_, values, fromMs) => looks.push({ value: values['D.x'], fromMs }),
  });
  return { clock, looks, hear: (frame) => channel.onFrame(frame, clock.now()) };
}

test.for([
  ['in turn', '0100 0201', [0, 0, 1]],
  ['after a gap in the counter', '0100 0400', [0, 'NaN', 0]],
  ['repeated', '0100 0100', [0]],
  ['with the same counter and another value', '0100 0101', [0, 0, 1]],
])('a telegram sent on change, %s', async ([, frames, seen]) => {
  const { looks, hear } = await driverOf(
    '{ t: { direction: from-device, fields: [{ bytes: 1, sequence: true }, { name: x, bytes: 1 }] } }',
    'x',
  );
  for (const frame of frames.split(' ')) hear(Buffer.from(frame, 'hex'));
  expect(looks.map(({ value }) => value)).toEqual(seen);
});

test('a word in place of a number is seen as unreadable, and chatter is not seen', async () => {
  const { looks, hear } = await driverOf(
    "{ t: { direction: from-device, every: 20 ms, text: 'V={x}' } }",
    'x',
  );
  for (const line of ['V=1', 'hello', 'V=OVER']) hear(Buffer.from(line));
  expect(looks.map(({ value }) => value)).toEqual([1, 'NaN']);
});

test('a reply after a time-out is as old as the first request that it may answer', async () => {
  const { clock, looks, hear } = await driverOf(
    "{ get: { direction: to-device, text: '?', every: 50 ms, reply: t }, t: { direction: from-device, text: 'V={x}' } }",
    'x',
  );
  for (const waitMs of [120, 5, 100]) {
    await sleep(clock, waitMs);
    hear(Buffer.from('V=1'));
  }
  expect(looks.map(({ fromMs }) => Math.round(fromMs))).toEqual([0, 0, 220]);
});
