import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../reports/markup.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/verdict.js';

export const say = (lines: string[]): void => console.log(printable(lines.join('\n')));

export function tell(notes: string[]): void {
  for (const note of notes) console.error(printable(note));
}

/** To standard output, or to a file that is not there yet. */
export function put(text: string | Buffer, file: string | undefined, mode?: number): number {
  try {
    if (file === undefined) process.stdout.write(text);
    else writeFileSync(file, text, { flag: 'wx', mode });
  } catch (error) {
    throw new InputError(
      (error as NodeJS.ErrnoException).code === 'EEXIST'
        ? 'it exists already, and is not overwritten.'
        : `it cannot be written: ${messageOf(error)}.`,
      { file },
    );
  }
  return EXIT.pass;
}

/** Writes none if one is there already. Gives their paths. */
export function putAll(folder: string, texts: [name: string, text: string][]): string[] {
  const files = texts.map(([name]) => join(folder, name));
  const taken = files.find((file) => existsSync(file));
  if (taken) throw new InputError('it exists already, and is not overwritten.', { file: taken });
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`it cannot be made: ${messageOf(error)}.`, { file: folder });
  }
  texts.forEach(([, text], index) => put(text, files[index]));
  return files;
}
