// Reads users' files, and remembers them for the evidence.
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { InputError, messageOf } from '../input-error.js';
import { isWorkbook } from './workbook.js';

export const MAX_FILE_BYTES = 16 * 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file.',
  EACCES: 'you do not have permission to read it.',
};

/* eslint-disable no-control-regex -- these are the first bytes of binary formats */
const SIGNATURES: [RegExp, string][] = [
  [/^PK\x03\x04.*opendocument\.spreadsheet/s, 'an OpenDocument spreadsheet (save it as .xlsx or CSV)'],
  [/^PK\x03\x04/, 'a zip archive or an office document'],
  [/^\xd0\xcf\x11\xe0/, 'an old or password-protected office document (save it as plain .xlsx or CSV)'],
  [/^%PDF-/, 'a PDF document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture'],
  [/^(\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ)/, 'a compressed archive'],
  [/^(\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n.{4}(M<\+\x1a|\x1a\+<M))/s, 'a packet capture'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^\x7fELF/, 'a program'],
];
/* eslint-enable no-control-regex */

export interface ReadOptions {
  maxBytes?: number;
  /** Windows-1252 is the format's own encoding, so odd text is no sign of another. */
  isWestern?: boolean;
}

/** Every file that this process has read as input, by its full path, so that a run can keep what it really used. */
export const filesRead = new Map<string, Buffer>();

export function readBytes(file: string, maxBytes = MAX_FILE_BYTES): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('it is not a file.');
    if (stats.size > maxBytes) {
      throw new Error(`it has ${stats.size} bytes, and the limit is ${maxBytes / 1024 / 1024} MiB.`);
    }
    const bytes = readFileSync(file);
    filesRead.set(resolve(file), bytes);
    return bytes;
  } catch (error) {
    throw new InputError(CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error), { file });
  }
}

/** The one reader of users' files: any common encoding in, text with `\n` line ends out. */
export function readTextFile(file: string, { maxBytes, isWestern }: ReadOptions = {}): string {
  return textOf(readBytes(file, maxBytes), file, isWestern);
}

export function textOf(bytes: Buffer, file: string, isWestern = false): string {
  const start = bytes.toString('latin1', 0, 100);
  const [, sort] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (sort)
    throw new InputError(`it is ${isWorkbook(bytes) ? 'a workbook' : sort}, and not a text file.`, { file });
  if (bytes.includes(0) && !markedEncoding(bytes) && !start.startsWith('\0\0\xfe\xff'))
    throw new InputError('it is not a text file.', { file });
  const text = decode(bytes, file, isWestern);
  if (text.includes('\0')) throw new InputError('it is not a text file.', { file });
  return tidyText(text);
}

export function tidyText(text: string): string {
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u2007\u2009\u202f]/g, ' ')
    .normalize('NFC');
}

/** Undoes a word processor's quotation marks. Apostrophes inside words are left alone. */
export function straightenQuotes(text: string): string {
  return text.replace(/[“”„]/g, '"').replace(/(?<![\p{L}\d])‘([^‘’\n]*)’/gu, "'$1'");
}

function decodeAs(bytes: Buffer, encoding: string): string {
  // Node's own decoder has no UTF-32.
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  return iconv.decode(bytes, encoding);
}

function markedEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(mark)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00)..)/.test(mark) ? 'utf-16be' : undefined;
}

function decode(bytes: Buffer, file: string, isWestern: boolean): string {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (mark === 'fffe0000' || mark === '0000feff') return decodeAs(bytes, 'utf-32');
  const wide = markedEncoding(bytes);
  if (wide) return decodeAs(bytes, wide);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(bytes, file, isWestern);
  }
}

/** Nothing marks these two, so they are told apart by what the text would say. */
function decodeLegacy(bytes: Buffer, file: string, isWestern: boolean): string {
  const western = decodeAs(bytes, 'windows-1252');
  const japanese = decodeAs(bytes, 'shift_jis');
  const refuse = (index: number, text: string, why: string): never => {
    const line = text.slice(0, index).split('\n').length;
    throw new InputError(`${why} Save the file as UTF-8.`, { file, line });
  };

  const lossy = bytes.toString('utf8');
  const count = (pattern: RegExp): number => lossy.match(pattern)?.length ?? 0;
  if (count(/[^\0-\x7f\ufffd]/g) >= count(/\ufffd/g))
    refuse(lossy.indexOf('\ufffd'), lossy, 'the file is mostly UTF-8, but a byte on this line is not.');
  if (!/[\ufffd\ue000-\uf8ff]/.test(japanese)) {
    // Western text read as Shift-JIS gives only rare kanji and half-width kana, next to Latin letters.
    if (
      /[\u3000-\u30ff\uff01-\uff5e\u0391-\u03c9\u2103]|(?<![A-Za-z])[\u4e00-\u9fff]{2}(?![a-z])/.test(
        japanese,
      )
    ) {
      return japanese;
    }
    const doubt =
      /(?<![A-Za-z\u4e00-\u9fff])[\u4e00-\u9fff](?![A-Za-z\d\u4e00-\u9fff])|[\uff61-\uff9f]{3}/.exec(
        japanese,
      );
    if (doubt) {
      refuse(
        doubt.index,
        japanese,
        `the encoding is ambiguous: this may be "${doubt[0]}" in Shift-JIS, or Windows-1252.`,
      );
    }
  }
  // Whole words outside ASCII, or unassigned bytes, are the sign of some other code page.
  const foreign = /\ufffd|[^\0-\x7f\u00a0]{5}/.exec(western);
  if (foreign && !isWestern)
    refuse(foreign.index, western, 'the encoding is not UTF-8, UTF-16, Windows-1252 or Shift-JIS.');
  return western;
}

/** The text of a stream that may never end. Only its first bytes can say how it is encoded. */
export function decodedText(stream: AsyncIterable<Buffer>): Readable {
  async function* chunks(): AsyncGenerator<string> {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const bytes of stream)
      yield (decoder ??= new TextDecoder(markedEncoding(bytes) ?? 'utf-8')).decode(bytes, { stream: true });
  }
  return Readable.from(chunks());
}
