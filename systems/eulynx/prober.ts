// The rig's end of a connection, which can break each rule on purpose and still make valid codes.
import { allPaths, datagramOf, overPaths, type Timers } from 'safeside';
import {
  decodePdu,
  encodePdu,
  Endpoint,
  unwrap,
  type LinkSettings,
  type Pdu,
  type PduType,
} from 'safeside/protocols';

const EMPTY = Buffer.alloc(0);
/** So many of the latest datagrams are compared with a new one, to find its copy. */
const RECENT = 64;

/** A PDU of the device's, as it was on the wire. It came between `sinceMs` and `atMs`. */
export interface Seen extends Pdu {
  datagram: Buffer;
  number: number;
  channels: number;
  sinceMs: number;
  atMs: number;
}

export class Prober extends Endpoint {
  readonly seen: Seen[] = [];
  /** Hears each PDU once, and with no PDU of a datagram that holds none. `flaw` is what no sound endpoint would send. */
  onPdu: (pdu: Seen | undefined, flaw: string | undefined) => void = () => {};
  /** Hears each copy, on the channels that it came by. */
  onCopy: (pdu: Seen, channels: number) => void = () => {};
  /** The channels that work, both ways. */
  channels: number;
  /** Changes each PDU on its way out. Without a result, nothing is sent and no datagram's number is used. */
  alter: (pdu: Pdu) => Pdu | undefined = (pdu) => pdu;
  /** Decides what becomes of each datagram that it sends. */
  route: (datagram: Buffer, pdu: Pdu) => void = (datagram) => this.transmit(datagram);
  /** Whether a PDU of the device's is lost on the way. */
  loses: (pdu: Pdu) => boolean = () => false;
  /** The latest that it has sent. */
  last: Pdu | undefined;
  /** The number of its latest request or response. */
  setUpSn: number | undefined;
  private readonly lost = new WeakSet<Seen>();

  constructor(
    protected override readonly settings: LinkSettings,
    timers: Timers,
    private readonly toLink: (frame: Buffer) => void,
    deliver: (message: Buffer) => void,
  ) {
    super(settings, timers, { transmit: () => {}, deliver, changed: () => {} });
    this.channels = allPaths(settings.channels);
  }

  /** The version that it offers. */
  offer(version: string): void {
    this.version = version;
  }

  transmit(datagram: Buffer, channels = this.channels): void {
    this.toLink(overPaths(channels, datagram));
  }

  /** Sends a heartbeat now, and gives its number. */
  heartbeat(): number {
    this.enqueue({ type: 'Heartbeat', body: EMPTY });
    return this.last!.sn;
  }

  /** The PDU that would be next. Sending it takes no sequence number from the sound ones. */
  upcoming(type: PduType, body: Buffer = EMPTY): Pdu {
    return this.compose({ type, body });
  }

  /** `spoil` changes the safety PDU after its code has been made. */
  sendStray(pdu: Pdu, spoil = (bytes: Buffer): Buffer => bytes): void {
    this.transmit(this.redundancy.wrap(spoil(encodePdu(pdu, this.settings))));
  }

  /** The datagram that would be next, without using up its number. */
  draft(pdu: Pdu): Buffer {
    return this.redundancy.draft(encodePdu(pdu, this.settings));
  }

  /** The next datagrams go missing before they have taken a sequence number. */
  skipCounts(count: number): void {
    for (let left = count; left > 0; left--) this.redundancy.wrap(EMPTY);
  }

  hearFrame(frame: Buffer, sinceMs: number): void {
    const [channel, datagram] = [frame[0]! & this.channels, datagramOf(frame)];
    if (!channel) return;
    const outer = unwrap(datagram, this.settings);
    const pdu = outer && decodePdu(outer.safetyPdu, this.settings);
    if (!pdu) return this.onPdu(undefined, 'no RaSTA PDU');
    const isIntact = outer.isIntact && pdu.isIntact;
    const flaw = !isIntact
      ? 'a wrong code'
      : this.isOurs(pdu)
        ? undefined
        : `from ${pdu.sender} to ${pdu.receiver}`;

    let seen = this.seen.slice(-RECENT).find((one) => one.datagram.equals(datagram));
    if (!seen) {
      this.seen.push(
        (seen = { ...pdu, datagram, number: outer.number, channels: 0, sinceMs, atMs: this.timers.now() }),
      );
      if (this.loses(pdu)) this.lost.add(seen);
      this.onPdu(seen, flaw);
    }
    this.onCopy(seen, channel);
    // The copy of a disconnection may come once the next connection has begun, and would take a number in it.
    const isSpent = seen.channels !== 0 && pdu.type === 'DiscReq';
    seen.channels |= channel;
    if (!this.lost.has(seen) && !isSpent) this.receive(datagram);
  }

  protected override emit(sound: Pdu): void {
    this.last = sound;
    if (sound.type.startsWith('Conn')) this.setUpSn = sound.sn;
    const pdu = this.alter(sound);
    if (pdu) this.route(this.redundancy.wrap(encodePdu(pdu, this.settings)), pdu);
  }
}
