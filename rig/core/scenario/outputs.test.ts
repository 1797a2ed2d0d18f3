import { expect, test } from 'vitest';
import { against, AT, coilUnit } from '../../../tests/support/stand-in.js';

const coil = (address, more = '') => `{ direction: to-device, coil: ${address}, safe: false${more} }`;
const CONTACT = 'contact: { direction: from-device, discrete-input: 0 }';
const twoLinks = (keys, outputs = `drive: ${coil(0, ', link: out')}`) =>
  `links: { out: { type: modbus-tcp, ${AT}${keys} }, io: { type: modbus-tcp, ${AT} } }\ndevices: { K: { link: io, signals: { ${CONTACT}, ${outputs} } } }`;
const mustNotObey = async (rig) => {
  await rig.set('K.drive', true);
  await rig.stays('K.contact', false, 2000);
};
const NEVER_PICKS_UP = coilUnit({ input: () => false }).serve;

test('frames leave in the order given, each after the one before, on whatever link', async () => {
  const heard = [];
  const unit = (name) =>
    coilUnit({ hook: ({ code, address, high }) => void (code === 5 && high && heard.push(name + address)) })
      .serve;
  const cyclic = (name, periodMs) =>
    `${name}: { direction: to-device, every: ${periodMs} ms, text: '${name}={${name}}' }`;
  const profile = `links: { A: { type: modbus-tcp, ${AT} }, B: { type: modbus-rtu-over-tcp, ${AT} }, T: { type: udp, ${AT}, telegrams: { ${cyclic('quick', 10)}, ${cyclic('slow', 200)} } } }
devices: { K: { link: A, signals: { ${CONTACT}, a0: ${coil(0)}, a5: ${coil(5)}, quick: { link: T, field: quick, safe: 0 }, slow: { link: T, field: slow, safe: 0 } } } }`;
  const T = () => (frame) => String(frame).endsWith('1') && heard.push(String(frame));
  const { finding } = await against(profile, { A: unit('a'), T }, async (rig) => {
    await rig.setTogether({ 'K.a5': true, 'K.slow': 1, 'K.quick': 1, 'K.a0': true });
    await rig.is('K.contact', true);
  });
  expect([finding, ...new Set(heard)]).toEqual(['pass', 'a5', 'slow=1', 'quick=1', 'a0']);
});

test('the intent is journalled before the first frame, and a write that a fault stopped says so', async () => {
  const unit = coilUnit();
  const { finding, events } = await against(
    twoLinks(''),
    { out: unit.serve, io: NEVER_PICKS_UP },
    async (rig) => {
      rig.faults.cut('out');
      await mustNotObey(rig);
    },
  );
  const own = events.filter(({ type, safe }) => type === 'intent' || (type === 'stimulus' && !safe));
  expect([finding, ...own]).toMatchObject([
    'pass',
    { outputs: ['K.drive'] },
    { values: { 'K.drive': true }, stopped: true },
  ]);
  expect(unit.writes.filter(({ value }) => value)).toEqual([]);
});

test('a fault that has ended excuses no write that the device ignores', async () => {
  const deaf = coilUnit({ hook: ({ code, high }) => (code === 5 && high ? null : undefined) });
  const { finding } = await against(twoLinks(''), { out: deaf.serve, io: NEVER_PICKS_UP }, async (rig) => {
    rig.faults.threaten('out', 'repetition', 'the next frame');
    await rig.wait(500);
    await mustNotObey(rig);
  });
  expect(finding).toMatch(/^error: Could not set K.drive/);
});

test.for([
  ['answers reads', undefined],
  ['refuses reads', [0x81, 1]],
])('an output module that %s is kept alive', async ([, reply]) => {
  const timesMs = [];
  const module = coilUnit({
    hook: ({ code, nowMs }) => (timesMs.push(nowMs), code === 1 ? reply : undefined),
  });
  expect((await against(twoLinks(''), { out: module.serve, io: NEVER_PICKS_UP }, mustNotObey)).finding).toBe(
    'pass',
  );
  expect(Math.max(...timesMs.slice(1).map((atMs, index) => atMs - timesMs[index]))).toBeLessThan(150);
});

test.for([
  ['never answers a read', '', ({ code }) => (code === 1 ? null : undefined), 'pass'],
  [
    'falls silent',
    '',
    ({ nowMs }) => (nowMs > 100 && nowMs < 1500 ? null : undefined),
    /^inconclusive: Unit 1 did not answer/,
  ],
  ['drops its output', '', ({ nowMs, unit }) => void (nowMs > 500 && (unit.coils[0] = false)), 'pass'],
  [
    'drops its output',
    ', read-back: true',
    ({ nowMs, unit }) => void (nowMs > 500 && (unit.coils[0] = false)),
    /^inconclusive: K.drive was set to true, but reads back as false/,
  ],
  ['holds its output', ', read-back: true', () => undefined, 'pass'],
  [
    'refuses reads',
    ', read-back: true',
    ({ code }) => (code === 1 ? [0x81, 1] : undefined),
    /^inconclusive: K.drive could not be read back/,
  ],
])('an output module that %s%s', async ([, keys, hook, wanted]) => {
  const { finding } = await against(
    twoLinks(keys),
    { out: coilUnit({ hook }).serve, io: NEVER_PICKS_UP },
    mustNotObey,
  );
  expect(finding).toMatch(wanted);
});

test('a heartbeat turns over until the scenario sets it, and ends safe', async () => {
  const unit = coilUnit();
  const profile = twoLinks('', `alive: ${coil(3, ', link: out, heartbeat: 100 ms')}`);
  await against(profile, { out: unit.serve, io: NEVER_PICKS_UP }, async (rig) => {
    await rig.wait(450);
    await rig.set('K.alive', true);
    await rig.stays('K.contact', false, 1000);
  });
  expect(unit.writes.map(({ value }) => Number(value)).join('')).toBe('0101010');
});

test('going safe, driven outputs come first, and dead units hold up no other', async () => {
  const dead = Array.from(
    { length: 10 },
    (_, at) => `D${at}: { link: io, unit: ${at + 2}, signals: { o: ${coil(at + 2)} } }`,
  );
  const profile = `links: { io: { type: modbus-tcp, ${AT} } }\ndevices: { ${dead}, K: { link: io, signals: { ${CONTACT}, idle: ${coil(1)}, drive: ${coil(0)} } } }`;
  const unit = coilUnit({
    hook: ({ id, unit }) => (id > 1 && unit.writes.some(({ value }) => value) ? null : undefined),
  });
  const { events, results } = await against(profile, { io: unit.serve }, async (rig) => {
    await rig.set('K.drive', true);
    await rig.is('K.contact', true);
  });
  const fromMs = events.find(({ type }) => type === 'teardown').t;
  const [drive, idle] = unit.writes.filter(({ atMs }) => atMs >= fromMs);
  expect([drive.address, idle.address, results.unsafe.length]).toEqual([0, 1, 10]);
  // One time-out may be under way already. Ten more would take five seconds.
  expect(idle.atMs - fromMs).toBeLessThan(1000);
});

test.for([420, 520])(
  'stopping a heartbeat after %i ms is a stimulus, whichever value it has',
  async (waitMs) => {
    const unit = coilUnit();
    const watchdog = coilUnit({
      input: (_, nowMs) =>
        nowMs - unit.writes.findLast(({ value }, at, all) => value !== all[at - 1]?.value).atMs < 300,
    });
    const profile = twoLinks(
      '',
      `alive: ${coil(3, ', link: out, heartbeat: 100 ms')}, ${`drive: ${coil(0, ', link: out')}`}`,
    );
    const { finding } = await against(profile, { out: unit.serve, io: watchdog.serve }, async (rig) => {
      await rig.set('K.drive', true);
      await rig.wait(waitMs);
      await rig.set('K.alive', false);
      await rig.becomes('K.contact', false, 1000);
    });
    expect(finding).toBe('pass');
  },
);

test('with read-back, even a short scenario notices a write that was ignored', async () => {
  const deaf = coilUnit({
    hook: ({ code, address, high }) => (code === 5 ? [5, 0, address, high, 0] : undefined),
  });
  const { finding } = await against(
    twoLinks(', read-back: true'),
    { out: deaf.serve, io: NEVER_PICKS_UP },
    async (rig) => {
      await rig.set('K.drive', true);
      await rig.is('K.contact', false);
    },
  );
  expect(finding).toBe('inconclusive: K.drive was set to true, but reads back as false.');
});

test('with read-back, an output that stays on is not called safe', async () => {
  const latched = coilUnit({
    hook: ({ code, high, unit }) => (code === 5 && !high && unit.coils[0] ? [5, 0, 0, 0, 0] : undefined),
  });
  const { results } = await against(
    twoLinks(', read-back: true'),
    { out: latched.serve, io: NEVER_PICKS_UP },
    mustNotObey,
  );
  expect(results.unsafe).toEqual(['Could not set K.drive safe on link "out": it reads back as true.']);
});

test('the breach of a never stands, though the scenario does not come to its step', async () => {
  const io = coilUnit({ input: (_, nowMs) => nowMs > 300 && nowMs < 400 });
  const { finding } = await against(twoLinks(''), { out: coilUnit().serve, io: io.serve }, async (rig) => {
    await rig.wait(1000);
    rig.doubt('Something else went wrong.');
    rig.never(['K.contact', true], ['K.contact', 'not false']);
  });
  expect(finding).toMatch(/^fail: Expected never to see/);
});

test('a call that comes after its scenario is an error of the run', async () => {
  let late;
  const { results } = await against(twoLinks(''), { out: coilUnit().serve, io: NEVER_PICKS_UP }, (rig) => {
    late = () => rig.is('K.contact', true);
    return rig.is('K.contact', false);
  });
  await expect(late()).rejects.toThrow('The scenario has ended');
  expect(results.problems[0].message).toContain('used the rig after its scenario had ended');
});
