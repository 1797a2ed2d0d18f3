// One connection for all the Modbus links to an address, since a port opens once and many units take one master.
import { InputError } from '../../rig/core/input-error.js';
import type { Link, LinkListener } from '../../rig/core/links/link.js';
import { after, type Clock, type Timer } from '../../rig/core/time/clock.js';
import type { Envelope } from '../../rig/protocols/modbus/frames.js';
import type { Endpoint } from '../link-type.js';
import type { Point } from './points.js';

/** Each link's transaction numbers leave its own remainder by this. */
export const MOST_LINKS = 16;
/** A numbered reply can still be told apart when it is late, so a silent unit holds up the others no longer. */
const NUMBERED_TURN_MS = 100;

export interface Member {
  points: readonly Point[];
  /** The silence that it needs before a request. */
  gapMs: number;
  /** How long each read of its round takes. */
  readTimes(): number[];
}

/** A link's right to send. */
export interface Turns {
  firstNumber: number;
  take(send: () => void): void;
  end(): void;
}

export class SharedConnection {
  readonly members: Member[] = [];
  private opened:
    { link: Promise<Link>; clock: Clock; ends: Map<Member, LinkListener | undefined> } | undefined;
  private readonly queue = new Map<Member, () => void>();
  private holder: Member | undefined;
  private sender: Member | undefined;
  private sends = 0;
  private timer: Timer | undefined;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly envelope: Envelope,
  ) {}

  /** Where a reply has no number, one unit's late reply could pass for an answer to its other link. */
  get isShared(): boolean {
    const units = this.members.map(({ points }) => [...new Set(points.map(({ unit }) => unit))]);
    const isApart = this.envelope.isNumbered || new Set(units.flat()).size === units.flat().length;
    return isApart && units.filter((own) => own.length > 0).length > 1;
  }

  join(member: Member, endpoint: Endpoint): { endpoint: Endpoint; turns: Turns } {
    if (endpoint.wireTime(1) !== this.endpoint.wireTime(1))
      throw new InputError(`another link uses ${endpoint.address} at another rate.`);
    const firstNumber = this.members.push(member) - 1;
    if (firstNumber >= MOST_LINKS) throw new InputError(`at most ${MOST_LINKS} links can have one address.`);
    const explain = (error: Error): never => {
      const hasRival = this.members.some((other) => other !== member && other.points.length > 0);
      const rival = 'by another link of this profile that reaches the same unit id. Make them one link';
      throw hasRival ? new Error(error.message.replace('by another program', rival)) : error;
    };
    const take = (send: () => void): void => {
      if (!this.opened?.ends.has(member) || this.holder === member) return send();
      this.queue.set(member, send);
      if (!this.holder) this.next();
    };
    return {
      endpoint: {
        ...endpoint,
        dial: (clock) => (this.isShared ? this.dial(member, clock) : endpoint.dial(clock).catch(explain)),
      },
      turns: { firstNumber, take, end: () => this.release(member) },
    };
  }

  private release(member: Member): void {
    if (this.holder !== member) return;
    this.timer?.cancel();
    const gapMs = Math.max(...this.members.map((one) => one.gapMs));
    // The turn stays taken through the gap, by nobody who can send.
    this.holder = { ...member };
    if (gapMs > 0 && this.opened) this.timer = after(this.opened.clock, gapMs, () => this.next());
    else this.next();
  }

  private next(): void {
    const [[member, send] = []] = this.queue;
    this.holder = member;
    if (!member || !send) return;
    this.queue.delete(member);
    const { sends } = this;
    send();
    // A fault has stopped the request, so no reply will come.
    if (this.sends === sends) this.release(member);
    else if (this.envelope.isNumbered && this.opened)
      this.timer = after(this.opened.clock, NUMBERED_TURN_MS, () => this.release(member));
  }

  private async dial(member: Member, clock: Clock): Promise<Link> {
    const opened = (this.opened ??= { clock, ends: new Map(), link: this.open(clock) });
    const link = await opened.link;
    opened.ends.set(member, undefined);
    return {
      send: (bytes, onLeft) => {
        [this.sender, this.sends] = [member, this.sends + 1];
        link.send(bytes, onLeft);
      },
      listen: (listener) => void opened.ends.set(member, listener),
      close: async () => {
        this.release(member);
        if (!opened.ends.delete(member) || opened.ends.size > 0) return;
        if (this.opened === opened) this.opened = undefined;
        await link.close();
      },
    };
  }

  private async open(clock: Clock): Promise<Link> {
    const { envelope, members } = this;
    const link = await this.endpoint.dial(clock).catch((error: unknown) => {
      this.opened = undefined;
      throw error;
    });
    const { ends } = this.opened!;
    const framer = envelope.framer('replies');
    link.listen({
      data: (bytes, sinceMs) => {
        const give = (part: Buffer, member = this.sender!): void => ends.get(member)?.data(part, sinceMs);
        const frame = (whole: Buffer): void =>
          give(whole, members[envelope.unwrap(whole).transaction % MOST_LINKS]);
        if (envelope.isNumbered) framer.push(bytes, { frame, noise: give });
        else give(bytes);
      },
      lost: (cause) => {
        this.opened = undefined;
        for (const listener of [...ends.values()]) listener?.lost(cause);
      },
    });
    return link;
  }
}
