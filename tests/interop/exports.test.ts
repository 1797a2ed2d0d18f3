import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { folderWith, journalOf, launch, run, safeside, shippedScenario } from '../support/bench.js';
import { writeLongJournal } from '../support/long-journal.js';
import { needs, PYTHON } from '../support/needs.js';

/** 1700000000 s since 1970. */
const STARTED = '2023-11-14T22:13:20.000Z';
const link = (name, type, rest) => ({ name, type, address: 'in memory', latencyMs: 0, ...rest });
const frame = (t, link, direction, hex) => ({
  t,
  type: 'frame',
  link,
  direction,
  hex: hex.replaceAll(' ', ''),
});
const sample = (t, values) => ({ t, type: 'look', source: 'io', fromMs: t - 2, values });

const EVENTS = [
  {
    t: 0,
    type: 'run',
    format: 1,
    tool: 'safeside 0.1.0',
    links: [
      link('io', 'modbus-tcp'),
      link('rs485', 'modbus-rtu'),
      link('vehicle bus', 'my-adapter', { encoding: 'can' }),
      link('lan', 'udp', { address: '127.0.0.1:40001' }),
      link('unit', 'nescs', { address: '127.0.0.1:40002 127.0.0.1:40003 127.0.0.1:40004' }),
      link('=reader', 'serial'),
    ],
    units: { 'K1.current': 'A' },
    scenarios: [{}, {}],
  },
  { t: 0, type: 'part', part: 0, started: STARTED },
  { t: 1, type: 'scenario', scenario: 0 },
  // The Modbus specification's example of function 3: registers 108 to 110 hold 555, 0 and 100.
  frame(1.001, 'io', 'tx', '0007 0000 0006 11 03 006b 0003'),
  frame(2, 'io', 'rx', '0007 0000 0009 11 03 06 022b 0000 0064'),
  frame(3, 'rs485', 'tx', '11 03 006b 0003 7687'),
  frame(4, 'rs485', 'rx', '11 03 06 022b 0000 0064 c8ba'),
  frame(5, 'rs485', 'noise', 'ff00'),
  frame(6, 'vehicle bus', 'tx', '00000123 02 00 0000 e803'),
  frame(7, 'vehicle bus', 'rx', '98fef100 01 00 0000 aa'),
  frame(8, 'vehicle bus', 'rx', '00000456 0c 05 0000 000102030405060708090a0b'),
  frame(8.1, 'vehicle bus', 'rx', '40000321 00 00 0000'),
  frame(8.2, 'vehicle bus', 'rx', '20000040 08 00 0000 0000000000000000'),
  frame(8.3, 'vehicle bus', 'noise', '07'),
  frame(9, 'lan', 'tx', 'c0ffee'),
  frame(9.5, 'unit', 'tx', '05 beef'),
  sample(10, { 'K1.contact': false, 'K1.current': -1.5, 'K1.mode': '=1+1' }),
  sample(20),
  sample(30, { 'K1.contact': true, 'K1.current': 'over range', 'K1.mode': '=1+1' }),
  // It left before the last two samples, and was confirmed after them.
  { t: 35, type: 'stimulus', values: { 'K1.drive': true }, fromMs: 15, toMs: 35 },
  { t: 40, type: 'scenario-end' },
  { t: 0, type: 'part', part: 1, started: '2023-11-14T22:15:00.000Z' },
  { t: 5, type: 'scenario', scenario: 1 },
  frame(6, '=reader', 'rx', '12e3'),
  sample(10, { 'K1.contact': true }),
  { t: 20, type: 'scenario-end' },
  { t: 20, type: 'run-end' },
];

const bench = (events = EVENTS) =>
  folderWith({ 'run/journal.jsonl': events.map((event) => `${JSON.stringify(event)}\n`).join('') });

async function exported(cwd, ...args) {
  const { code, stdout, stderr } = await safeside(cwd, 'export', ...args);
  expect(code, stderr).toBe(0);
  return stdout;
}

const outside = (cwd, command, args, input) =>
  execFileSync(command, args, { cwd, input, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 });

/** Each packet's fields, without the empty ones. */
function dissect(cwd, file, fields) {
  const options = ['-n', '-o', 'mbrtu.crc_verification:TRUE', '-o', 'ip.check_checksum:TRUE', '-T', 'fields'];
  return outside(cwd, 'tshark', ['-r', file, ...options, ...fields.flatMap((field) => ['-e', field])])
    .split('\n')
    .slice(0, -1)
    .map((line) =>
      Object.fromEntries(line.split('\t').flatMap((value, at) => (value ? [[fields[at], value]] : []))),
    );
}

test('tshark dissects each sort of link, with its direction and time', async (context) => {
  needs(context, 'tshark');
  const cwd = bench();
  await exported(cwd, 'run', '--out', 'all.pcapng');
  const [name, direction, time] = [
    'frame.interface_name',
    'frame.packet_flags_direction',
    'frame.time_epoch',
  ];
  const [inbound, outbound] = ['0x00000001', '0x00000002'];
  const wanted = [
    {
      [name]: 'io',
      [direction]: outbound,
      [time]: '1700000000.001001000',
      'mbtcp.trans_id': '7',
      'modbus.reference_num': '107',
    },
    { [direction]: inbound, 'modbus.regnum16': '107,108,109', 'modbus.regval_uint16': '555,0,100' },
    { [name]: 'rs485', 'mbrtu.unit_id': '17', 'modbus.word_cnt': '3', 'mbrtu.crc16.status': '1' },
    { 'modbus.regval_uint16': '555,0,100', 'mbrtu.crc16.status': '1' },
    { [name]: 'rs485', 'frame.comment': 'noise', 'data.data': 'ff00' },
    { [name]: 'vehicle bus', 'can.id': String(0x123), 'can.flags.xtd': '0', 'data.data': 'e803' },
    { 'can.id': String(0x18fef100), 'can.flags.xtd': '1' },
    { 'can.id': String(0x456), 'can.len': '12', 'canfd.flags.brs': '1' },
    { 'can.id': String(0x321), 'can.flags.rtr': '1' },
    { 'can.err.busoff': '1' },
    { [name]: 'vehicle bus', 'frame.comment': 'noise', 'data.data': '07' },
    { [name]: 'lan', 'udp.dstport': '40001', 'udp.payload': 'c0ffee', 'ip.checksum.status': '1' },
    { [name]: 'unit', 'udp.dstport': '40002', 'udp.payload': 'beef' },
    { [name]: 'unit', 'udp.dstport': '40004', 'udp.payload': 'beef' },
    { [name]: '=reader', [time]: '1700000100.006000000', 'data.data': '12e3' },
  ];
  expect(dissect(cwd, 'all.pcapng', [...new Set(wanted.flatMap(Object.keys))])).toMatchObject(wanted);
});

test('tshark finds every frame of a real run, and none malformed', async (context) => {
  needs(context, 'tshark');
  const cwd = folderWith();
  const { out } = await run(
    cwd,
    '--profile',
    'points-on-can',
    shippedScenario('point-machine/throwing', 'Scenario'),
  );
  await exported(cwd, out, '--out', 'real.pcapng');
  const [first, ...events] = journalOf(out);
  expect(first.links.map(({ encoding }) => encoding).sort()).toEqual(['can', 'modbus-tcp']);
  const packets = dissect(cwd, 'real.pcapng', ['can.id', 'modbus.func_code', '_ws.malformed']);
  expect(packets).toHaveLength(events.filter(({ type }) => type === 'frame').length);
  expect(new Set(packets.map((packet) => Object.keys(packet).join()))).toEqual(
    new Set(['can.id', 'modbus.func_code']),
  );
});

test('can-utils, python-can and decode read the candump log', async (context) => {
  needs(context, 'log2long', 'python3-can');
  const cwd = bench();
  await exported(cwd, 'run', '--out', 'bus.log');
  const log = readFileSync(join(cwd, 'bus.log'), 'utf8');
  expect(outside(cwd, 'log2long', [], log).replace(/ +/g, ' ').split('\n')).toEqual([
    "(1700000000.006000) vehicle_bus 123 [2] E8 03 '..'",
    "(1700000000.007000) vehicle_bus 18FEF100 [1] AA '.'",
    '(1700000000.008000) vehicle_bus 456 [12] 00 01 02 03 04 05 06 07 08 09 0A 0B',
    '(1700000000.008100) vehicle_bus 321 [0] remote request',
    '(1700000000.008200) vehicle_bus 20000040 [8] 00 00 00 00 00 00 00 00 ERRORFRAME',
    '',
  ]);
  const script = 'import can\nfor m in list(can.LogReader("bus.log"))[:3]: print(m.is_rx, m.bitrate_switch)';
  expect(outside(cwd, PYTHON, ['-c', script])).toBe('False False\nTrue False\nTrue True\n');

  writeFileSync(join(cwd, 'a.dbc'), 'BO_ 291 Drive: 2 A\n SG_ Speed : 0|16@1+ (0.1,0) [0|0] "" B\n');
  const { code, stdout } = await launch(cwd, ['decode', '--dbc', 'a.dbc'], { input: log }).done;
  expect([code, JSON.parse(stdout.split('\n')[0])]).toEqual([
    0,
    { id: 291, message: 'Drive', signals: { Speed: 100 } },
  ]);
});

/** Each variable's changes, as `microseconds:value`. */
function wavesOf(text) {
  const [head, body] = text.split('$enddefinitions $end');
  const names = new Map(
    [...head.matchAll(/\$var \w+ \d+ (\S+) (\S+)/g)].map(([, code, name]) => [code, name]),
  );
  const waves = {};
  let time = 0;
  for (const line of body.split('\n').filter((one) => /^[^$]/.test(one))) {
    const [, value, code] = /^[brs](\S*) (\S+)$/.exec(line) ?? /^(.)(.+)$/.exec(line);
    if (line[0] !== '#')
      (waves[names.get(code)] ??= []).push(`${time}:${value.replace(/^0+(?=.)|^x+(?=x)/, '')}`);
    else {
      expect(Number(code)).toBeGreaterThanOrEqual(time);
      time = Number(code);
    }
  }
  return Object.fromEntries(Object.entries(waves).map(([name, changes]) => [name, changes.join(' ')]));
}

test('GTKWave reads the VCD, in which parts lie end to end and a late stimulus is in its place', async (context) => {
  needs(context, 'vcd2fst', 'fst2vcd');
  const cwd = bench();
  await exported(cwd, 'run', '--out', 'a.vcd');
  outside(cwd, 'vcd2fst', ['a.vcd', 'a.fst']);
  expect(wavesOf(outside(cwd, 'fst2vcd', ['a.fst']))).toEqual({
    scenario: '0:x 1000:1 40000:x 45000:10 60000:x',
    contact: '0:x 10000:0 30000:1 40000:x 50000:1 60000:x',
    current: '0:nan 10000:-1.5 30000:nan 40000:nan',
    current_string: '0:x 10000:-1.5 30000:over\\040range 40000:x',
    mode: '0:x 10000:=1+1 40000:x',
    drive: '0:x 15000:1 40000:x',
  });
});

test('time in a VCD does not go back for a stimulus that was confirmed very late', async () => {
  const samples = Array.from({ length: 9000 }, (_, at) => sample(10 + at, { 'K1.current': at }));
  const late = { t: 9010, type: 'stimulus', values: { 'K1.drive': true }, fromMs: 5, toMs: 9010 };
  const waves = wavesOf(
    await exported(bench([...EVENTS.slice(0, 3), ...samples, late]), 'run', '--format', 'vcd'),
  );
  expect(waves.drive).toMatch(/^0:x \d+:1 9010000:x$/);
  expect(waves.current.split(' ')).toHaveLength(9002);
});

test('CSV has changes with both ends of their samples, or frames, and no formula', async () => {
  const cwd = bench();
  expect((await exported(cwd, 'run', '--format', 'csv')).split('\r\n')).toEqual([
    'scenario,signal,direction,value,unit,from_ms,to_ms,after_ms',
    '1,K1.contact,from-device,false,,8,10,',
    '1,K1.current,from-device,-1.5,A,8,10,',
    "1,K1.mode,from-device,'=1+1,,8,10,",
    '1,K1.contact,from-device,true,,28,30,18',
    '1,K1.current,from-device,over range,A,28,30,18',
    '1,K1.drive,to-device,true,,15,35,',
    '2,K1.contact,from-device,true,,48,50,',
    '',
  ]);
  expect(
    parse(await exported(cwd, 'run', '--format', 'csv', '--table', 'frames', '--scenario', '2')),
  ).toEqual([
    ['scenario', 'link', 'direction', 'time_ms', 'utc', 'bytes', 'hex'],
    ['2', "'=reader", 'rx', '46', '2023-11-14T22:15:00.006000Z', '2', '0x12e3'],
  ]);
});

test("times count from run.json's start, and a reader may stop early", async () => {
  const cwd = folderWith();
  writeLongJournal(join(cwd, 'run'), 50_000);
  const command = launch(cwd, ['export', 'run', '--format', 'candump']);
  await command.says('\n');
  command.child.stdout.destroy();
  expect(await command.done).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringMatching(/^\(1735689600\.010000\) bus 123#/),
  });
});

test.each([
  ['--out a.csv --link rs486', 'unknown link "rs486". Did you mean "rs485"?'],
  ['--out a.vcd --signal K1.contcat', 'unknown signal "K1.contcat". Did you mean "K1.contact"?'],
  ['--out a.vcd --signal K1.drive --scenario 2', 'nothing to export: scenario 2 has no values of "K1.drive"'],
  ['--out a.csv --scenario 3', 'there is no scenario 3'],
  ['--out a.log --link io', 'candump holds only CAN'],
  ['--out a.vcd --link io', '--link chooses frames'],
  ['--out a.txt', 'Give --format'],
  ['--out alias/a.csv', "inside the run's folder"],
  ['--out taken.csv', 'is not overwritten'],
])('export %s is refused, and leaves no file', async (line, message) => {
  const cwd = bench();
  const args = line.split(' ');
  symlinkSync('run', join(cwd, 'alias'));
  writeFileSync(join(cwd, 'taken.csv'), 'mine');
  expect(await safeside(cwd, 'export', 'run', ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(cwd, args[1]))).toBe(args[1] === 'taken.csv');
  expect(readFileSync(join(cwd, 'taken.csv'), 'utf8')).toBe('mine');
});
