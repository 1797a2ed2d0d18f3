// Follows the datagrams of a `rasta` link both ways, and holds the device to RaSTA in each of its connections.
import { after, allPaths, datagramOf, type Timers } from 'safeside';
import { ahead, decodePdu, unwrap } from 'safeside/protocols';
import { Connection, messagesOf, type Limits, type Passing } from './connection.js';
import type { Note } from './departures.js';

/** A device is silent this long after it has lost its power. */
export const SILENT_MS = 500;
/** So many of the latest datagrams are compared with a new one, to find its copy. */
const RECENT = 64;

/** What is above RaSTA in the device. */
export interface Application {
  /** Whether it has a reason to end the connection. */
  mayHangUp(reason: string): boolean;
  /** A message is on its way to it, and `isTaken` says when it surely has it. */
  give(message: Buffer, pdu: Passing, isTaken: () => boolean): void;
  hear(message: Buffer, pdu: Passing): void;
  /** The connection has ended, or may have. */
  lose(isSure: boolean): void;
  settle(): void;
}

export class LinkWatch {
  /** From when the device surely has no power. */
  deadMs = Infinity;
  private connection: Connection | undefined;
  private requests: Passing[] = [];
  private lastGiven: Buffer | undefined;
  private readonly heard: { datagram: Buffer; channels: number; count: number; dueMs: number }[] = [];

  /** `limits` are the rig's end's. */
  constructor(
    private readonly limits: Limits,
    private readonly note: Note,
    private readonly application?: Application,
  ) {}

  /** A timer may fire before what came during a stall has been read, so each round judges the time of the one before. */
  start(timers: Timers, beforeMs = timers.now()): void {
    const nowMs = timers.now();
    this.connection?.expectBy(beforeMs);
    for (const one of this.heard)
      if (one.dueMs < beforeMs && one.channels !== allPaths(this.limits.channels))
        this.note('copies', { count: one.count, channels: one.channels });
    after(timers, this.limits.heartbeatMs, () => this.start(timers, nowMs));
  }

  /** The device may be losing its power, and with it its connection and what it was about to send. */
  forget(): void {
    this.connection = undefined;
    for (const one of this.heard) one.dueMs = Infinity;
  }

  give(frame: Buffer, fromMs: number, toMs: number): void {
    const [datagram, { connection, limits, application }] = [datagramOf(frame), this];
    if (this.lastGiven?.equals(datagram)) return;
    this.lastGiven = datagram;
    const pdu = this.read(datagram, fromMs, toMs);
    if (pdu?.sender !== limits.id || pdu.receiver !== limits.peerId) {
      if (connection) connection.isClean = false;
      return;
    }
    if (pdu.type === 'ConnReq') this.requests = [...this.requests.slice(-3), pdu];
    if (connection && connection.overMs < Infinity) return;
    connection?.give(pdu);
    const isSure = connection?.isClean ?? false;
    if (pdu.type === 'DiscReq') application?.lose(isSure);
    for (const message of messagesOf(pdu))
      application?.give(message, pdu, () => isSure || (connection?.hasTaken(pdu) ?? false));
  }

  hear(frame: Buffer, fromMs: number, toMs: number): void {
    const [datagram, { limits, note, application }] = [datagramOf(frame), this];
    const copied = this.heard.findLast((one) => one.datagram.equals(datagram));
    if (copied) return void (copied.channels |= frame[0]!);
    const pdu = this.read(datagram, fromMs, toMs);
    if (pdu?.sender !== limits.peerId || pdu.receiver !== limits.id || datagram.readUInt16LE(2) !== 0)
      return note('form', { datagram: datagram.toString('hex') });
    if (fromMs > this.deadMs) note('silence', { type: pdu.type, power: 'cut' });
    // A server may know a channel's address only once the set-up has come on it.
    const dueMs = this.connection && pdu.count > 0 ? toMs + limits.slackMs : Infinity;
    if (this.heard.push({ datagram, channels: frame[0]!, count: pdu.count, dueMs }) > RECENT)
      this.heard.shift();
    if (pdu.type.startsWith('Conn')) return this.begin(pdu);
    // The refusal of a request belongs to no connection.
    if (pdu.type !== 'DiscReq' || pdu.count > 0)
      this.connection?.hear(pdu, (reason) => application?.mayHangUp(reason) ?? reason === 'user request');
    // What it sends again has been overheard already.
    if (pdu.type === 'Data') for (const message of messagesOf(pdu)) application?.hear(message, pdu);
    if (pdu.type === 'DiscReq') application?.lose(true);
    application?.settle();
  }

  private begin(pdu: Passing): void {
    const { type, sn, cs, count } = pdu;
    const before = this.connection;
    const request = type === 'ConnResp' ? this.requests.findLast((one) => one.sn === cs) : undefined;
    if (type === 'ConnResp' ? !request : cs !== 0 || pdu.cts !== 0) this.note('confirmation', { type, cs });
    if (count !== 0 || (before && (sn === before.first.sn || ahead(sn, before.last.sn) === 1)))
      this.note('numbering', {
        type,
        sn,
        count,
        ...(before && { before: `sn ${before.first.sn} at first` }),
      });
    this.connection = new Connection(pdu, request, this.limits, this.note);
    // Whatever came after the request may reach this connection, and has not been followed in it.
    if (request && this.read(this.lastGiven!, 0, 0)?.sn !== request.sn) this.connection.isClean = false;
    this.application?.lose(true);
  }

  private read(datagram: Buffer, fromMs: number, toMs: number): Passing | undefined {
    const outer = unwrap(datagram, this.limits);
    const pdu = outer?.isIntact ? decodePdu(outer.safetyPdu, this.limits) : undefined;
    return pdu?.isIntact ? { ...pdu, count: outer!.number, fromMs, toMs } : undefined;
  }
}
