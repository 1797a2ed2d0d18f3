// What every NESCS unit is: duplex, on the network, and looked after from afar.
import { after, allPaths, PoweredDevice, TimerScope, type Socket } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { CYCLE_MS, namesOf, NUMBERS } from './link/datagrams.js';
import { Conversation, type Partner, type Terms } from './conversation.js';
import { LogBook } from './log-book.js';
import { readImage, type SiteData } from './site-data.js';
import { Station } from './station.js';

const [DONE, REFUSED] = [1, 2];
const LOST: Partner = { heard: undefined, say: () => {} };

export abstract class Unit extends PoweredDevice {
  /** Partners that are reached in some other way than over a link of this unit. */
  readonly standIns = new Map<string, Partner>();
  protected override readonly scanMs: number = CYCLE_MS;
  protected readonly restartMs: number = 1200;
  /** The paths of side a and of side b, in a link of four. */
  protected abstract readonly sides: [number, number];
  protected log = new LogBook();
  protected data: [current: SiteData, stored: SiteData] = [
    { version: 1, isOutOfUse: false },
    { version: 0, isOutOfUse: true },
  ];
  protected isStopped = false;
  private readonly sockets: Socket[] = [];
  private stations: Station[] = [];
  private readonly conversations = new Map<string, Conversation>();
  /** It is there while the unit is up, and ends with its conversations. */
  private life: { timers: TimerScope; firstNumber: number } | undefined;
  private readonly receipts = new Map<string, Raws>();
  private warned: string[] = [];

  override start(): void {
    this.pins.onPlug((socket) => {
      this.sockets.push(socket);
      this.join(socket);
    });
    super.start();
  }

  /** For a stand-in, when what it has heard has changed. */
  hear(): void {
    if (this.life) this.refresh();
  }

  /** Whether it may leave the safe side at all. */
  protected get isWorking(): boolean {
    return this.life !== undefined && this.hasSide() && !this.isStopped && !this.data[0].isOutOfUse;
  }

  /** Brings its outputs, and what it says, up to date. */
  protected abstract refresh(): void;

  /** Its work of each cycle, between judging its partners and sending to them. */
  protected cycle(): void {}

  protected partner(name: string): Partner {
    return this.standIns.get(name) ?? this.conversations.get(name) ?? LOST;
  }

  protected converse(terms: Terms): Conversation {
    return new Conversation(terms);
  }

  protected powerUp(): void {
    // Any number will do, if it is not the same each time.
    this.boot(Math.floor(this.timers.now() * 7919) % NUMBERS);
  }

  protected powerDown(): void {
    this.halt();
  }

  protected scan(): void {
    for (const one of this.conversations.values()) one.closeCycle();
    this.cycle();
    for (const one of this.conversations.values()) if (!one.role.isAnswered) one.send();
    if (!this.life) return;
    const warnings = this.warnings();
    for (const warning of warnings) if (!this.warned.includes(warning)) this.note(warning);
    this.warned = warnings;
  }

  protected onChange(name: string): void {
    if (!name.startsWith('fail-side')) return;
    for (const station of this.stations) station.mask = this.pathsOf(station.settings.paths);
    this.refresh();
  }

  /** Both sides hold the same state, so either can go on alone. */
  protected hasSide(side?: 'a' | 'b'): boolean {
    return side
      ? !this.pins.is(side === 'a' ? 'fail-side-a' : 'fail-side-b')
      : this.hasSide('a') || this.hasSide('b');
  }

  /** By their names in a status. */
  protected warnings(): string[] {
    const warnings: string[] = [];
    if (!this.hasSide('a')) warnings.push('side-a-failed');
    if (!this.hasSide('b')) warnings.push('side-b-failed');
    if (this.stations.some(({ hasFailedPath }) => hasFailedPath)) warnings.push('path-failed');
    if ([...this.conversations.values()].some(({ role, heard }) => !role.isService && !heard))
      warnings.push('partner-lost');
    return warnings;
  }

  protected note(event: string): void {
    this.log.note(event, this.timers.now());
  }

  protected mayOrder(partner: string, order: string): boolean {
    return (order === 'reset') === (partner === 'control');
  }

  /** Gives whether it could. */
  protected carryOut(order: string, raws: Raws): boolean {
    if (order === 'load') {
      const data = this.checked(readImage(Buffer.from(String(raws.data), 'hex')));
      if (data) this.store(data);
      return data !== undefined;
    }
    if (order === 'stop' || order === 'start') this.isStopped = order === 'stop';
    if (order === 'switch') this.data.reverse();
    this.note({ stop: 'stopped', start: 'started', switch: 'switched' }[order] ?? order);
    // The receipt goes first.
    if (order === 'reset' || order === 'switch')
      after(this.timers, 0, () => this.restart(order === 'reset' ? Number(raws['first-number']) : undefined));
    return true;
  }

  protected checked(image: ReturnType<typeof readImage>): SiteData | undefined {
    return image?.isSound ? image : undefined;
  }

  protected store(data: SiteData): void {
    this.data[1] = data;
    this.note('loaded');
  }

  protected restart(firstNumber?: number): void {
    this.halt();
    after(this.timers, this.restartMs, () =>
      firstNumber === undefined ? this.powerUp() : this.boot(firstNumber),
    );
  }

  private boot(firstNumber: number): void {
    this.life = { timers: new TimerScope(this.timers), firstNumber };
    this.note('booted');
    for (const socket of this.sockets) this.join(socket);
    this.refresh();
  }

  private halt(): void {
    this.life?.timers.end();
    [this.life, this.stations, this.warned] = [undefined, [], []];
    for (const socket of this.sockets) socket.onFrame = () => {};
    this.conversations.clear();
    this.receipts.clear();
    this.refresh();
  }

  private join(socket: Socket): void {
    const { life } = this;
    if (!life) return;
    const station = new Station(socket, life.timers, (terms, name) => {
      const onChange = (): void =>
        one.role.isService ? this.serve(terms.partner.plays, one) : this.refresh();
      const silenceMs =
        terms.partner.plays === 'controller' ? this.context.parameter('watchdog-time', 'ms') : undefined;
      const one = this.converse({ ...terms, ...life, silenceMs, onChange });
      this.conversations.set(name, one);
      if (one.role.isService) onChange();
      return one;
    });
    station.mask = this.pathsOf(station.settings.paths);
    this.stations.push(station);
  }

  /** The mask of those that a working side serves, in a link of so many. */
  protected pathsOf(paths: number): number {
    const [a, b] = paths === 4 ? this.sides : paths === 2 ? [1, 2] : [allPaths(paths), allPaths(paths)];
    return (this.hasSide('a') ? a : 0) | (this.hasSide('b') ? b : 0);
  }

  private serve(partner: string, conversation: Conversation): void {
    const { heard } = conversation;
    if (partner === 'monitor') {
      return conversation.say({
        running: Number(!this.isStopped),
        ...Object.fromEntries(this.warnings().map((warning) => [warning, 1])),
        'current-version': this.data[0].version,
        'stored-version': this.data[1].version,
        ...this.log.read(Number(heard?.wanted), this.timers.now()),
      });
    }
    const last = this.receipts.get(partner);
    // The first ticket is only noted: its order may have been carried out before a restart.
    const receipt: Raws = heard ? { ...last, ready: 1, handled: heard.ticket! } : {};
    if (heard && last?.ready && last.handled !== heard.ticket) {
      const order = namesOf('order', 'order')[Number(heard.order)] ?? 'none';
      const isDone = order !== 'none' && this.mayOrder(partner, order) && this.carryOut(order, heard);
      receipt.result = isDone ? DONE : REFUSED;
      this.refresh();
    }
    this.receipts.set(partner, receipt);
    conversation.say(receipt);
  }
}
