// Reads the sheets of an .xlsx workbook.
import { spawnSync } from 'node:child_process';
import { InputError } from '../input-error.js';
import { packageFile } from './package-files.js';

const LIMITS = { timeout: 120_000, maxBuffer: 256 * 1024 * 1024 };

export const isWorkbook = (bytes: Buffer): boolean =>
  bytes.toString('latin1', 0, 2) === 'PK' && bytes.includes('xl/workbook.xml');

/** The rows of each sheet, by its name. */
export function readWorkbook(file: string, input: Buffer): Map<string, string[][]> {
  const script = packageFile('dist/rig/core/files/workbook-process.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=1024', script], {
    ...LIMITS,
    input,
    encoding: 'utf8',
  });
  if (status === 0) return new Map(JSON.parse(stdout) as [string, string[][]][]);
  throw new InputError(`the workbook cannot be read: ${status === 1 ? stderr : 'it has too many cells'}.`, {
    file,
  });
}
