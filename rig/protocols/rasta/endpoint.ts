// One end of a RaSTA connection.
import { after, type Timer, type Timers } from '../../core/time/clock.js';
import type { Refusal } from '../../core/signals/signal.js';
import {
  ahead,
  carriesData,
  connectionBody,
  connectionIn,
  dataBody,
  decodePdu,
  disconnectionBody,
  encodePdu,
  isBehind,
  MAX_MESSAGE_BYTES,
  messagesIn,
  reasonIn,
  VERSION,
  type Pdu,
  type PduType,
  type Reason,
} from './pdu.js';
import { Redundancy } from './redundancy.js';
import type { RastaSettings } from './settings.js';

/** Allowed for the coarseness of a clock, when the age of a message is worked out. */
const GRANULARITY_MS = 10;
const MOST_QUEUED = 10_000;
const EMPTY = Buffer.alloc(0);

export type State = 'closed' | 'down' | 'start' | 'up' | 'retr-req' | 'retr-run';

/** What an endpoint needs of whoever uses it. */
export interface User {
  transmit(datagram: Buffer): void;
  deliver(message: Buffer): void;
  /** `reason` comes with `closed`. */
  changed(state: State, reason?: string): void;
  /** Hears of each PDU that is dropped for its safety code, its ids or its numbers. */
  refused?(cause: Refusal): void;
}

interface Outgoing {
  type: PduType;
  body: Buffer;
  onSent?: () => void;
}

const isTimed = (type: PduType): boolean => type === 'Heartbeat' || carriesData(type);
const isNumbered = (type: PduType): boolean => !type.startsWith('Conn') && type !== 'RetrResp';

/** RaSTA's safety and retransmission layer, in either role. Its variables have the protocol's own names. */
export class Endpoint {
  state: State = 'closed';
  /** Added to the time to make time stamps. */
  clockOffsetMs = 0;
  /** How many PDUs it has accepted. */
  accepted = 0;
  protected version = VERSION;
  protected redundancy!: Redundancy;
  /** The next number to send, and the next expected. */
  protected snT = 0;
  protected snR = 0;
  /** The number to confirm, and the last that the peer has confirmed. */
  protected csT = 0;
  protected csR = 0;
  /** The last accepted time stamp, and the last of ours that the peer has confirmed. */
  protected tsR = 0;
  protected ctsR = 0;
  protected peerWindow = 1;
  /** Accepted since anything was sent. */
  protected unconfirmed = 0;
  protected queue: Outgoing[] = [];
  /** Sent, and not yet confirmed. */
  protected stored: Pdu[] = [];
  private beat: Timer | undefined;
  private watchdog: Timer | undefined;

  constructor(
    protected readonly settings: RastaSettings,
    protected readonly timers: Timers,
    protected readonly user: User,
  ) {}

  /** Whether messages can be sent. */
  get isUp(): boolean {
    return this.state === 'up' || this.state.startsWith('retr');
  }

  protected get clock(): number {
    return Math.floor(this.timers.now() + this.clockOffsetMs) >>> 0;
  }

  /** A client asks for a connection, and a server waits to be asked. `firstNumber` should be random. */
  open(firstNumber: number): void {
    if (this.state === 'down') return;
    if (this.state !== 'closed') return this.close('service not allowed');
    [this.snT, this.csT, this.tsR, this.unconfirmed, this.peerWindow] = [firstNumber >>> 0, 0, 0, 0, 1];
    this.redundancy = this.makeRedundancy();
    if (this.settings.isClient) this.begin('ConnReq');
    else this.enter('down');
  }

  /** Gives whether it was taken. */
  send(message: Buffer, onSent?: () => void): boolean {
    if (message.length < 1 || message.length > MAX_MESSAGE_BYTES)
      throw new RangeError(`A message has 1 to ${MAX_MESSAGE_BYTES} bytes`);
    if (this.state === 'start' || this.queue.length >= MOST_QUEUED) this.close('service not allowed');
    if (!this.isUp) return false;
    this.enqueue({ type: 'Data', body: dataBody(message), onSent });
    return true;
  }

  close(reason: Reason = 'user request'): void {
    if (this.state === 'closed') return;
    if (this.state !== 'down' || reason === 'wrong version')
      this.put({ type: 'DiscReq', body: disconnectionBody(reason) });
    this.end(reason);
  }

  /** From any channel. */
  receive(datagram: Buffer): void {
    if (this.state !== 'closed') this.redundancy.receive(datagram);
  }

  protected makeRedundancy(): Redundancy {
    return new Redundancy(this.settings, this.timers, (safetyPdu) => this.hear(safetyPdu));
  }

  protected hear(safetyPdu: Buffer): void {
    const pdu = decodePdu(safetyPdu, this.settings);
    if (
      pdu &&
      this.isIntact(pdu) &&
      this.isOurs(pdu) &&
      this.isInRange(pdu) &&
      this.confirmsRightly(pdu) &&
      this.isRecent(pdu)
    ) {
      this.handle(pdu);
      this.flush();
    } else {
      this.user.refused?.(pdu && !this.isIntact(pdu) ? 'crc' : pdu && this.isOurs(pdu) ? 'counter' : 'noise');
    }
    // What is no request must not use up the number with which the real one will come.
    if (this.state === 'down') this.redundancy = this.makeRedundancy();
  }

  protected isIntact({ isIntact }: { isIntact: boolean }): boolean {
    return isIntact;
  }

  protected isOurs({ sender, receiver }: Pdu): boolean {
    return sender === this.settings.peerId && receiver === this.settings.id;
  }

  /** A repeat looks very far ahead. A client knows no number until it has been answered. */
  protected isInRange({ type, sn }: Pdu): boolean {
    const isUnanswered = this.state === 'start' && this.settings.isClient;
    return !isNumbered(type) || isUnanswered || ahead(sn, this.snR) <= 10 * this.settings.window;
  }

  protected confirmsRightly({ type, cs }: Pdu): boolean {
    if (type.startsWith('Conn')) return cs === (type === 'ConnReq' ? 0 : ahead(this.snT, 1));
    return ahead(cs, this.csR) < ahead(this.snT, this.csR);
  }

  protected isRecent({ type, ts }: Pdu): boolean {
    return !isTimed(type) || ahead(ts, this.tsR) < this.settings.maxAgeMs;
  }

  protected isInSequence({ sn }: Pdu): boolean {
    return sn === this.snR;
  }

  protected handle(pdu: Pdu): void {
    const { state } = this;
    const { type } = pdu;
    if (state === 'down') return type === 'ConnReq' ? this.answer(pdu) : undefined;
    if (type === 'DiscReq') return this.end(reasonIn(pdu.body));
    if (state === 'start') return this.finishStart(pdu);
    if (type === 'RetrReq') return this.hearRequest(pdu);
    if (type === 'RetrResp' && state === 'retr-req') {
      this.accept(pdu);
      return this.enter('retr-run');
    }
    if (!isTimed(type) || (type === 'RetrData' && state === 'up')) return this.refuse();
    if (state === 'retr-req') return;
    if (!this.isInSequence(pdu)) return this.askAgain();
    if (!this.acceptInTime(pdu)) return;
    if (type !== 'RetrData') this.enter('up');
    this.handOver(pdu);
  }

  /** For a type that may not come in this state. */
  protected refuse(): void {
    this.close('unexpected type');
  }

  protected takesVersion(version: string): boolean {
    return /^\d{4}$/.test(version) && version >= VERSION;
  }

  protected handOver({ type, body }: Pdu): void {
    for (const message of carriesData(type) ? messagesIn(body)! : [])
      if (this.isUp) this.user.deliver(message);
  }

  protected askAgain(): void {
    this.enter('retr-req');
    this.queue.push({ type: 'RetrReq', body: EMPTY });
  }

  /** Lost heartbeats are not sent again. Gives whether the connection still stands. */
  protected resend(): boolean {
    if (this.stored[0]?.sn !== (this.csR + 1) >>> 0) {
      this.close('retransmission failed');
      return false;
    }
    const lost = [...this.stored.splice(0), ...this.queue.filter(({ type }) => type === 'RetrData')];
    const again = lost.flatMap(({ type, body }): Outgoing[] =>
      carriesData(type) ? [{ type: 'RetrData', body }] : [],
    );
    const fresh = this.queue.filter(({ type }) => type === 'Data' || type === 'RetrReq');
    // A heartbeat or new data marks the end.
    const end: Outgoing[] = fresh[0]?.type === 'Data' ? [] : [{ type: 'Heartbeat', body: EMPTY }];
    this.queue = [{ type: 'RetrResp', body: EMPTY }, ...again, ...end, ...fresh];
    return true;
  }

  protected isTimely({ cts }: Pdu): boolean {
    return ahead(this.clock + GRANULARITY_MS, cts) <= this.settings.maxAgeMs;
  }

  protected followsInTime({ cts }: Pdu): boolean {
    return ahead(cts, this.ctsR) < this.settings.maxAgeMs;
  }

  /** The connection lasts until our latest time stamp that the peer has confirmed is too old. */
  protected watch(): void {
    this.watchdog?.cancel();
    const ageMs = Math.max(0, (this.clock - this.ctsR) | 0);
    this.watchdog = after(this.timers, this.settings.maxAgeMs - ageMs, () => this.close('timeout'));
  }

  protected hasRoom(): boolean {
    return this.stored.length < this.peerWindow;
  }

  protected enqueue(outgoing: Outgoing): void {
    this.queue.push(outgoing);
    this.flush();
  }

  protected sendHeartbeat(): void {
    if (this.queue.length === 0) this.enqueue({ type: 'Heartbeat', body: EMPTY });
  }

  /** The PDU as it would be sent now. */
  protected compose({ type, body }: Outgoing): Pdu {
    const { id: sender, peerId: receiver } = this.settings;
    return { type, receiver, sender, sn: this.snT, cs: this.csT, ts: this.clock, cts: this.tsR, body };
  }

  protected emit(pdu: Pdu): void {
    this.user.transmit(this.redundancy.wrap(encodePdu(pdu, this.settings)));
  }

  private begin(type: 'ConnReq' | 'ConnResp'): void {
    [this.csR, this.ctsR] = [ahead(this.snT, 1), this.clock];
    this.enter('start');
    this.watch();
    this.put({ type, body: connectionBody(this.version, this.settings.window) });
  }

  /** Gives whether its version will do. */
  private meet(pdu: Pdu): boolean {
    const { version, window } = connectionIn(pdu.body);
    [this.snR, this.csT, this.tsR, this.peerWindow] = [(pdu.sn + 1) >>> 0, pdu.sn, pdu.ts, window];
    if (!this.takesVersion(version)) this.close('wrong version');
    return this.state !== 'closed';
  }

  private answer(request: Pdu): void {
    if (this.meet(request)) this.begin('ConnResp');
  }

  /** A response's confirmed time stamp is never checked, since stacks differ in what they put there. */
  private finishStart(pdu: Pdu): void {
    if (pdu.type !== (this.settings.isClient ? 'ConnResp' : 'Heartbeat')) return this.refuse();
    if (pdu.type === 'Heartbeat') {
      if (!this.isInSequence(pdu)) this.close('wrong sequence number');
      else if (this.acceptInTime(pdu)) this.enter('up');
    } else if (this.meet(pdu)) {
      this.release(pdu.cs);
      this.put({ type: 'Heartbeat', body: EMPTY });
      this.enter('up');
    }
  }

  private hearRequest(request: Pdu): void {
    const [isInSequence, { state }] = [this.isInSequence(request), this];
    if (isInSequence && state === 'retr-run') return this.refuse();
    if (isInSequence) this.accept(request);
    else this.release(request.cs);
    if (this.resend() && !isInSequence && state !== 'retr-req') this.askAgain();
  }

  private acceptInTime(pdu: Pdu): boolean {
    if (!this.followsInTime(pdu)) this.close('protocol sequence error');
    else if (!this.isTimely(pdu)) this.close('timeout');
    if (this.state === 'closed') return false;
    this.accept(pdu);
    this.ctsR = pdu.cts;
    this.watch();
    return true;
  }

  private accept({ sn, cs, ts }: Pdu): void {
    [this.snR, this.csT, this.tsR] = [(sn + 1) >>> 0, sn, ts];
    this.unconfirmed++;
    this.accepted++;
    this.release(cs);
  }

  private release(cs: number): void {
    this.csR = cs;
    while (this.stored.length > 0 && !isBehind(cs, this.stored[0]!.sn)) this.stored.shift();
  }

  private flush(): void {
    if (this.state === 'closed' || this.state === 'down') return;
    while (this.queue.length > 0 && this.hasRoom()) this.put(this.queue.shift()!);
    if (this.unconfirmed >= this.settings.confirmAfter && this.isUp) this.sendHeartbeat();
  }

  private put(outgoing: Outgoing): void {
    const pdu = this.compose(outgoing);
    [this.snT, this.unconfirmed] = [(this.snT + 1) >>> 0, 0];
    this.stored.push(pdu);
    this.beat?.cancel();
    if (pdu.type !== 'ConnReq')
      this.beat = after(this.timers, this.settings.heartbeatMs, () => this.sendHeartbeat());
    this.emit(pdu);
    outgoing.onSent?.();
  }

  private enter(state: State, reason?: string): void {
    if (state === this.state) return;
    this.state = state;
    this.user.changed(state, reason);
  }

  private end(reason: string): void {
    for (const timer of [this.beat, this.watchdog]) timer?.cancel();
    this.redundancy.end();
    [this.queue, this.stored] = [[], []];
    this.enter('closed', reason);
  }
}
