// Tables as people have them. openpyxl writes the workbooks.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeEach, expect, test } from 'vitest';
import { loadProfile } from '../../hardware-profiles/profile.js';
import { readLogTable } from '../../rig/core/compare/log-table.js';
import { readTable } from '../../rig/core/files/table-file.js';
import { readStationList } from '../../rig/line/import/station-list.js';
import { requirementsWith } from '../../runner/requirements/own.js';
import { folderWith } from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';

beforeEach((context) => needs(context, 'python3-openpyxl'));

/** A cell that begins with @ is a date and time, or a time. */
const WRITE = `
import datetime, json, openpyxl, sys
book = openpyxl.Workbook()
book.remove(book.active)
def cell(one):
    if not str(one).startswith("@"): return one
    return (datetime.datetime if "T" in one else datetime.time).fromisoformat(one[1:])
for name, rows in json.loads(sys.argv[2]).items():
    sheet = book.create_sheet(name)
    for row in rows: sheet.append([cell(one) for one in row])
book.save(sys.argv[1])`;

function workbook(sheets, folder = folderWith()) {
  execFileSync(PYTHON, ['-c', WRITE, join(folder, 'a.xlsx'), JSON.stringify(sheets)]);
  return join(folder, 'a.xlsx');
}

function profileWith(sheets, device) {
  const folder = folderWith({
    'p.yaml': `version: 1\nlinks: { io: { type: modbus-tcp, host: 127.0.0.1 } }\ndevices:\n  D: { link: io, ${device} }`,
  });
  workbook(sheets, folder);
  return loadProfile(join(folder, 'p.yaml'));
}

const LIST = 'io-list: { file: a.xlsx, addresses: one-based }';
const HEADING = ['Signal', 'Table', 'Address', 'Direction', 'Safe', 'Unit', 'Scale'];

test('an I/O list wires a device of no kind, from the one sheet that fits', async () => {
  const { signals } = await profileWith(
    {
      Cover: [['Bench 4']],
      Field: [
        [],
        ['Wiring'],
        [],
        HEADING,
        ['drive', 'Coil', '１', 'To device', false],
        ['spare', 'coil', 2],
        ['volts', 'input register', 1, 'from-device', null, 'V', 0.1],
      ],
    },
    `${LIST}, signals: { volts: { accuracy: 2 V } }`,
  );
  expect([...signals.keys()]).toEqual(['D.drive', 'D.volts']);
  expect(signals.get('D.drive')).toMatchObject({ direction: 'to-device', type: 'boolean', safe: false });
  expect(signals.get('D.volts')).toMatchObject({ unit: 'V', accuracy: 2 });
  expect(signals.get('D.volts').fit(1.26)).toBe(1.3);
});

test("a kind's signal that the list lacks gets no usual address", async () => {
  const rows = [HEADING.slice(0, 3), ['call-normal', 'coil', 2]];
  const { signals } = await profileWith({ rows }, `kind: point-machine, ${LIST}`);
  expect([...signals.values()].filter(({ link }) => link).map(({ name }) => name)).toEqual(['D.call-normal']);
});

const DRIVE = ['drive', 'coil', 1, 'to-device', false];
const scaled = (scale) => ['v', 'ir', 1, 'from-device', null, 'V', scale];

test.for([
  [['other', 'coil', 0, 'to-device', false], 'not a one-based address'],
  [DRIVE, '"drive" is on line 3 too'],
  [['other', ...DRIVE.slice(1)], 'the same coil as "D.drive"'],
  [['other', 'coil', 2, 'output', false], 'unknown direction "output"'],
  [['other', 'coil', 2, 'to-device'], 'other: an output needs a "safe" value'],
  [scaled('#REF!'), '#REF!'],
  [scaled('=1/10'), '#NOT-CALCULATED'],
])('the row %j is refused at its own number', async ([row, cause]) => {
  const { message } = await profileWith({ rows: [[], HEADING, DRIVE, [], row] }, LIST).catch(
    (error) => error,
  );
  expect(message).toMatch(/a\.xlsx:5: /);
  expect(message).toContain(cause);
});

test('of two sheets that fit, one must be named', () => {
  const stations = (km) => [
    ['Station', 'km'],
    [null, '(m)'],
    ['A', 0],
    ['B', km],
  ];
  const file = workbook({ Old: stations(900), New: stations('１２００') });
  expect(() => readStationList(file)).toThrow('the sheets "Old" and "New" both fit');
  expect(() => readStationList(file, 'Nwe')).toThrow('Did you mean "New"');
  expect(readStationList(file, 'new').stations).toEqual([
    ['A', 0],
    ['B', 1200],
  ]);
});

test.for([
  [['ms', 10, 260], 10],
  [[null, '@09:15:00.250', '@09:15:00.500'], 33_300_250],
  [[null, '@2026-03-01T09:15:00.250', '@2026-03-01T09:15:00.500'], 33_300_250],
])('a log with the times %j, and a row of units', ([[unit, first, second], firstMs]) => {
  const file = workbook({
    log: [
      ['time', 'current', 'up'],
      [unit, 'mA', '-'],
      [first, 0.1 + 0.2, true],
      [second, '#N/A', false],
    ],
  });
  const { readings, units } = readLogTable(file, { columns: {} }, {});
  expect([...units]).toEqual([['current', 'mA']]);
  const [one, two] = readings.get('current');
  expect([one.value, two.value]).toEqual([0.3, 'NaN']);
  for (const errorMs of [firstMs - one.atMs, firstMs + 250 - two.atMs]) expect([0, 1]).toContain(errorMs);
});

test('a stray line is no requirement, and is named, but an id with no wording still is one', () => {
  const file = workbook({ all: [['ID', 'Text'], ['R-1', 'It drops.'], ['R-2'], [], ['Exported on 3 May']] });
  const notes = [];
  const own = requirementsWith([{ file }], (note) => notes.push(note)).filter(({ source }) => source);
  expect(own.map(({ id }) => id)).toEqual(['R-1', 'R-2']);
  expect(notes).toEqual([expect.stringContaining('Exported on 3 May')]);
});

test.for([
  ['a PDF document', () => Buffer.from('%PDF-1.7\n\xe2\xe3', 'latin1')],
  ['an old or password-protected office document', () => Buffer.from('d0cf11e0a1b11ae10000', 'hex')],
  ['a zip archive', () => zipSync({ 'a.txt': new Uint8Array(9) })],
  ['not a text file', () => Buffer.of(200, 201, 202, 0, 203)],
  [
    'unpacks to more than 128 MiB',
    () => zipSync({ 'xl/workbook.xml': new Uint8Array(129 * 2 ** 20) }, { level: 1 }),
  ],
  ['the workbook cannot be read', () => zipSync({ 'xl/workbook.xml': Buffer.from('<a') })],
])('a file is refused as "%s"', ([cause, make]) => {
  const file = join(folderWith(), 'a.csv');
  writeFileSync(file, make());
  expect(() => readTable(file, () => [])).toThrow(cause);
});
