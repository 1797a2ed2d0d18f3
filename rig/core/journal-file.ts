import { closeSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { InputError, messageOf } from './input-error.js';
import { JOURNAL_FORMAT, type JournalEvent } from './journal.js';

export const JOURNAL_FILE = 'journal.jsonl';

const BUFFER_CHARACTERS = 64 * 1024;
const READ_BYTES = 1024 * 1024;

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
    const isTraffic = event.type === 'frame' || event.type === 'look';
    if (!isTraffic || this.buffer.length >= BUFFER_CHARACTERS) this.flush();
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

/** A last line without its line end was cut off by a crash, and is left out. */
function* wholeLines(file: string): Generator<string> {
  let descriptor: number;
  try {
    descriptor = openSync(file, 'r');
  } catch {
    throw new InputError('there is no journal here. Name the folder that a run wrote.', { file });
  }
  try {
    const chunk = Buffer.allocUnsafe(READ_BYTES);
    const decoder = new StringDecoder();
    let rest = '';
    for (let size; (size = readSync(descriptor, chunk)) > 0;) {
      const lines = (rest + decoder.write(chunk.subarray(0, size))).split('\n');
      rest = lines.pop()!;
      yield* lines;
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

/** Reads a journal of any length in constant memory. The first event is always the run. */
export function* readJournal(file: string): Generator<JournalEvent> {
  let line = 0;
  for (const text of wholeLines(file)) {
    const event = parseEvent(text);
    line++;
    if (!event || (line === 1) !== (event.type === 'run')) {
      throw new InputError('the journal is damaged: this line is not an event that belongs here.', {
        file,
        line,
      });
    }
    if (event.type === 'run' && event.format !== JOURNAL_FORMAT) {
      throw new InputError(`the journal has format ${event.format}, which needs a later Safeside.`, {
        file,
        line,
      });
    }
    yield event;
  }
  if (line === 0) throw new InputError('the journal is empty: the run recorded nothing.', { file });
}
