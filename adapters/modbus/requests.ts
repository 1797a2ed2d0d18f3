// Makes Modbus requests, and reads their replies.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { ModbusRTU } from 'modbus-serial/ModbusRTU.js';
import { RTU, type Message } from '../../rig/protocols/modbus/frames.js';
import { isBitTable, type Span } from './points.js';

/** Reads the span or, given a block, writes it. */
export interface Request {
  span: Span;
  block?: Buffer;
  /** Use "write multiple" even for one coil or register. */
  asMultiple?: boolean;
  /** Nobody needs to know when it arrived. */
  isPoll?: boolean;
  /** Silence in answer to it is no sign of a lost link. */
  mayGoUnanswered?: boolean;
  /** Other outputs are waiting to go safe, so it gets only the time that replies have needed so far. */
  isHurried?: boolean;
}

export type Answer = { block: Buffer } | { exception: number };

interface Result {
  data?: (boolean | number)[];
  buffer?: Buffer;
}

/**
 * modbus-serial makes requests and reads replies. Its own ports have no queue and cannot tell a late
 * reply from a new one, so it gets this one, which only hands frames to and from the master.
 */
class HandPort extends EventEmitter {
  readonly isOpen = true;
  written: Buffer = Buffer.alloc(0);

  open(callback: () => void): void {
    callback();
  }

  write(frame: Buffer): void {
    this.written = frame;
  }
}

export class Requests {
  private readonly port = new HandPort();
  private readonly client: ModbusRTU;
  private pending: { request: Request; message: Message } | undefined;
  private answer: Answer | undefined;

  constructor() {
    const Client = createRequire(import.meta.url)('modbus-serial') as typeof ModbusRTU;
    this.client = new Client(this.port);
    this.client.open();
  }

  /** Makes the message for a request. Replies are then read against it. */
  begin(request: Request): Message {
    const { span, block, asMultiple } = request;
    const { unit, table, address, count } = span;
    const done = (error: Error | null, result: object): void => {
      const exception = (error as { modbusCode?: number } | null)?.modbusCode;
      if (exception !== undefined) this.answer = { exception };
      else if (!error) this.answer = { block: block ?? blockOf(span, result) };
    };
    const words = block ? Array.from({ length: count }, (_, index) => block.readUInt16BE(2 * index)) : [];
    const isSingle = count === 1 && !asMultiple;
    if (!block) this.client[READS[table]](unit, address, count, done);
    else if (table === 'coil' && isSingle) this.client.writeFC5(unit, address, words[0] === 1, done);
    else if (table === 'coil') this.client.writeFC15(unit, address, words.map(Boolean), done);
    else if (isSingle) this.client.writeFC6(unit, address, words[0]!, done);
    else this.client.writeFC16(unit, address, words, done);
    this.pending = { request, message: RTU.unwrap(this.port.written).message };
    return this.pending.message;
  }

  /** Undefined when the message is not a reply to the pending request. */
  read(reply: Message): Answer | undefined {
    const { request, message } = this.pending!;
    const isException = reply[1]! > 0x80;
    // modbus-serial checks neither a write's echo, nor a read's byte count, nor an exception's sender.
    const isOwn = request.block ? reply.equals(message.subarray(0, 6)) : reply[2] === reply.length - 3;
    if (reply[0] !== message[0] || !(isException ? reply.length === 3 : isOwn)) return undefined;
    this.answer = undefined;
    this.port.emit('data', RTU.wrap(reply, 0));
    return this.answer;
  }
}

const READS = {
  coil: 'writeFC1',
  'discrete-input': 'writeFC2',
  'holding-register': 'writeFC3',
  'input-register': 'writeFC4',
} as const;

function blockOf({ table, count }: Span, { data, buffer }: Result): Buffer {
  if (!isBitTable(table)) return buffer!;
  const block = Buffer.alloc(2 * count);
  for (let index = 0; index < count; index++) block[2 * index + 1] = Number(data![index]);
  return block;
}

export function replyBytes({ table, count }: Span): number {
  return 5 + (isBitTable(table) ? Math.ceil(count / 8) : 2 * count);
}

/** Of a read, with its unit and CRC. */
export const REQUEST_BYTES = 8;
