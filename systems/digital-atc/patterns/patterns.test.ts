import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainLine, plainStock } from '../../../tests/support/railway.js';
import { loadLine, loadStock } from '../../../rig/line/load.js';
import { buildDatabases } from './build.js';
import { parseDatabase, speedOn, textOf } from './database.js';
import { disagreements, verifyDatabases } from './verify.js';

const shipped = (name, type) => {
  const [{ line }, { stock }] = [loadLine(name), loadStock(type)];
  return { line, stock, databases: buildDatabases(line, stock).map((one) => parseDatabase(textOf(one))) };
};
const record = (database, name, zone = 0) => database.zones[zone].circuits.find((one) => one.name === name);

test.for([0, -20])('on a gradient of %i per mille, a pattern is its closed form', (slope) => {
  const line = plainLine({ limits: { 0: '100 km/h' }, gradients: { 0: `${slope} ‰` } });
  const { stop } = buildDatabases(line, plainStock())[0].zones[0].circuits[0];
  expect(stop.length).toBeGreaterThan(20);
  stop.forEach((distanceM, step) => {
    const speed = (5 * step) / 3.6;
    expect(distanceM).toBeCloseTo(10 + 1.25 * speed + speed ** 2 / (2 * (0.7 + 0.00980665 * slope)), 0.9);
  });
});

test('a lookup never permits more than the curve through its points', async () => {
  const table = Array.from({ length: 20 }, (_, step) => 10 + ((5 * step) / 3.6) ** 2);
  await fc.assert(
    fc.property(fc.double({ min: 10, max: table.at(-1), noNaN: true }), (toGoM) => {
      expect(speedOn(table, 0, toGoM)).toBeLessThanOrEqual(Math.sqrt(toGoM - 10) + 1e-9);
      expect(speedOn(table, 0, toGoM)).toBeGreaterThan(Math.sqrt(toGoM - 10) - 0.4);
    }),
  );
});

test('a gradient that the brakes cannot hold is refused', () => {
  expect(() => buildDatabases(plainLine({ gradients: { 0: '-70 ‰' } }), plainStock())).toThrow(
    /too weak for a pattern on the gradient before main/,
  );
});

test('a limit holds until the rear has left it, and says what causes it', () => {
  const [database] = shipped('atc-trial', 'commuter').databases;
  const limits = (name) =>
    record(database, name).limits.map(({ fromM, kmh, reason }) => [fromM, kmh, reason]);
  // The curve ends at 4100 m. The train and the margin make that 4370 m, and the circuit ends at 4500 m.
  expect(limits('303')).toEqual([
    [300, 60, 'curve'],
    [130, 90, 'limit'],
  ]);
  expect(limits('207')).toEqual([
    [300, 90, 'limit'],
    [100, 45, 'turnout'],
  ]);
});

test.for([
  ['yamanote', 'commuter'],
  ['keihin-tohoku', 'commuter'],
  ['high-speed', 'high-speed'],
  ['junction', 'freight'],
  ['single-line', 'railcar'],
])('every pattern of %s holds', ([name, type]) => {
  const { line, stock, databases } = shipped(name, type);
  const { problems, patterns } = verifyDatabases(databases, line, stock);
  expect([...problems, ...disagreements(databases)]).toEqual([]);
  expect(patterns).toBeGreaterThanOrEqual(line.blocks.length);
});

test.for([
  [
    '206',
    (one) => (one.stop = one.stop.map((atM) => 0.6 * atM)),
    /On the pattern 206, a train from \d+ km\/h is not down to 0/,
  ],
  ['206', (one) => (one.stop = one.stop.slice(0, 10)), /206 ends at 45 km\/h/],
  [
    '302',
    (one) => (one.limits[0].pattern = one.limits[0].pattern.map((atM) => atM / 2)),
    /On the pattern 302@300/,
  ],
  ['302', (one) => delete one.limits[0].pattern, /302 has a lower limit with no pattern/],
  ['302', (one) => (one.limits[0].kmh = 65), /302 permits more/],
  ['303', (one) => (one.limits[1].fromM = 250), /303 permits more/],
  ['204', (one) => (one.lengthM = 320), /204 is 320 m long, but 300 m/],
])('verification finds a flaw in %s (%#)', ([name, spoil, message]) => {
  const { line, stock, databases } = shipped('atc-trial', 'commuter');
  spoil(record(databases[0], name));
  expect(verifyDatabases(databases, line, stock).problems.join()).toMatch(message);
});

test('verification finds a database for another wheel', () => {
  const { line, stock, databases } = shipped('atc-trial', 'commuter');
  databases[0].train.pulseM *= 0.99;
  expect(verifyDatabases(databases, line, stock).problems).toEqual([
    expect.stringContaining('another tachometer'),
  ]);
});

test('an overlap that disagrees is named', () => {
  const { databases } = shipped('high-speed', 'high-speed');
  record(databases[1], '101').stop[3] += 1;
  expect(disagreements(databases)).toEqual([
    'The zones "west" (West, version 51) and "east-1" (East, version 11) disagree about the circuit 101: its stopping pattern.',
  ]);
});

test('a change of any character but white space is refused', async () => {
  const [database] = shipped('atc-trial', 'commuter').databases;
  const text = textOf(database);
  expect(parseDatabase(JSON.stringify(JSON.parse(text), undefined, 2).replaceAll('\n', '\r\n'))).toEqual(
    database,
  );
  await fc.assert(
    fc.property(fc.nat(text.length - 1), fc.constantFrom(...'0159a,."]'), (at, character) => {
      fc.pre(text[at] !== character && /\S/.test(text[at]));
      expect(() => parseDatabase(text.slice(0, at) + character + text.slice(at + 1), 'f.json')).toThrow(
        /^f\.json: /,
      );
    }),
  );
});
