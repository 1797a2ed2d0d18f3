// Writes and reads a journal's file.
import {
  appendFileSync,
  closeSync,
  fsyncSync,
  openSync,
  readSync,
  statSync,
  truncateSync,
  writeSync,
} from 'node:fs';
import { InputError, messageOf } from '../input-error.js';
import { JOURNAL_FORMAT, RULES, type JournalEvent } from './journal.js';

export const JOURNAL_FILE = 'journal.jsonl';

const BUFFER_CHARACTERS = 64 * 1024;
const READ_BYTES = 128 * 1024;
const LINE_END = 0x0a;
const TRAFFIC = new Set<JournalEvent['type']>(['frame', 'look', 'message', 'refused', 'train', 'cab']);

/** Appends events, one JSON object a line. Traffic is buffered; anything else is written at once. */
export class JournalWriter {
  private descriptor: number | undefined;
  private buffer = '';

  /** `onFailure` is called once, and nothing is written after it. */
  constructor(
    private readonly file: string,
    private readonly onFailure: (message: string) => void,
  ) {
    this.descriptor = openSync(file, 'wx');
  }

  append(event: JournalEvent): void {
    if (this.descriptor === undefined) return;
    this.buffer += `${JSON.stringify(event)}\n`;
    if (!TRAFFIC.has(event.type) || this.buffer.length >= BUFFER_CHARACTERS) this.flush();
  }

  flush(): void {
    if (this.buffer === '') return;
    const bytes = Buffer.from(this.buffer);
    this.buffer = '';
    this.attempt((descriptor) => {
      for (let written = 0; written < bytes.length;) written += writeSync(descriptor, bytes, written);
    });
  }

  close(): void {
    this.flush();
    this.attempt((descriptor) => {
      fsyncSync(descriptor);
      closeSync(descriptor);
    });
    this.descriptor = undefined;
  }

  private attempt(operation: (descriptor: number) => void): void {
    if (this.descriptor === undefined) return;
    try {
      operation(this.descriptor);
    } catch (error) {
      this.descriptor = undefined;
      this.onFailure(`The journal ${this.file} cannot be written: ${messageOf(error)}.`);
    }
  }
}

/** Writes a whole journal to a new file. */
export function writeJournal(file: string, events: Iterable<JournalEvent>): void {
  const writer = new JournalWriter(file, (message) => {
    throw new Error(message);
  });
  try {
    for (const event of events) writer.append(event);
  } finally {
    writer.close();
  }
}

/** Adds to the journal of a process that has died, in place of any line that it left unfinished. */
export function appendToJournal(file: string, events: readonly JournalEvent[]): void {
  let size = 0;
  // No buffer that the writer could have been cut off in is longer than this.
  for (const [, end] of wholeLines(file, Math.max(0, statSync(file).size - 64 * READ_BYTES))) size = end;
  if (size > 0) truncateSync(file, size);
  appendFileSync(file, events.map((event) => `${JSON.stringify(event)}\n`).join(''));
}

/** A last line without its line end was cut off by a crash, and is left out. */
function* wholeLines(file: string, from: number): Generator<[text: string, end: number]> {
  let descriptor: number;
  try {
    descriptor = openSync(file, 'r');
  } catch {
    throw new InputError('there is no journal here. Name the folder that a run wrote.', { file });
  }
  try {
    const chunk = Buffer.allocUnsafe(READ_BYTES);
    let begun: Buffer[] = [];
    for (
      let offset = from, size;
      (size = readSync(descriptor, chunk, 0, READ_BYTES, offset)) > 0;
      offset += size
    ) {
      const bytes = chunk.subarray(0, size);
      let start = 0;
      for (let end; (end = bytes.indexOf(LINE_END, start)) >= 0; start = end + 1) {
        const text =
          begun.length > 0
            ? String(Buffer.concat([...begun, bytes.subarray(0, end)]))
            : bytes.toString('utf8', start, end);
        if (begun.length > 0) begun = [];
        yield [text, offset + end + 1];
      }
      begun.push(Buffer.from(bytes.subarray(start)));
    }
  } finally {
    closeSync(descriptor);
  }
}

function parseEvent(text: string): JournalEvent | undefined {
  try {
    const event = JSON.parse(text) as Partial<JournalEvent>;
    return typeof event.type === 'string' && typeof event.t === 'number'
      ? (event as JournalEvent)
      : undefined;
  } catch {
    return undefined;
  }
}

/** The place in a journal after some whole lines. */
export interface Bookmark {
  offset: number;
  line: number;
}

/** Gives each event with the place after it, from which a journal that has grown can be read on. */
export function* readJournalFrom(file: string, from: Bookmark): Generator<[JournalEvent, Bookmark]> {
  let { line } = from;
  for (const [text, offset] of wholeLines(file, from.offset)) {
    const event = parseEvent(text);
    line++;
    if (!event || (line === 1) !== (event.type === 'run')) {
      throw new InputError('the journal is damaged: this line is not an event that belongs here.', {
        file,
        line,
      });
    }
    if (event.type === 'run' && (event.format !== JOURNAL_FORMAT || (event.rules ?? 1) > RULES)) {
      const what = event.format === JOURNAL_FORMAT ? `rules ${event.rules}` : `format ${event.format}`;
      throw new InputError(`the journal has ${what}, which needs a later Safeside.`, { file, line });
    }
    yield [event, { offset, line }];
  }
}

/** Reads a journal of any length in constant memory. The first event is always the run. */
export function* readJournal(file: string): Generator<JournalEvent> {
  let isEmpty = true;
  for (const [event] of readJournalFrom(file, { offset: 0, line: 0 })) {
    isEmpty = false;
    yield event;
  }
  if (isEmpty) throw new InputError('the journal is empty: the run recorded nothing.', { file });
}
