// Modbus as devices speak it. Each device fails without its key, and passes with it.
import { expect, test } from 'vitest';
import { ASCII } from '../../rig/protocols/modbus/frames.js';
import { against, AT, coilUnit } from '../../tests/support/stand-in.js';

const relay = (keys) => `links:
  io: { type: modbus-tcp, ${AT}, ${keys} }
devices:
  K1:
    link: io
    signals:
      drive: { direction: to-device, coil: 0, safe: false }
      other: { direction: to-device, coil: 1, safe: false }
      contact: { direction: from-device, discrete-input: 0 }
      back: { direction: from-device, discrete-input: 1 }`;

async function picksUp(rig) {
  await rig.setTogether({ 'K1.drive': true, 'K1.other': true });
  await rig.becomes('K1.contact', true, '400 ms');
  await rig.stays('K1.back', true, '1 s');
}

/** Each gives a unit that takes only single writes, as `coilUnit` does. */
const DEVICES = {
  'request-gap: 40 ms': (serve) => (tools) => {
    const hear = serve(tools);
    let repliedMs = -Infinity;
    return (frame) => tools.clock.now() - repliedMs > 30 && ((repliedMs = tools.clock.now()), hear(frame));
  },
  'connect-wait: 3 s': (serve) => (tools) => {
    const [hear, openedMs] = [serve(tools), tools.clock.now()];
    return (frame) => tools.clock.now() - openedMs > 2900 && hear(frame);
  },
};

test.for(Object.entries(DEVICES))('a device that needs "%s"', async ([key, device]) => {
  const tryWith = async (keys) =>
    (await against(relay(`max-bits: 1, ${keys}`), { io: device(coilUnit().serve) }, picksUp)).finding;
  expect(await tryWith('')).toMatch(/^(error|inconclusive)/);
  expect(await tryWith(key)).toBe('pass');
});

test('with max-bits 1 no request names two bits, even with write-multiple', async () => {
  const { finding, events } = await against(
    relay('max-bits: 1, write-multiple: true'),
    { io: coilUnit().serve },
    picksUp,
  );
  expect(finding).toBe('pass');
  const requests = events.filter(({ direction }) => direction === 'tx').map(({ hex }) => hex.slice(14));
  expect(requests.filter((hex) => !/^(05.{8}|0[12].{4}0001)$/.test(hex))).toEqual([]);
});

test.for([
  [100, 5, /^pass/],
  [100, 6, /^pass/],
  [600, 6, /^error: Could not set K1.drive.*exception 6/],
])('a write that is refused for %d ms with exception %d', async ([busyMs, exception, finding]) => {
  let firstMs;
  const unit = coilUnit({
    hook: ({ code, high, nowMs }) =>
      code === 5 && high > 0 && nowMs - (firstMs ??= nowMs) < busyMs ? [0x85, exception] : undefined,
  });
  const result = await against(relay('max-bits: 1'), { io: unit.serve }, async (rig) => {
    await rig.set('K1.drive', true);
    await rig.becomes('K1.contact', true, '400 ms');
  });
  expect(result.finding).toMatch(finding);
  if (result.finding !== 'pass') return;
  const { fromMs, toMs } = result.events.find(({ type, safe }) => type === 'stimulus' && !safe);
  expect(fromMs).toBeLessThanOrEqual(firstMs);
  expect(toMs).toBeGreaterThanOrEqual(unit.writes.find(({ value }) => value).atMs);
});

test('ASCII frames have an LRC, and the framer finds them among noise, however they are split', () => {
  // 0x11 + 0x03 + 0x6B + 0x03 is 0x82, whose negative is 0x7E.
  const good = ':1103006B00037E\r\n';
  expect(String(ASCII.wrap(Buffer.from('1103006b0003', 'hex'), 0))).toBe(good);
  const stream = Buffer.from(`x:11${good}:1103006B00037F\r\n${good.toLowerCase()}`);
  for (const size of [1, 5, stream.length]) {
    const [framer, messages] = [ASCII.framer('requests'), []];
    const frame = (bytes) => messages.push(ASCII.unwrap(bytes).message.toString('hex'));
    for (let at = 0; at < stream.length; at += size)
      framer.push(stream.subarray(at, at + size), { frame, noise: () => {} });
    expect(messages).toEqual(['1103006b0003', '1103006b0003']);
  }
});
