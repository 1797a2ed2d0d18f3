import { writeFileSync } from 'node:fs';
import { printable } from '../reports/markup.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/verdict.js';

export const say = (lines: string[]): void => console.log(printable(lines.join('\n')));

export function tell(notes: string[]): void {
  for (const note of notes) console.error(printable(note));
}

/** To standard output, or to a file that is not there yet. */
export function put(text: string | Buffer, file: string | undefined): number {
  try {
    if (file === undefined) process.stdout.write(text);
    else writeFileSync(file, text, { flag: 'wx' });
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
