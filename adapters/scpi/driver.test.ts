// SCPI against an instrument that a test plays line by line, in virtual time.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReplyFramer } from '../../rig/protocols/scpi.js';
import { against, AT } from '../../tests/support/stand-in.js';

const SIGNALS = `volts: { command: 'VOLT {value}', unit: V, safe: 0 V }, v: { query: 'V?', unit: V }, i: { query: 'I?', unit: A },
  once: { query: 'ONCE?', on-demand: true }, list: { query: 'LIST?', waveform: { type: list, interval: 1 us } },
  block: { query: 'BLOCK?', scale: 0.5, waveform: { type: int16, order: little, interval: 1 us } }`;

/** `hook` may give a reply of its own, null for none, or `[reply, delayMs]`. It answers in order. */
async function bench(hook, steps, keys = '') {
  const [lines, state] = [[], { volts: '0', freeMs: 0 }];
  const L =
    ({ send, clock }) =>
    (bytes) => {
      const line = String(bytes).trim();
      lines.push(line);
      if (line.startsWith('VOLT ')) state.volts = line.slice(5);
      const usual = {
        '*IDN?': 'Ex,A,1,1',
        '*OPC?': '1',
        'SYST:ERR?': '+0,"No error"',
        'V?': state.volts,
        'I?': '2',
        'ONCE?': state.volts,
      };
      const given = hook(line, state, clock.now());
      const [reply, delayMs = 1] = [given === undefined ? usual[line] : given].flat();
      if (reply)
        clock.at((state.freeMs = Math.max(state.freeMs, clock.now()) + delayMs), () =>
          send(Buffer.concat([Buffer.from(reply), Buffer.of(10)])),
        );
    };
  const profile = `links: { L: { type: scpi, ${AT}, ${keys} } }\ndevices: { D: { link: L, signals: { ${SIGNALS} } } }`;
  return { ...(await against(profile, { L }, steps)), lines, state };
}
const setsTo24 = async (rig) => {
  await rig.set('D.volts', '24 V');
  await rig.is('D.v', '24 V');
};

test('a stimulus lasts until the instrument has completed it, and ends safe', async () => {
  const { finding, events, state } = await bench(
    (line, { volts }) => (line === '*OPC?' && volts === '24' ? ['1', 300] : undefined),
    setsTo24,
  );
  const { fromMs, toMs } = events.find(({ type, safe }) => type === 'stimulus' && !safe);
  // The identity that confirms the reply takes 1 ms more.
  expect([finding, Math.round(toMs - fromMs), state.volts]).toEqual(['pass', 301, '0']);
});

test.for([
  [
    'refuses a value',
    (line, { volts }) => (line === 'SYST:ERR?' && volts === '24' ? '-222,"Data out of range"' : undefined),
    /^error.*after "VOLT 24" it reports -222/,
  ],
  [
    'never completes',
    (line, { volts }) => (line === '*OPC?' && volts === '24' ? null : undefined),
    /^error.*\*OPC\?/,
  ],
  ['is overloaded', (line) => (line === 'V?' ? '+9.90000000E+37' : undefined), /^inconclusive/],
  ['answers in words', (line) => (line === 'V?' ? '24 apples' : undefined), /^inconclusive/],
  ['answers at length', (line) => (line === 'V?' ? '#9100000000' : undefined), /^error.*longer than 24 MiB/],
  [
    'does not know the query',
    (line, state) =>
      line === 'V?'
        ? ((state.error = '-113,"Undefined header"'), null)
        : line === 'SYST:ERR?'
          ? state.error
          : undefined,
    /^error.*after "V\?" it reports -113/,
  ],
])('an instrument that %s does not pass', async ([, hook, finding]) => {
  expect((await bench(hook, setsTo24)).finding).toMatch(finding);
});

test('a late reply is never taken for the next', async () => {
  await fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.nat(20), fc.integer({ min: 80, max: 450 }), fc.constant(null)), { maxLength: 12 }),
      async (drawn) => {
        const delaysMs = [...drawn];
        const hook = (line, _, nowMs) => {
          const [reply, delayMs] = [
            { 'V?': '7', 'I?': '2', '*IDN?': 'Ex,A,1,1' }[line],
            nowMs > 50 ? delaysMs.shift() : 1,
          ];
          return reply && (delayMs === null ? null : [reply, delayMs]);
        };
        const { events } = await bench(
          hook,
          async (rig) => void (rig.observe('D.v'), rig.observe('D.i'), await rig.wait('5 s')),
          'timeout: 100 ms, lost-after: 1 min',
        );
        const seen = events.flatMap(({ type, values = {} }) =>
          type === 'look' ? Object.entries(values).map(String) : [],
        );
        expect(new Set(seen)).toEqual(new Set(['D.v,7', 'D.i,2']));
      },
    ),
    { numRuns: 60 },
  );
});

test('a line that nobody asked for is never taken for a reading', async () => {
  let asked = 0;
  // The tenth reading of the current has a voltage in front of it.
  const hook = (line) => (line === 'I?' && ++asked === 10 ? '24\n2' : undefined);
  const { finding } = await bench(hook, (rig) => rig.stays('D.i', '2 A', '2 s'));
  expect([finding, asked > 10]).toEqual(['pass', true]);
});

test('a query on demand is asked only for its checks, and can be timed', async () => {
  const { finding, lines } = await bench(
    () => undefined,
    async (rig) => {
      await rig.wait('5 s');
      await rig.set('D.volts', '24 V');
      await rig.becomes('D.once', 24, '1 s');
      await rig.wait('5 s');
    },
  );
  expect([finding, lines.filter((line) => line === 'ONCE?').length]).toEqual(['pass', 2]);
});

test('a block of a million points, with line ends in it, and a list', async () => {
  const data = Buffer.from(Int16Array.from({ length: 1e6 }, (_, at) => (at === 777_777 ? -3000 : 10)).buffer);
  const replies = { 'BLOCK?': Buffer.concat([Buffer.from('#72000000'), data]), 'LIST?': '3,-4.0E+00, 3,4' };
  const { finding, events } = await bench(
    (line) => replies[line],
    async (rig) => {
      await rig.capture('D.block');
      await rig.waveformHas('D.block', 'peak-to-peak', 'between 1505 and 1505');
      await rig.capture('D.list');
      await rig.waveformHas('D.list', 'RMS', 'between 3.5355 and 3.5356');
    },
  );
  expect(finding).toBe('pass');
  const { points } = events.find(({ type }) => type === 'plot').series[0];
  expect([points.length < 3000, points.find(([, value]) => value === -1500)?.[0].toFixed(3)]).toEqual([
    true,
    '777.777',
  ]);
});

test.for(
  [
    ['1,9.91E37,2', /^inconclusive.*no value/],
    ['1,2\n-9,3', /^error.*more than one reply/],
    ['#131,2,-9', /^error.*longer than its header/],
    ['1', /^error.*only 1 of its 2 points/],
    [`1${',1'.repeat(1e6)}`, /^error.*more than 1000000 points/],
  ].map((row, index) => [index, ...row]),
)('the bad waveform %d does not pass', async ([, reply, finding]) => {
  const result = await bench(
    (line) => (line === 'LIST?' ? reply : undefined),
    async (rig) => {
      await rig.capture('D.list');
      await rig.waveformHas('D.list', 'minimum', 'at least 0');
    },
  );
  expect(result.finding).toMatch(finding);
});

test('replies are found however the stream is split', async () => {
  const block = fc
    .uint8Array({ maxLength: 30 })
    .map((data) => Buffer.concat([Buffer.from(`#2${String(data.length).padStart(2, '0')}`), data]));
  const reply = fc.oneof(
    block,
    fc.stringMatching(/^[ -"$-~]{1,20}$/).map((text) => Buffer.from(text)),
  );
  await fc.assert(
    fc.property(fc.array(reply), fc.integer({ min: 1, max: 40 }), (replies, size) => {
      const [framer, found] = [new ReplyFramer(), []];
      const stream = Buffer.concat(replies.map((one) => framer.wrap(one)));
      for (let at = 0; at < stream.length; at += size)
        framer.push(stream.subarray(at, at + size), { frame: (one) => found.push(one) });
      expect(found).toEqual(replies);
    }),
  );
});
