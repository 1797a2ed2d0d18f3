// Finds the files that ship with the package.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pathIn } from './path-in.js';

// This file runs both from the source tree and from dist/, which lie at different depths.
let root = dirname(fileURLToPath(import.meta.url));
while (!existsSync(join(root, 'package.json'))) root = dirname(root);

/** The path of a file that ships with the package. */
export function packageFile(...parts: string[]): string {
  return join(root, ...parts);
}

/** The path of a file that lies beside a module, which is given by its `import.meta.url`. */
export const fileBeside = (moduleUrl: string, ...parts: string[]): string =>
  join(dirname(fileURLToPath(moduleUrl)), ...parts);

/** Whether a file is the rig's own data, and so part of the tool. */
export const isToolData = (path: string): boolean =>
  ['rig', 'systems', 'dist'].some((folder) => pathIn(packageFile(folder), path) !== undefined);

export const VERSION = (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string })
  .version;
