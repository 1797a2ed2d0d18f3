// Signals that are not one wire: codes of a number, values that mean none, and expressions.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { unknown } from '../rig/core/input-error.js';
import { parseExpression } from '../rig/core/signals/expression.js';
import { against, AT } from '../tests/support/stand-in.js';

/** A Modbus TCP unit. `read` gives an input register from its address, the holding register and the time. */
function bench(signals, read, steps) {
  const written = [];
  const io =
    ({ send, clock }) =>
    (frame) => {
      const [code, address, count] = [frame[7], frame[9], frame[11]];
      if (code === 6) written.push(frame.readUInt16BE(10));
      const words = Array.from({ length: count }, (_, at) => read(address + at, written.at(-1), clock.now()));
      const reply =
        code === 6 ? frame.subarray(7) : [code, 2 * count, ...words.flatMap((word) => [word >> 8, word])];
      send([frame[0], frame[1], 0, 0, 0, reply.length + 1, 1, ...reply]);
    };
  const profile = `links: { io: { type: modbus-tcp, ${AT} } }\ndevices:\n  D:\n    link: io\n    signals: { ${signals} }`;
  return against(profile, { io }, steps).then(({ finding }) => ({ finding, written }));
}
const input = (address, keys = '') => `{ direction: from-device, input-register: ${address}, ${keys} }`;
const call = (is, more = 'otherwise: 9, safe: false') =>
  `{ direction: to-device, holding-register: 0, is: ${is}, ${more} }`;

test.for([
  [[1, 2], /^not-run: The bench has no code for D.a true, D.b true/, [9, 2, 2, 9]],
  [['[1, 3]', '[2, 3]'], /^pass/, [9, 2, 2, 3, 1, 9]],
])('calls with the codes %j share a register', async ([[a, b], finding, written]) => {
  const result = await bench(
    `a: ${call(a)}, b: ${call(b)}, two: ${input(0, 'is: 2')}`,
    (_, holding) => holding,
    async (rig) => {
      await rig.set('D.b', true);
      await rig.set('D.a', false);
      await rig.is('D.two', true);
      await rig.set('D.a', true);
      await rig.is('D.two', false);
      await rig.set('D.b', false);
    },
  );
  expect(result).toEqual({ finding: expect.stringMatching(finding), written });
});

test.for([
  ['invalid: [0xFFFF]', 0xffff, 'at least 20', 'inconclusive'],
  ['invalid: [0xFFFF]', 0xfffe, 'at least 20', 'pass'],
  ['invalid: [0x8000], type: int16', 0x8000, 'at most 20', 'inconclusive'],
  ['invalid: [-1], type: int16', 0xffff, 'at most 20', 'inconclusive'],
  ['invalid: [0xFFFFFFFFFFFFFFFF], type: uint64', 0xffff, 'at least 20', 'inconclusive'],
  ['invalid: [7], is: 2', 7, 'false', 'inconclusive'],
  ['invalid: [7], is: 2', 6, 'false', 'pass'],
])('with %s, the register %d against "%s" is %s', async ([keys, word, condition, verdict]) => {
  const { finding } = await bench(
    `x: ${input(0, keys)}`,
    () => word,
    (rig) => rig.is('D.x', condition),
  );
  expect(finding.split(':')[0]).toBe(verdict);
});

test('an expression is never true from operands that were not true together', async () => {
  const signals = `a: ${input(0, 'type: boolean')}, b: ${input(9, 'type: boolean')}, both: { expression: a and b }`;
  // The two are read 7 µs apart, and the first change falls between those reads.
  const tryWith = async (overlapMs) => {
    let fallsMs = Infinity;
    const read = (address, _, nowMs) => {
      if (address === 0 && nowMs > 200) fallsMs = Math.min(fallsMs, nowMs + 0.001);
      return Number(address === 0 ? nowMs < fallsMs + overlapMs : nowMs > fallsMs);
    };
    return (await bench(signals, read, (rig) => rig.stays('D.both', false, '1 s'))).finding;
  };
  expect(await tryWith(0)).toMatch(/^inconclusive/);
  expect(await tryWith(50)).toMatch(/^fail/);
});

test('a number follows from its operands, and is unknown with any of them', async () => {
  const signals = `v: ${input(0, 'unit: V, invalid: [0]')}, i: ${input(5, 'scale: 0.1')}, p: { expression: v * i, unit: W }`;
  const tryWith = (volts) =>
    bench(
      signals,
      (address) => (address ? 15 : volts),
      (rig) => rig.is('D.p', 'at most 36 W'),
    );
  expect((await tryWith(24)).finding).toBe('pass');
  expect((await tryWith(25)).finding).toMatch(/^fail/);
  expect((await tryWith(0)).finding).toMatch(/^inconclusive/);
});

const signalOf = (name) => ({
  name,
  type: { p: 'boolean', q: 'boolean', s: 'named' }[name] ?? 'number',
  names: ['up'],
});

test('operators bind as in arithmetic and logic', async () => {
  const small = fc.integer({ min: -9, max: 9 });
  const { evaluate } = parseExpression(
    'not p and x - y - 2 * -x >= (x + 1) * y or q and s != "up"',
    signalOf,
  );
  await fc.assert(
    fc.property(small, small, fc.boolean(), fc.boolean(), fc.constantFrom('up', 'down'), (x, y, p, q, s) => {
      expect(evaluate({ x, y, p, q, s })).toBe((!p && x - y + 2 * x >= (x + 1) * y) || (q && s !== 'up'));
    }),
  );
  expect(parseExpression('x / y > 1', signalOf).evaluate({ x: 1, y: 0 })).toBe('NaN');
});

test.for([
  ['e: { expression: "process.exit(1)" }', 'unknown input "process"'],
  ['e: { expression: x and x }', '"and" is for a boolean'],
  ['e: { expression: x + }', 'ends too early'],
  ['e: { expression: x 1 }', '"1" makes no sense'],
  ['e: { expression: 1 < 2 }', 'no signal in it'],
  ['e: { expression: e + x }', 'unknown input "e"'],
  [`e: { expression: a }, a: ${call(1)}`, 'not an input with a wire'],
  [`e: { expression: y > 1 }, y: ${input(1, 'accuracy: 2')}`, 'has an accuracy'],
  [`a: ${call(1, 'safe: false')}`, 'needs "otherwise"'],
  [`a: ${call(1)}, b: ${call(1)}`, 'the same code'],
  [`a: ${call(1)}, b: ${call(2, 'otherwise: 0, safe: false')}`, 'the same "otherwise"'],
  [`a: ${call(1, 'otherwise: 0, safe: true')}, b: ${call(2, 'otherwise: 0, safe: true')}`, 'no one code'],
  [`a: ${call(70000)}`, 'does not fit'],
  [`y: ${input(1, 'invalid: [0x10000]')}`, 'can never carry 0x10000'],
])('%s is refused at its line', async ([signals, cause]) => {
  const { message } = await bench(`x: ${input(0)}, ${signals}`).catch((error) => error);
  expect(message).toMatch(/p\.yaml:6:/);
  expect(message).toContain(cause);
});

test.for([
  ['contcat', 'contact', true],
  ['tpc', 'tcp', true],
  ['cal', 'call', true],
  ['waivers', 'lines', false],
  ['fmu', 'tcp', false],
  ['line', 'size', false],
  ['a', 'b', false],
])('for "%s", "%s" is offered: %s', ([word, known, isOffered]) => {
  expect(unknown('key', word, [known]).includes('Did you mean')).toBe(isOffered);
});
