import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PYTHON = '/usr/bin/python3';

export function findProgram(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

function isPresent(name) {
  if (!name.startsWith('python3-')) return findProgram(name) !== undefined;
  return spawnSync(PYTHON, ['-c', `import ${name.slice(8).replace('-', '_')}`]).status === 0;
}

/** With SAFESIDE_NO_SKIPS, as in CI, the test fails instead. */
export function skipOrFail(context, reason) {
  if (process.env.SAFESIDE_NO_SKIPS) throw new Error(`${reason}, and skips are forbidden`);
  context.skip(reason);
}

/** Skips a test whose Debian program is absent. */
export function needs(context, ...names) {
  const absent = names.find((name) => !isPresent(name));
  if (absent) skipOrFail(context, `${absent} is not installed`);
}

/** A path in the outside test data, which is not part of the project and may be absent. */
export function outsideData(context, path) {
  const full = fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
  if (!existsSync(full)) context.skip(`the outside test data ../shared/${path} is absent`);
  return full;
}
