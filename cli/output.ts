// Writes a command's results, and never over an existing file.
import { closeSync, existsSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../reports/markup.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/journal/verdict.js';

const BATCH_BYTES = 64 * 1024;

export const say = (lines: string[]): void => console.log(printable(lines.join('\n')));

export function tell(notes: string[]): void {
  for (const note of notes) console.error(printable(note));
}

function writing<T>(file: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw new InputError(
      (error as NodeJS.ErrnoException).code === 'EEXIST'
        ? 'it exists already, and is not overwritten.'
        : `it cannot be written: ${messageOf(error)}.`,
      { file },
    );
  }
}

/** To standard output, or to a file that is not there yet. */
export function put(text: string | Buffer, file: string | undefined, mode?: number): number {
  if (file === undefined) process.stdout.write(text);
  else writing(file, () => writeFileSync(file, text, { flag: 'wx', mode }));
  return EXIT.pass;
}

function* batched(pieces: Iterable<string | Buffer>): Generator<Buffer> {
  let batch: (string | Buffer)[] = [];
  let size = 0;
  const joined = (): Buffer =>
    typeof batch[0] === 'string' ? Buffer.from(batch.join('')) : Buffer.concat(batch as Buffer[]);
  for (const piece of pieces) {
    batch.push(piece);
    if ((size += piece.length) < BATCH_BYTES) continue;
    yield joined();
    [batch, size] = [[], 0];
  }
  if (size > 0) yield joined();
}

/** Like `put`, for any length. It waits for a slow reader, and removes a file that it cannot finish. */
export async function pour(
  pieces: Iterable<string> | Iterable<Buffer>,
  file: string | undefined,
): Promise<number> {
  if (file === undefined) {
    for (const bytes of batched(pieces)) {
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
        process.stdout.write(bytes, resolve),
      );
      // The reader has had all that it wants.
      if (error?.code === 'EPIPE') break;
      if (error) throw new InputError(`it cannot be written: ${error.message}.`, { file: 'standard output' });
    }
    return EXIT.pass;
  }
  const descriptor = writing(file, () => openSync(file, 'wx'));
  try {
    for (const bytes of batched(pieces)) writing(file, () => writeFileSync(descriptor, bytes));
  } catch (error) {
    rmSync(file, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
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
