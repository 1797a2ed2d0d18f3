// Runs the parts that are named, or the usual ones. It exits 1 if a target is missed, 2 for a wrong
// argument, and 3 if a part could not be measured.
import { messageOf } from '../../rig/core/input-error.js';
import { writePage } from './page.js';
import { stopAll } from './programs.js';
import { beginPart, figures } from './report.js';

const USUAL = ['lateness', 'intervals', 'modbus', 'can', 'line', 'scenario'];
const PARTS = [...USUAL, 'start', 'check', 'soak', 'nescs', 'console', 'evidence'];
const OPTIONS = ['--json', '--write'];

const args = process.argv.slice(2);
const stray = args.find((arg) => ![...PARTS, 'all', ...OPTIONS].includes(arg));
if (stray !== undefined) {
  console.error(
    `"${stray}" is unknown. Name any of ${PARTS.join(', ')} or all, and ${OPTIONS.join(' or ')}.`,
  );
  process.exit(2);
}
const named = PARTS.filter((part) => args.includes(part) || args.includes('all'));
const isJson = args.includes('--json');
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(3));

let isWhole = true;
for (const part of named.length > 0 ? named : USUAL) {
  beginPart(part, isJson);
  try {
    await (await import(`./${part}.js`)).default();
    if (args.includes('--write')) await writePage(part, PARTS);
  } catch (error) {
    console.error(`  "${part}" could not be measured. ${messageOf(error)}`);
    isWhole = false;
  }
  stopAll();
}
if (isJson) console.log(JSON.stringify(Object.fromEntries(figures.map(({ key, value }) => [key, value]))));
process.exitCode = figures.some(({ isMet }) => !isMet) ? 1 : isWhole ? 0 : 3;
