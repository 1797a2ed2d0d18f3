// How the time that `check` takes grows with a feature's rows and a profile's signals.
import { report } from './report.js';
import { folderWith, safeside } from './rig.js';

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');
const profileOf = (link, signals) =>
  `version: 1\nlinks: { L: { ${link} } }\ndevices:\n  D:\n    link: L\n    signals:\n${signals}`;
const outlineOf = (rows) =>
  `Feature: F\nScenario Outline: S <v>\nThen "D.s0" is at most <v>\nExamples:\n| v |\n${times(rows, (row) => `| ${row} |\n`)}`;

const withRows = (count) => ({
  'safeside.yaml': profileOf(
    'type: modbus-tcp, host: 127.0.0.1',
    '      s0: { direction: from-device, input-register: 0 }',
  ),
  'a.feature': outlineOf(count),
});

const messageOf = (id) =>
  `BO_ ${2 ** 31 + id} M${id}: 8 A\n${times(8, (byte) => ` SG_ s${8 * id + byte} : ${8 * byte}|8@1+ (1,0) [0|0] "" A\n`)}`;
const withSignals = (count) => ({
  'a.dbc': times(count / 8, messageOf),
  'safeside.yaml': profileOf(
    'type: slcan, path: /dev/null, dbc: a.dbc',
    times(count, (index) => `      s${index}: { direction: from-device, field: s${index} }\n`),
  ),
  'a.feature': outlineOf(1),
});

export default async function check() {
  for (const [key, what, count, filesOf] of [
    ['checkRows', 'outline rows', 20_000, withRows],
    ['checkSignals', 'DBC signals', 40_000, withSignals],
  ]) {
    const secondsFor = async (size) =>
      (await safeside(folderWith(filesOf(size)), ['check', 'a.feature'])).processS;
    const [halfS, wholeS] = [await secondsFor(count / 2), await secondsFor(count)];
    report(`${key}S`, `\`check\` of ${count.toLocaleString('en')} ${what} (s)`, wholeS);
    report(`${key}Growth`, 'That over the time for half as many', wholeS / halfS, { most: 2.3 });
  }
}
