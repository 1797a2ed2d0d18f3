// Reads DBC files.
import { InputError, problemsOf, type Problem } from '../../core/input-error.js';
import { readTextFile, straightenQuotes } from '../../core/files/text-file.js';
import type { BitOrder, NumberType } from '../bits.js';
import { statementsOf, type Statement } from './dbc-statements.js';
import type { CanAddress } from './frame.js';

export interface DbcSignal {
  name: string;
  line: number;
  /** Where it begins, as `numberCodec` counts for its order. */
  bit: number;
  bits: number;
  order: BitOrder;
  type: NumberType;
  scale: number;
  offset: number;
  unit: string;
  values?: Record<string, string>;
  initial?: number;
  comment?: string;
  isSelector: boolean;
  /** It is in a frame only when the selector is, and has a value in one of these ranges. */
  when?: { selector?: DbcSignal; ranges: [number, number][] };
}

export interface DbcMessage extends CanAddress {
  name: string;
  line: number;
  size: number;
  cycleMs?: number;
  signals: DbcSignal[];
}

/** A message, or one signal of it, with the flaw for which it cannot be used. */
export interface LeftOut extends Problem {
  of: { message?: string; signal?: string };
}

export interface Dbc {
  messages: DbcMessage[];
  leftOut: LeftOut[];
}

export function describeLeftOut({ of, file, line, message }: LeftOut): string {
  return `${[of.message, of.signal].filter(Boolean).join('.') || 'a part'} is left out (${file}:${line}): ${message}`;
}

const NUMBER = String.raw`\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*`;
const MESSAGE = /^BO_\s+(\d+)\s+([^\s:]+)\s*:\s*(\d+)(?:\s|$)/;
const SIGNAL = new RegExp(
  String.raw`^SG_\s+([^\s:]+)(?:\s+(?:m(\d+))?(M|m(?=\s*:))?)?\s*:\s*(\d+)\s*\|\s*(\d+)\s*@\s*([01])\s*([-+])\s*\(${NUMBER},${NUMBER}\)\s*\[[^\]]*\]\s*"([^"]*)"`,
);
/** The message in which Vector's tools keep signals that belong to none. */
const ORPHANS = { id: 0xc0000000, name: 'VECTOR__INDEPENDENT_SIG_MSG' };
/** Longer messages need a transport protocol. */
const MOST_BYTES = 64;

const unquote = (token = ''): string => token.replace(/^"([^]*)"$/, '$1').replaceAll('\\"', '"');

class DbcReader {
  private readonly messages = new Map<number, DbcMessage>();
  private readonly enums = new Map<string, string[]>();
  private readonly defaults = new Map<string, string>();
  private readonly attributes = new Map<object, Map<string, string>>();
  private readonly tables = new Map<string, Record<string, string>>();
  private latest: DbcMessage | undefined;
  private readonly flawed = new Set<DbcMessage | DbcSignal>();
  private readonly leftOut: LeftOut[] = [];

  constructor(private readonly file: string) {}

  read(source: string): Dbc {
    for (const statement of statementsOf(source, this.file)) {
      try {
        this.take(statement);
      } catch (error) {
        this.leaveOutFor(statement, problemsOf(error)[0]!);
      }
    }
    if (this.messages.size === 0 && !/^\s*(VERSION|BU_)\b/m.test(source))
      throw new InputError('this is not a DBC file.', { file: this.file });
    const sound = [...this.messages].filter(
      ([id, message]) => id !== ORPHANS.id && message.name !== ORPHANS.name && !this.flawed.has(message),
    );
    return { messages: sound.flatMap(([, message]) => this.finish(message)), leftOut: this.leftOut };
  }

  /** A flaw costs only the signal or the message that its statement is about. */
  private leaveOutFor({ tokens: [keyword, first, second] }: Statement, problem: Problem): void {
    const [message, name] =
      keyword === 'SG_' ? [this.latest, first] : [this.messages.get(Number(first)), second];
    const part = keyword === 'BO_' ? message : message?.signals.find((signal) => signal.name === name);
    if (part) this.flawed.add(part);
    if (keyword !== 'BO_')
      return void this.leftOut.push({ ...problem, of: { message: message?.name, signal: name } });
    // Its signals must not be taken for those of the message before.
    this.latest = { name: name ?? '', line: 0, id: 0, isExtended: false, size: 0, signals: [] };
    for (const one of [name, message?.name].filter(Boolean))
      this.leftOut.push({ ...problem, of: { message: one } });
  }

  private refuse({ line }: { line: number }, message: string): never {
    throw new InputError(message, { file: this.file, line });
  }

  private signal(id: string | undefined, name: string | undefined): DbcSignal | undefined {
    return this.messages.get(Number(id))?.signals.find((signal) => signal.name === name);
  }

  private take(statement: Statement): void {
    const [keyword, ...args] = statement.tokens;
    // The list at the top of a file names each keyword by itself.
    if (args.length === 0) return;
    const signal = this.signal(args[0], args[1]);
    if (keyword === 'BO_') this.addMessage(statement);
    else if (keyword === 'SG_') this.addSignal(statement);
    else if (keyword === 'VAL_TABLE_') this.tables.set(args[0]!, this.valuesOf(statement, args.slice(1)));
    else if (keyword === 'VAL_' && signal)
      signal.values =
        (args.length === 3 && this.tables.get(args[2]!)) || this.valuesOf(statement, args.slice(2));
    else if (keyword === 'SIG_VALTYPE_' && signal && args.at(-1) !== '0') signal.type = 'float';
    else if (keyword === 'SG_MUL_VAL_' && signal) this.addRanges(statement, signal, args);
    else if (keyword === 'BA_DEF_' && args[2] === 'ENUM')
      this.enums.set(
        unquote(args[1]),
        args
          .slice(3)
          .filter((token) => token !== ',')
          .map(unquote),
      );
    else if (keyword === 'BA_DEF_DEF_') this.defaults.set(unquote(args[0]), unquote(args[1]));
    else if (keyword === 'CM_' && args[0] === 'SG_')
      Object.assign(this.signal(args[1], args[2]) ?? {}, { comment: unquote(args[3]) });
    else if (keyword === 'BA_') this.addAttribute(args);
  }

  private addMessage(statement: Statement): void {
    const [, word, name, size] =
      MESSAGE.exec(statement.text) ??
      this.refuse(statement, 'this is not a message. It should read: BO_ 256 Name: 8 Sender');
    const twin = this.messages.get(Number(word));
    if (twin) this.refuse(statement, `${name} has the same identifier as ${twin.name}.`);
    const id = Number(word) % 2 ** 29;
    this.latest = {
      name: name!,
      line: statement.line,
      id,
      isExtended: Number(word) > 0x7ff,
      size: Number(size),
      signals: [],
    };
    this.messages.set(Number(word), this.latest);
  }

  private addSignal(statement: Statement): void {
    const [, name, page, selects, start, bits, order, sign, scale, offset, unit] =
      SIGNAL.exec(statement.text) ??
      this.refuse(
        statement,
        'this is not a signal. It should read: SG_ Name : 0|8@1+ (1,0) [0|255] "unit" Receiver',
      );
    if (!this.latest) this.refuse(statement, `${name} belongs to no message.`);
    if (this.latest.signals.some((other) => other.name === name))
      this.refuse(statement, `${this.latest.name} has two signals named ${name}.`);
    this.latest.signals.push({
      name: name!,
      line: statement.line,
      // A big-endian signal names its top bit, counted from the bottom of its byte.
      bit: order === '1' ? Number(start) : Number(start) ^ 7,
      bits: Number(bits),
      order: order === '1' ? 'little' : 'big',
      type: sign === '-' ? 'signed' : 'unsigned',
      scale: Number(scale),
      offset: Number(offset),
      unit: unit!.trim(),
      isSelector: selects !== undefined,
      when: page === undefined ? undefined : { ranges: [[Number(page), Number(page)]] },
    });
  }

  private valuesOf(statement: Statement, tokens: string[]): Record<string, string> {
    const values: Record<string, string> = {};
    for (let at = 0; at < tokens.length; at += 2) {
      if (!/^-?\d+$/.test(tokens[at]!) || !tokens[at + 1]?.startsWith('"'))
        this.refuse(statement, 'a value table is pairs of a whole number and a quoted name.');
      values[tokens[at]!] = unquote(tokens[at + 1]).trim();
    }
    return values;
  }

  private addRanges(statement: Statement, signal: DbcSignal, [id, , name, ...rest]: string[]): void {
    const selector =
      this.signal(id, name) ?? this.refuse(statement, `the multiplexor ${name} is not in that message.`);
    const ranges = [...rest.join('').matchAll(/(\d+)-(\d+)/g)].map(([, low, high]): [number, number] => [
      Number(low),
      Number(high),
    ]);
    if (ranges.length === 0) this.refuse(statement, 'it needs ranges, such as 2-5.');
    signal.when = {
      selector,
      ranges: [...(signal.when?.selector === selector ? signal.when.ranges : []), ...ranges],
    };
  }

  private addAttribute([name, level, id, ...rest]: string[]): void {
    const owner =
      level === 'BO_'
        ? this.messages.get(Number(id))
        : level === 'SG_'
          ? this.signal(id, rest[0])
          : undefined;
    const written = rest.at(-1) ?? '';
    const value =
      (written.startsWith('"') ? undefined : this.enums.get(unquote(name))?.[Number(written)]) ??
      unquote(written);
    if (owner)
      this.attributes.set(
        owner,
        (this.attributes.get(owner) ?? new Map<string, string>()).set(unquote(name), value),
      );
  }

  private finish(message: DbcMessage): DbcMessage[] {
    const attribute = (owner: object, name: string): string =>
      this.attributes.get(owner)?.get(name) ?? this.defaults.get(name) ?? '';
    const name = attribute(message, 'SystemMessageLongSymbol') || message.name;
    const leaveOut = (part: DbcMessage | DbcSignal, cause: string): void => {
      const of = { message: name, signal: part === message ? undefined : part.name };
      if (!this.flawed.has(part)) this.leftOut.push({ file: this.file, line: part.line, message: cause, of });
      this.flawed.add(part);
    };
    if (message.size > MOST_BYTES) leaveOut(message, `it has more than ${MOST_BYTES} bytes.`);
    if (this.flawed.has(message)) return [];
    const [top, ...rivals] = message.signals.filter(({ isSelector, when }) => isSelector && !when);
    for (const signal of message.signals) {
      const { name, bit, bits, type, when } = signal;
      if (bits < 1 || bits > 64 || (type === 'float' && bits !== 32 && bits !== 64))
        leaveOut(signal, `${name} cannot have ${bits} bits.`);
      if (bit + bits > 8 * message.size)
        leaveOut(signal, `${name} does not fit in the ${message.size} bytes of ${message.name}.`);
      if (when && !when.selector && (!top || rivals.length > 0))
        leaveOut(signal, `${name} is multiplexed, but the file does not say by which signal.`);
      if (when) when.selector ??= top;
      signal.name = attribute(signal, 'SystemSignalLongSymbol') || name;
      signal.initial = Math.round(Number(attribute(signal, 'GenSigStartValue'))) || undefined;
    }
    for (const signal of message.signals) {
      const chain = new Set([signal]);
      let above = signal.when?.selector;
      for (; above && !chain.has(above); above = above.when?.selector) chain.add(above);
      if (above) leaveOut(signal, `the multiplexors of ${signal.name} select each other.`);
      const lacking = [...chain].find((one) => this.flawed.has(one));
      if (lacking) leaveOut(signal, `its multiplexor ${lacking.name} is left out.`);
    }
    const isFd = message.size > 8 || attribute(message, 'VFrameFormat').endsWith('FD');
    return [
      {
        ...message,
        name,
        signals: message.signals.filter((signal) => !this.flawed.has(signal)),
        isFd,
        isFast: isFd && attribute(message, 'CANFD_BRS') !== '0',
        cycleMs: Number(attribute(message, 'GenMsgCycleTime')) || undefined,
      },
    ];
  }
}

export function parseDbc(source: string, file: string): Dbc {
  // Curly quotes inside straight ones are the user's text.
  return new DbcReader(file).read(source.includes('"') ? source : straightenQuotes(source));
}

export function readDbc(file: string): Dbc {
  return parseDbc(readTextFile(file, { isWestern: true }), file);
}
