// The rig as a Modbus slave, against a master that a test plays byte by byte.
import { expect, test } from 'vitest';
import { RTU } from '../../rig/protocols/modbus/frames.js';
import { against, AT } from '../../tests/support/stand-in.js';

const PROFILE = `links:
  io: { type: modbus-tcp, role: server, ${AT}, poll: 100 ms }
devices:
  K1:
    link: io
    signals:
      drive: { direction: to-device, holding-register: 5, type: boolean, safe: false }
      contact: { direction: from-device, holding-register: 0, type: boolean }
      wide: { direction: from-device, holding-register: 2, type: uint32 }`;

const READ = [3, 0, 5, 0, 1];

/** In each cycle it makes the requests that `ask` gives. `drive` is what it last read. */
function plc(ask) {
  const state = { drive: 0, sinceMs: 0, replies: [] };
  state.io = ({ clock, send, every }) => {
    every(100, () => {
      for (const pdu of ask(state, clock.now())) send([0, 1, 0, 0, 0, pdu.length + 1, 255, ...pdu]);
    });
    return (frame) => {
      state.replies.push(frame.subarray(7).toString('hex'));
      if ([3, 23].includes(frame[7]) && frame[10] !== state.drive)
        [state.drive, state.sinceMs] = [frame[10], clock.now()];
    };
  };
  return state;
}

const afterMs =
  (delayMs) =>
  ({ drive, sinceMs }, nowMs) => [READ, [6, 0, 0, 0, drive && nowMs - sinceMs > delayMs]];
const within = (limit) => async (rig) => {
  await rig.wait('30 ms');
  await rig.set('K1.drive', true);
  await rig.becomes('K1.contact', true, limit);
};

test('a stimulus counts from when the master reads it', async () => {
  const master = plc(afterMs(250));
  const { finding, events } = await against(PROFILE, master, within('310 ms'));
  expect(finding).toBe('pass');
  const { fromMs, toMs } = events.find(({ type, safe }) => type === 'stimulus' && !safe);
  expect([Math.round(fromMs) % 100, Math.round(toMs - fromMs)]).toEqual([0, 0]);
  expect(master.drive).toBe(0);
  expect((await against(PROFILE, plc(afterMs(250)), within('190 ms'))).finding).toMatch(/^fail/);
});

test('function 23 writes and reads in one request', async () => {
  const master = plc(({ drive }) => [[23, 0, 5, 0, 1, 0, 0, 0, 1, 2, 0, drive]]);
  expect((await against(PROFILE, master, within('200 ms'))).finding).toBe('pass');
});

test.for([
  ['never asks', () => [], /^error.*no master has asked/],
  ['never reads an output', () => [[6, 0, 0, 0, 0]], /^error.*did not read holding-register 5/],
  [
    'stops reading',
    (_, nowMs) => (nowMs < 150 ? [READ] : []).concat([[6, 0, 0, 0, 0]]),
    /^error.*did not read/,
  ],
  ['stops writing', (_, nowMs) => [READ].concat(nowMs < 450 ? [[6, 0, 0, 0, 0]] : []), /^inconclusive/],
])('a master that %s does not pass', async ([, ask, finding]) => {
  const result = await against(PROFILE, plc(ask), async (rig) => {
    await rig.set('K1.drive', true);
    await rig.stays('K1.contact', false, '1 s');
  });
  expect(result.finding).toMatch(finding);
});

test('half of a wide value is no sample, and a malformed request gets its exception', async () => {
  const master = plc(() => [
    READ,
    [6, 0, 2, 0, 0],
    [6, 0, 3, 0, 7],
    [8, 0, 0, 0, 0],
    [3, 255, 255, 0, 2],
    [5, 0, 0, 0, 1],
  ]);
  expect((await against(PROFILE, master, (rig) => rig.is('K1.wide', 7))).finding).toMatch(/^inconclusive/);
  expect(master.replies).toEqual(expect.arrayContaining(['8801', '8302', '8503']));
});

test.for([1, 64])("another slave's data are no request to the rig, read %d bytes at a time", async (size) => {
  const frame = (...bytes) => RTU.wrap(Buffer.from(bytes), 0);
  const write = (value) => frame(1, 5, 0, 1, value, 0);
  const cycle = Buffer.concat([frame(2, 3, 0, 0, 0, 4), frame(2, 3, 8, ...write(0xff)), write(0)]);
  const io = ({ send, every }) =>
    void every(50, () => {
      for (let at = 0; at < cycle.length; at += size) send(cycle.subarray(at, at + size));
    });
  const profile = `links: { io: { type: modbus-rtu, role: server, path: /dev/null, poll: 50 ms } }
devices: { K1: { link: io, signals: { contact: { direction: from-device, coil: 1 } } } }`;
  const { finding } = await against(profile, { io }, (rig) => rig.stays('K1.contact', false, '1 s'));
  expect(finding).toBe('pass');
});
