import { expect, test } from 'vitest';
import { against, AT, coilUnit } from '../../tests/support/stand-in.js';

const profileOf = (telegrams, signals, more = '') =>
  `links: { L: { type: udp, ${AT}, timeout: 100 ms, telegrams: { ${telegrams} } }${more} }\ndevices: { D: { link: L, signals: { ${signals} } } }`;
const X = 'x: { field: x }';
const COUNTED =
  'fields: [{ bytes: 1, constant: 1 }, { name: n, bytes: 1, sequence: true }, { name: x, bytes: 1 }, { crc: SUM-8 }]';
const summed = (...bytes) => [...bytes, bytes.reduce((a, b) => a + b) % 256];

/** Sends one of these every 20 ms, and then goes on with the last. */
const sending =
  (frames) =>
  ({ every, send }) => {
    const left = [...frames];
    every(20, () => send(left.length > 1 ? left.shift() : left[0]));
  };
const seenIn = ({ events }) => {
  let latest;
  return events.flatMap(({ type, values }) => (type === 'look' ? (latest = values ?? latest)['D.x'] : []));
};
const watching = (durationMs) => (rig) => rig.together(rig.read('D.x'), rig.wait(durationMs));

test.for([
  [
    'in turn',
    [
      [1, 0],
      [2, 1],
    ],
    [0, 0, 1],
  ],
  [
    'after a gap in the counter',
    [
      [1, 0],
      [4, 0],
    ],
    [0, 'NaN', 0],
  ],
  [
    'repeated',
    [
      [1, 0],
      [1, 0],
    ],
    [0],
  ],
  [
    'with the same counter and another value',
    [
      [1, 0],
      [1, 1],
    ],
    [0, 'NaN'],
  ],
  [
    'after a restart',
    [
      [40, 0],
      [0, 1],
    ],
    [0, 'NaN', 1],
  ],
])('a telegram sent on change, %s', async ([, frames, seen]) => {
  const device = sending(frames.map((frame) => summed(1, ...frame)));
  const profile = profileOf(`t: { direction: from-device, ${COUNTED} }`, X);
  expect(seenIn(await against(profile, { L: device }, watching(100)))).toEqual(seen);
});

test.for([
  ["text: 'V={x}'", ['V=1', 'V=OVER', 'V=2'], [1, 'NaN', 2]],
  ["text: 'V={x}'", ['V=1', 'ERROR 5', 'V=2'], [1, 'NaN', 2]],
  ["text: '{x}'", ['1', '+9.91E+37', '-9.9E37', '2'], [1, 'NaN', 'NaN', 2]],
  ["text: '{x}', fields: [{ name: x, type: boolean }]", ['0', '9.91E37', '1'], [false, 'NaN', true]],
  [
    'json: {}, fields: [{ name: x }]',
    ['1', 'false', 'null', '[1]', '"high"', '"2"'].map((x) => `{"x":${x}}`),
    [1, 'NaN', 'NaN', 'NaN', 'NaN', 2],
  ],
  ['json: {}, fields: [{ name: x, type: text }]', ['{"x":true}', '{"x":"a"}'], ['NaN', 'a']],
])('with %s, %j are seen as %j', async ([layout, lines, seen]) => {
  const profile = profileOf(`t: { direction: from-device, every: 20 ms, ${layout} }`, X);
  const result = await against(profile, { L: sending(lines) }, watching(200));
  expect(seenIn(result).slice(0, seen.length)).toEqual(seen);
});

test('chatter between readings that come in time takes nothing from them', async () => {
  const device = ({ every, send }) => void every(20, () => ['hello', 'V=1'].forEach(send));
  const profile = profileOf("t: { direction: from-device, every: 20 ms, text: 'V={x}' }", X);
  expect((await against(profile, { L: device }, (rig) => rig.stays('D.x', 1, 500))).finding).toBe('pass');
});

test('a reply after a time-out is as old as the first request that it may answer', async () => {
  const delaysMs = [120, 25];
  const device =
    ({ clock, send }) =>
    () =>
      clock.at(clock.now() + (delaysMs.shift() ?? 1), () => send('V=1'));
  const profile = profileOf(
    "get: { direction: to-device, text: '?', every: 50 ms, reply: t }, t: { direction: from-device, text: 'V={x}' }",
    X,
  );
  const { events } = await against(profile, { L: device }, watching(400));
  const [first, second, third] = events.filter(({ type }) => type === 'look').map(({ fromMs }) => fromMs);
  expect([first, second, third > 225]).toEqual([0, 0, true]);
});

test('refused frames are counted by cause, and they and the counter can be judged', async () => {
  const good = (n) => summed(1, n, 0);
  const frames = [
    good(1),
    good(2),
    good(2),
    [1, 3, 0, 99],
    [9],
    ...Array.from({ length: 50 }, (_, at) => good(4 + at)),
  ];
  const signals = `${X}, n: { field: t.n }, ${['crc', 'counter', 'noise', 'any'].map((cause) => `${cause}: { refused: ${cause} }`)}`;
  const profile = profileOf(`t: { direction: from-device, every: 20 ms, ${COUNTED} }`, signals);
  const { finding, results } = await against(profile, { L: sending(frames) }, async (rig) => {
    await rig.waitUntil('D.n', 10);
    for (const cause of ['crc', 'counter', 'noise']) await rig.is(`D.${cause}`, 1);
    await rig.stays('D.any', 3, 200);
  });
  expect([finding, results.refused.get('L')]).toEqual(['pass', { crc: 1, counter: 1, noise: 1 }]);
  const silent = await against(profile, { L: () => {} }, (rig) => rig.stays('D.any', 0, 200));
  expect(silent.finding).not.toBe('pass');
});

test.for([
  ['is sent again', true, 'pass'],
  ['is not sent again', false, 'inconclusive'],
])('after a power cut, a value sent on change that %s', async ([, isSentAgain, verdict]) => {
  const fixture = coilUnit();
  const device = ({ every, send }) => {
    let [n, isTold] = [0, false];
    every(50, () => {
      if (fixture.coils[0]) return void ([n, isTold] = [0, !isSentAgain]);
      if (!isTold) send([2, 1]);
      send([1, n++]);
      isTold = true;
    });
  };
  const profile = profileOf(
    'beat: { direction: from-device, every: 50 ms, fields: [{ bytes: 1, constant: 1 }, { bytes: 1, sequence: true }] }, t: { direction: from-device, heartbeat: beat, fields: [{ bytes: 1, constant: 2 }, { name: x, bytes: 1 }] }',
    `${X}, power-cut: { link: F, direction: to-device, coil: 0, safe: false }`,
    `, F: { type: modbus-tcp, ${AT} }`,
  );
  const { finding } = await against(profile, { L: device, F: fixture.serve }, async (rig) => {
    await rig.waitUntil('D.x', 1);
    await rig.faults.powerCycle('D', 100);
    await rig.wait(100);
    await rig.stays('D.x', 1, 500);
  });
  expect(finding).toMatch(new RegExp(`^${verdict}`));
});

const ANSWERING = profileOf(
  "ask: { direction: from-device, text: ASK, every: 300 ms, reply: answer }, answer: { direction: to-device, text: 'GO={go}' }, t: { direction: from-device, every: 20 ms, text: 'V={x}' }",
  `${X}, go: { field: go, safe: 0 }`,
);

test.for([
  ['goes on asking', Infinity, 'pass', 'GO=0'],
  ['never asks', 0, /^error: .*answer to "ask", which the device did not send/, undefined],
  ['stops asking once it is driven', 1, /^error: Could not set D.go safe/, 'GO=1'],
])('an output that travels in an answer, to a device that %s', async ([, asks, wanted, lastHeard]) => {
  const heard = [];
  const device = ({ every, send }) => {
    every(20, () => send('V=0'));
    every(300, () => heard.length < asks && send('ASK'));
    return (frame) => heard.push(String(frame));
  };
  const { finding, results } = await against(ANSWERING, { L: device }, async (rig) => {
    await rig.set('D.go', 1);
    await rig.stays('D.x', 0, 100);
  });
  expect(finding).toMatch(wanted);
  expect([heard.at(-1), results.unsafe.length > 0]).toEqual([lastHeard, asks < Infinity]);
});

test('what the first frame after a restart showed does not go unnoticed', async () => {
  const frames = (first) => [
    [40, 1],
    [41, 1],
    [0, first],
    ...Array.from({ length: 40 }, (_, at) => [at + 1, 1]),
  ];
  const profile = profileOf(`t: { direction: from-device, every: 20 ms, ${COUNTED} }`, X);
  const findings = [];
  for (const first of [1, 0]) {
    const L = sending(frames(first).map((frame) => summed(1, ...frame)));
    findings.push((await against(profile, { L }, (rig) => rig.stays('D.x', 1, 400))).finding.split(':')[0]);
  }
  expect(findings).toEqual(['pass', 'inconclusive']);
});

test('a counter may wrap short of its bits', async () => {
  const L = sending(Array.from({ length: 80 }, (_, at) => summed(1, at % 10, 1)));
  const fields = COUNTED.replace('sequence: true', 'sequence: true, modulus: 10');
  const profile = profileOf(`t: { direction: from-device, every: 20 ms, ${fields} }`, X);
  const { finding, results } = await against(profile, { L }, (rig) => rig.stays('D.x', 1, 1000));
  expect([finding, results.refused.size]).toEqual(['pass', 0]);
});

test.for([
  [0, 'fail: Expected D.i to be 24, but it was 0 when read 100 ms into the step.'],
  [
    1,
    'inconclusive: On link "L" more replies came than were asked for, so one may have been taken for another.',
  ],
])('with %i surplus replies from a meter whose replies look alike', async ([surplus, expected]) => {
  const query = (name) =>
    `ask-${name}: { direction: to-device, every: 100 ms, text: '${name}?', reply: ${name} }, ${name}: { direction: from-device, text: '{${name}}' }`;
  const L =
    ({ send, clock }) =>
    (frame) => {
      const isVolts = String(frame).startsWith('v');
      clock.at(clock.now() + 5, () => send(isVolts ? '24' : '0'));
      if (isVolts && clock.now() > 50 && surplus-- > 0) clock.at(clock.now() + 7, () => send('24'));
    };
  const profile = profileOf(`${query('v')}, ${query('i')}`, 'v: { field: v.v }, i: { field: i.i }');
  const { finding } = await against(profile, { L }, (rig) => rig.is('D.i', 24));
  expect(finding).toBe(expected);
});

const DRIVEN = `c: { direction: to-device, every: 20 ms, ${COUNTED} }, s: { direction: from-device, every: 40 ms, fields: [{ name: s, bytes: 1 }] }`;
const drivenProfile = profileOf(
  DRIVEN,
  'x: { field: c.x, safe: 0 }, s: { field: s.s }, contact: { link: io, direction: from-device, discrete-input: 0 }',
  `, io: { type: modbus-tcp, ${AT} }`,
);

test.for([
  [true, 'pass'],
  [false, 'inconclusive'],
])('a device that is only driven must show life: %s', async ([isAlive, verdict]) => {
  const L = ({ every, send }) => void (isAlive && every(40, () => send([7])));
  const { finding } = await against(drivenProfile, { L, io: coilUnit().serve }, async (rig) => {
    await rig.set('D.x', 1);
    await rig.is('D.contact', false);
  });
  expect(finding.split(':')[0]).toBe(verdict);
});

test.for([1000, 2600, 4000, 5100, 9000])(
  'after a cut of %i ms, a device that wants a new counter goes safe',
  async (cutMs) => {
    const device = { last: -1, x: 0 };
    const L = ({ every, send }) => {
      every(40, () => send([7]));
      return ([, number, x]) => {
        const step = (number - device.last + 256) % 256;
        if (step > 0 && step < 128) Object.assign(device, { last: number, x });
      };
    };
    const seen = [];
    await against(drivenProfile, { L, io: coilUnit().serve }, async (rig) => {
      await rig.set('D.x', 1);
      await rig.faults.cut('L');
      await rig.stays('D.contact', false, cutMs);
      seen.push(device.x);
    });
    expect([seen.at(-1), device.x]).toEqual([1, 0]);
  },
);

const CHALLENGE = (asker, answerer) => `links:
  L: { type: udp, ${AT}, timeout: 50 ms, telegrams: {
    ask: { direction: ${asker}, every: 20 ms, reply: answer, fields: [{ name: challenge, bytes: 1, sequence: true }, { name: a, bytes: 1 }] },
    answer: { direction: ${answerer}, fields: [{ name: echo, bytes: 1 }, { name: proof, bytes: 1 }, { name: b, bytes: 1 }],
      response: { echo: challenge, proof: (challenge * 37) xor 0x5A } } } }
devices:
  D: { link: L, signals: { x: { field: ${asker === 'to-device' ? 'b' : 'a'} } } }`;
const answerTo = (challenge) => [challenge, ((challenge * 37) % 256) ^ 0x5a];

test.for([
  ['works it out', (challenge) => answerTo(challenge), /^pass/],
  ['only echoes', (challenge) => [challenge, challenge], /^(inconclusive|error)/],
  ['freezes', (challenge) => answerTo(Math.min(challenge, 9)), /^inconclusive/],
])('of a device that is challenged and %s', async ([, answer, expected]) => {
  const L =
    ({ send }) =>
    ([challenge]) =>
      send([...answer(challenge), 7]);
  const { finding } = await against(CHALLENGE('to-device', 'from-device'), { L }, (rig) =>
    rig.stays('D.x', 7, '1 s'),
  );
  expect(finding).toMatch(expected);
});

test("the rig answers a device's challenge", async () => {
  const answers = [];
  const L = ({ send, every }) => {
    let challenge = 0;
    every(20, () => send([++challenge, 7]));
    return (frame) => answers.push([[...frame.subarray(0, 2)], answerTo(challenge)]);
  };
  const { finding } = await against(CHALLENGE('from-device', 'to-device'), { L }, (rig) =>
    rig.stays('D.x', 7, '1 s'),
  );
  expect([finding, answers.length > 40]).toEqual(['pass', true]);
  for (const [given, right] of answers) expect(given).toEqual(right);
});
