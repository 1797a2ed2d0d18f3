import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export const folder = mkdtempSync(join(tmpdir(), 'safeside-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function report(what, value, target) {
  const isMet = !target || (value >= (target.least ?? 0) && value <= (target.most ?? Infinity));
  const aim = target
    ? `  (${target.least ? `at least ${target.least}` : `at most ${target.most}`}: ${isMet ? 'met' : 'MISSED'})`
    : '';
  console.log(`${what.padEnd(58)}${value.toFixed(2).padStart(9)}${aim}`);
  if (!isMet) process.exitCode = 1;
}
