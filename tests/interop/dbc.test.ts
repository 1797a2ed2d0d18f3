import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, ROOT, start } from '../support/bench.js';
import { needs, outsideData, PYTHON } from '../support/needs.js';

const linesOf = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const decode = (file, input) => launch(ROOT, ['decode', '--dbc', file], { input }).done;

/** Gives how many values agreed. */
async function compare(file) {
  const peer = await start(PYTHON, [join(ROOT, 'tests/interop/canmatrix-frames.py'), file]).done;
  expect(peer.code, peer.stderr).toBe(0);
  const theirs = linesOf(peer.stdout);
  const { code, stdout, stderr } = await decode(file, theirs.map(({ line }) => `${line}\n`).join(''));
  expect([code, stderr]).toEqual([0, '']);
  const ours = linesOf(stdout);
  expect(ours).toHaveLength(theirs.length);
  return theirs.reduce((count, { line, id, message, signals }, index) => {
    expect({ ...ours[index], signals: Object.keys(ours[index].signals).sort() }, `${file} ${line}`).toEqual({
      id,
      message,
      signals: Object.keys(signals).sort(),
    });
    for (const [name, value] of Object.entries(signals)) {
      const own = ours[index].signals[name];
      expect(
        own === value || (own !== null && Math.abs(own - value) <= 1e-12 * Math.abs(value)),
        `${file} ${line} ${name}: ${own} and ${value}`,
      ).toBe(true);
    }
    return count + Object.keys(signals).length;
  }, 0);
}

test('canmatrix decodes random frames of the outside DBC files to the same values', async (context) => {
  needs(context, 'python3-canmatrix');
  const folder = outsideData(context, 'data/dbc');
  let count = 0;
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.dbc')))
    count += await compare(join(folder, name));
  expect(count).toBeGreaterThan(10_000);
});

test.for([
  'tests/interop/nested.dbc',
  'systems/level-crossing/level-crossing.dbc',
  'systems/point-machine/point-machine.dbc',
])('and those of %s', async (file, context) => {
  needs(context, 'python3-canmatrix');
  expect(await compare(join(ROOT, file))).toBeGreaterThan(400);
});

test('`decode` takes each form of candump, and goes on after a bad line', async () => {
  const input = [
    '(1.0) can0 700#010A000000000007',
    '  can0  700   [8]  01 0A 00 00 00 00 00 07',
    '700##1010A000000000007',
    'rubbish',
    '123#00',
    '00000700#00',
    '700#R',
    '700#01',
  ];
  const { code, stdout, stderr } = await decode(
    'tests/interop/nested.dbc',
    Buffer.from(`\ufeff${input.join('\r\n')}`, 'utf16le'),
  );
  const good = { id: 1792, message: 'Diagnosis', signals: { Group: 1, Hours: 5, Always: 7 } };
  expect(linesOf(stdout)).toEqual([
    good,
    good,
    good,
    { id: 0x123, message: null, signals: {} },
    { id: 1792, message: null, signals: {} },
    { ...good, signals: {} },
    { ...good, signals: {} },
  ]);
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/input:4: this is not a CAN frame[^]*input:8: Diagnosis needs 8 bytes/),
  ]);
});
