// The manifest is in the format of GNU sha256sum, so that it can be checked without Safeside.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../rig/core/input-error.js';
import { SEAL } from '../files.js';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const chunk = Buffer.allocUnsafe(1024 * 1024);

export function hashOfFile(file: string): string {
  const [hash, descriptor] = [createHash('sha256'), openSync(file, 'r')];
  try {
    for (let size; (size = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

/** Each entry under a folder but its folders, and whether that is a plain file. Links are not followed. */
export function entriesOf(folder: string, prefix = ''): [name: string, isFile: boolean][] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .filter(({ name }) => prefix !== '' || (name !== SEAL.manifest && name !== SEAL.signature))
    .flatMap((entry): [string, boolean][] =>
      entry.isDirectory()
        ? entriesOf(folder, `${prefix}${entry.name}/`)
        : [[prefix + entry.name, entry.isFile()]],
    );
}

export function manifestOf(folder: string): string {
  return entriesOf(folder)
    .filter(([, isFile]) => isFile)
    .map(([name]) => {
      const written = name.replace(/[\\\n\r]/g, (character) => ESCAPES[character]!);
      return `${written === name ? '' : '\\'}${hashOfFile(join(folder, name))}  ${written}\n`;
    })
    .join('');
}

/** The hash of each file, by its name. */
export function parseManifest(text: string, file: string): Map<string, string> {
  const hashes = new Map<string, string>();
  text.split(/\r?\n/).forEach((line, index) => {
    if (line === '') return;
    const [, isEscaped, hash, written] = /^(\\?)([\da-f]{64}) [ *](?:\.\/)?(.+)$/s.exec(line) ?? [];
    if (!hash) throw new InputError('this line is not a hash and a name.', { file, line: index + 1 });
    const unescape = (pair: string): string =>
      Object.keys(ESCAPES).find((key) => ESCAPES[key] === pair) ?? pair;
    const name = isEscaped ? written!.replace(/\\./g, unescape) : written!;
    if (hashes.has(name)) throw new InputError(`it lists ${name} twice.`, { file, line: index + 1 });
    hashes.set(name, hash);
  });
  return hashes;
}
