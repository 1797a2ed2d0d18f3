// Says whether a path lies in a folder.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Undefined for a path that is not in the folder. */
export function pathIn(folder: string, path: string): string | undefined {
  const inner = relative(folder, path);
  return inner.split(sep)[0] === '..' || isAbsolute(inner) ? undefined : inner;
}

/** The same once links are followed, for a path that need not exist yet. */
export function isInside(folder: string, path: string): boolean {
  const real = (name: string): string =>
    existsSync(name) ? realpathSync.native(name) : join(real(dirname(name)), basename(name));
  return pathIn(real(resolve(folder)), real(resolve(path))) !== undefined;
}
