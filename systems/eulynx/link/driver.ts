// The rig as the interlocking. It connects only in a scenario that uses an element's signals, and closes after
// it.
import {
  after,
  allPaths,
  datagramOf,
  gatherDeliveries,
  overPaths,
  UNREADABLE,
  type Channel,
  type Delivery,
  type Driver,
  type Observer,
  type Timer,
  type Timers,
  type Values,
} from 'safeside';
import {
  Endpoint,
  InterlockingEnd,
  isOfHandshake,
  SciCodec,
  sciNamesOf,
  unwrap,
  type Heard,
  type LinkSettings,
  type Report,
  type State,
} from 'safeside/protocols';
import { Controlled } from './controlled.js';
import type { Placed } from './placed.js';

const REOPEN_MS = 200;
/** A device that was still starting never heard the request, so the rig does not wait Tmax for its answer. */
const STARTING_MS = 500;

interface Waiting {
  element: Controlled;
  command: Report;
  tell: (delivery: Delivery) => void;
}

export class RastaDriver implements Driver {
  private readonly endpoint: Endpoint;
  private readonly sci: SciCodec;
  private readonly elements: Controlled[];
  private readonly counters: Placed[];
  private observer: Observer | undefined;
  private observed: ReadonlySet<string> = new Set();
  private waiting: Waiting[] = [];
  private isEngaged = false;
  private reopening: Timer | undefined;
  private openedMs = 0;
  private closedMs = -Infinity;
  private disturbedMs = -Infinity;
  private datagrams = 0;
  private datagramsAtOpening = 0;
  private sinceMs = 0;
  private reason: string | undefined;

  /** `delayMs` is the longest that a datagram takes. */
  constructor(
    placed: readonly Placed[],
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly settings: LinkSettings & { delayMs: number },
  ) {
    this.sci = new SciCodec(settings);
    this.endpoint = new Endpoint(settings, timers, {
      // Steps that speak on the link themselves have it alone.
      transmit: (datagram) => {
        if (channel.isDisturbed) this.disturbedMs = timers.now();
        if (!channel.tap) channel.send(overPaths(allPaths(settings.channels), datagram));
      },
      deliver: (message) => this.hear(message),
      refused: (cause) => channel.refuse(cause),
      changed: (state, reason) => {
        this.reason = reason;
        this.change(state);
      },
    });
    this.counters = placed.filter(({ layout }) => !layout);
    const keyOf = ({ wire, layout }: Placed): string => `${wire.device} ${layout?.protocol}`;
    const firsts = new Map(placed.filter(({ layout }) => layout).map((one) => [keyOf(one), one]));
    const controllers = new Set<string>();
    this.elements = [...firsts].map(([key, { wire, layout }]) => {
      const parties = { ...settings, protocol: layout!.protocol!, ...sciNamesOf(settings, wire.device) };
      // The elements of one controller share its handshake, and the first of them speaks for the rest.
      const controller = `${parties.controller ?? parties.element} ${parties.protocol}`;
      const isFirst = !controllers.has(controller);
      controllers.add(controller);
      const end = new InterlockingEnd(parties, (telegram, onSent) => {
        if (isFirst || !isOfHandshake(telegram.name)) this.endpoint.send(this.sci.encode(telegram), onSent);
      });
      return new Controlled(
        end,
        placed.filter((one) => keyOf(one) === key),
      );
    });
    channel.onFrame = (frame, sinceMs) => this.receive(datagramOf(frame), sinceMs);
  }

  activate(signals: ReadonlySet<string>, observer: Observer): void {
    [this.observer, this.observed, this.datagrams] = [observer, signals, 0];
    for (const element of this.elements) element.forget();
    if (this.elements.some(({ inputs }) => inputs.some(({ wire }) => signals.has(wire.name)))) this.engage();
  }

  deactivate(): void {
    this.observer = undefined;
  }

  write(values: Values, purpose: 'stimulus' | 'safe', done: (result: Delivery | Error) => void): void {
    const nowMs = this.timers.now();
    const commands = this.elements.flatMap((element) =>
      element.commandsFor(values).map((command) => ({ element, command })),
    );
    // Without a connection an element is safe by itself, and a command that the rig's own fault keeps from it is lost.
    const due = commands.filter(
      ({ element }) => element.end.isEstablished || (purpose === 'stimulus' && !this.channel.isDisturbed),
    );
    if (purpose === 'safe') {
      for (const { element, command } of due) element.end.send(...command);
      this.disengage();
    }
    const isStopped = (purpose === 'stimulus' && due.length < commands.length) || undefined;
    if (purpose === 'safe' || due.length === 0) return done({ fromMs: nowMs, toMs: nowMs, isStopped });

    const giveUp = (): Error => {
      this.waiting = this.waiting.filter((one) => one.tell !== tell);
      return new Error(
        'no SCI connection was made. Are the ids, the codes, the names and "type-order" as the device has them?',
      );
    };
    const tell = gatherDeliveries(
      due.length,
      { timers: this.timers, patienceMs: 4 * this.settings.maxAgeMs, giveUp },
      done,
    );
    this.waiting.push(...due.map((one) => ({ ...one, tell })));
    this.engage();
    this.sendWaiting();
  }

  private engage(): void {
    if (this.isEngaged) return;
    this.isEngaged = true;
    // The device needs a moment after the connection of the scenario before.
    const restMs = this.closedMs + REOPEN_MS - this.timers.now();
    if (restMs > 0) this.reopening = after(this.timers, restMs, () => this.open());
    else this.open();
  }

  private disengage(): void {
    [this.isEngaged, this.waiting] = [false, []];
    this.reopening?.cancel();
    this.endpoint.close();
  }

  /** Each connection begins at another number, and one seed still gives one journal. */
  private open(): void {
    this.openedMs = this.timers.now();
    this.endpoint.open(Math.imul(1 + Math.round(1000 * this.openedMs), 0x9e3779b1));
    const { channel, endpoint, datagrams } = this;
    if (channel.hasOutage || channel.isStarting)
      this.reopening = after(this.timers, STARTING_MS, () => {
        if (endpoint.state === 'start' && this.datagrams === datagrams) endpoint.close();
      });
  }

  private change(state: State): void {
    const isNew = state === 'up' && this.elements.every(({ end }) => !end.hasBegun);
    for (const { end } of this.elements) if (isNew) end.begin();
    if (state !== 'closed') return;
    this.closedMs = this.timers.now();
    for (const element of this.elements) {
      this.show(element, true);
      element.end.lose();
    }
    if (!this.isEngaged) return;
    if (!this.channel.tap && this.datagramsAtOpening === this.datagrams)
      this.channel.unanswered(this.openedMs);
    this.datagramsAtOpening = this.datagrams;
    this.reopening = after(this.timers, REOPEN_MS, () => this.open());
  }

  private sendWaiting(): void {
    const ready = this.waiting.filter(({ element }) => element.end.isEstablished);
    this.waiting = this.waiting.filter((one) => !ready.includes(one));
    for (const { element, command, tell } of ready) {
      const fromMs = this.timers.now();
      element.sent(command[0]);
      element.end.send(command[0], command[1], () =>
        tell({ fromMs, toMs: this.timers.now() + this.settings.delayMs }),
      );
    }
  }

  private receive(datagram: Buffer, sinceMs: number): void {
    this.datagrams++;
    const counts = this.counters
      .filter(({ wire }) => this.observed.has(wire.name))
      .map(({ wire }) => [wire.name, this.datagrams] as const);
    if (counts.length > 0)
      this.observer?.look(`${this.channel.name}/datagrams`, Object.fromEntries(counts), sinceMs);
    if (this.channel.tap) return;
    const before = this.endpoint.accepted;
    this.sinceMs = sinceMs - this.settings.delayMs;
    const wasEstablished = this.elements.some(({ end }) => end.isEstablished);
    this.endpoint.receive(datagram);
    if (this.endpoint.accepted === before) {
      const read = unwrap(datagram, this.settings);
      if (!read?.isIntact) this.channel.refuse(read ? 'crc' : 'noise');
    }
    // A new connection is so quick that no check would see the gap.
    const isOwnDoing =
      this.channel.isDisturbed || this.timers.now() - this.disturbedMs < 2 * this.settings.maxAgeMs;
    if (wasEstablished && this.endpoint.state === 'closed' && !isOwnDoing)
      this.observer?.trouble(`On "${this.channel.name}", the connection was closed, for "${this.reason}".`);
    // An element reports each change at once, so any PDU in sequence shows that its status still holds.
    if (this.endpoint.accepted > before && this.endpoint.state === 'up')
      for (const element of this.elements) this.show(element);
  }

  private hear(message: Buffer): void {
    const telegram = this.sci.decode(message);
    for (const element of this.elements)
      if (telegram && element.end.isFrom(telegram)) this.hearFrom(element, telegram);
  }

  private hearFrom(element: Controlled, telegram: Heard): void {
    // The old status stood until this telegram came.
    this.show(element);
    const problem = element.end.hear(telegram);
    if (problem)
      return this.observer?.trouble(`On "${this.channel.name}", ${telegram.sender} sent ${problem}.`);
    element.heard(telegram);
    this.show(element);
    this.sendWaiting();
  }

  /** With `isLost`, what was known of it is so no longer. */
  private show(element: Controlled, isLost = false): void {
    const known = element.end.isEstablished ? element.valuesOf(this.observed) : {};
    const values = isLost ? Object.fromEntries(Object.keys(known).map((name) => [name, UNREADABLE])) : known;
    if (Object.keys(values).length > 0)
      this.observer?.look(`${this.channel.name}/${element.end.parties.element}`, values, this.sinceMs);
  }
}
