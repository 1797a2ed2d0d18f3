// Speaks only in scenarios that use the device. Between them, the device's watchdogs keep it safe.
import {
  allPaths,
  datagramOf,
  every,
  formatDuration,
  gatherDeliveries,
  type Channel,
  type Delivery,
  type Driver,
  type FrameMutator,
  type Observer,
  type Timer,
  type Timers,
  type Values,
} from 'safeside';
import type { Raws } from 'safeside/protocols';
import { CYCLE_MS } from './datagrams.js';
import { frameMutatorOf } from './frame-mutator.js';
import type { Layouts } from './layouts.js';
import { Player, type Part, type Placed } from './part.js';

const TICK_MS = 50;
/** An FC's watchdog, and any other, may run out this much before its nominal time. */
const EARLY_MS = { command: 12, other: 52 };
/** A later answer may miss the cycle in which the device expects it. */
const LATEST_ANSWER_MS = 150;
const RECOVERY_MS = 3000;
const STIMULUS_PATIENCE_MS = 10_000;

export interface DriverOptions {
  id: number;
  paths: number;
  layouts: Layouts;
  /** The longest that a datagram takes, either way. */
  delayMs: number;
}

interface Playing {
  player: Player;
  /** Set while the rig speaks in this part. */
  cycle?: Timer;
  /** A real partner speaks in this part. */
  isRelayed?: boolean;
  waiters: ((delivery: Delivery) => void)[];
  /** The observed signals: a datagram's content, its figures, its count, and those that silence shows too. */
  seen: Record<'fields' | 'figures' | 'count' | 'ticking', Placed[]>;
}

const NO_CYCLE: Timer = { cancel: () => {} };

export class NescsDriver implements Driver {
  readonly forger: FrameMutator;
  private readonly playing: Playing[];
  private readonly types: Set<string>;
  private observer: Observer | undefined;
  private ticker: Timer | undefined;
  private hasHeard = false;

  constructor(
    parts: readonly Part[],
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    this.playing = parts.map((part) => ({
      player: new Player(part, options.id),
      waiters: [],
      seen: { fields: [], figures: [], count: [], ticking: [] },
    }));
    this.types = new Set(parts.map(({ role }) => role.takes));
    this.forger = frameMutatorOf(
      this.playing.map(({ player }) => player),
      allPaths(options.paths),
      options.layouts,
    );
    channel.onFrame = (frame, sinceMs) => this.receive(frame, sinceMs);
    channel.onBreak = (mayHaveRestarted) =>
      mayHaveRestarted && this.playing.forEach(({ player }) => player.restart());
  }

  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly = false): void {
    [this.observer, this.hasHeard] = [observer, false];
    const [first] = this.playing.flatMap(({ player }) => player.part.placed);
    const isUsed = [...signals].some((name) => name.startsWith(`${first!.wire.device}.`));
    for (const playing of this.playing) {
      const { part } = playing.player;
      const seen = part.placed.filter(({ wire }) => signals.has(wire.name));
      playing.player.count = 0;
      playing.player.restart();
      playing.seen = {
        fields: seen.filter(({ shows }) => !shows),
        figures: seen.filter(({ shows }) => shows && shows !== 'count' && shows !== 'permissive'),
        count: seen.filter(({ shows }) => shows === 'count'),
        ticking: seen.filter(({ shows }) => shows === 'permissive'),
      };
      if (!isReadOnly && (part.role.isService ? seen.length > 0 : isUsed)) this.engage(playing);
    }

    const startMs = this.timers.now();
    if (!this.playing.some(({ cycle }) => cycle)) return;
    this.ticker = every(this.timers, TICK_MS, () => {
      for (const playing of this.playing) this.show(playing, 'ticking', this.timers.now());
      // Once it has spoken, a unit may fall silent by design: it restarts, or ignores what is not valid.
      if (!this.hasHeard && this.channel.isOpen) this.channel.unanswered(startMs + CYCLE_MS);
    });
  }

  deactivate(): void {
    this.ticker?.cancel();
    this.observer = undefined;
  }

  waitsForTurn(): boolean {
    return true;
  }

  write(values: Values, purpose: 'stimulus' | 'safe', done: (result: Delivery | Error) => void): void {
    const nowMs = this.timers.now();
    const concerned = this.playing.filter((playing) => {
      const [raws, isRelayed] = [playing.player.rawsOf(values), values[playing.player.part.relayed ?? '']];
      Object.assign(playing.player.content, raws);
      if (isRelayed !== undefined) playing.isRelayed = isRelayed === true;
      return Object.keys(raws).length > 0 && (purpose === 'stimulus' || playing.cycle);
    });
    if (concerned.length === 0) return done({ fromMs: nowMs, toMs: nowMs });

    if (concerned.some(({ isRelayed }) => isRelayed) && purpose === 'stimulus')
      return done(new Error('a real partner speaks in that part'));

    // A device that asks for no answer gets none, which leaves nothing driven.
    const patience =
      purpose === 'safe'
        ? { patienceMs: 2 * CYCLE_MS, giveUp: () => ({ fromMs: nowMs, toMs: this.timers.now() }) }
        : { patienceMs: STIMULUS_PATIENCE_MS, giveUp: () => new Error('no command came to answer') };
    const tell = gatherDeliveries(concerned.length, { timers: this.timers, ...patience }, done);
    for (const playing of concerned) {
      playing.waiters.push(tell);
      this.engage(playing);
    }
  }

  private engage(playing: Playing): void {
    if (playing.cycle) return;
    playing.cycle = NO_CYCLE;
    const { role } = playing.player.part;
    if (role.answers) return;
    playing.cycle = every(this.timers, CYCLE_MS, () => {
      if (playing.isRelayed) return void (playing.player.sentMs = this.timers.now());
      const gapMs = this.timers.now() - playing.player.sentMs;
      if (gapMs > role.silenceMs! - EARLY_MS[role.sends === 'command' ? 'command' : 'other'])
        this.doubt(`sent nothing for ${formatDuration(gapMs)}`);
      this.transmit(playing);
    });
    this.transmit(playing);
  }

  private transmit(playing: Playing): void {
    const { timers, options } = this;
    const [fromMs, waiters] = [timers.now(), playing.waiters.splice(0)];
    this.channel.send(playing.player.compose(allPaths(options.paths), fromMs), (isStopped) => {
      for (const waiter of waiters)
        waiter({ fromMs, toMs: timers.now() + options.delayMs, isStopped: isStopped || undefined });
    });
    // After a scenario, one more datagram carries the safe values.
    if (this.observer) return;
    playing.cycle?.cancel();
    playing.cycle = undefined;
  }

  private receive(frame: Buffer, sinceMs: number): void {
    const [datagram, nowMs] = [datagramOf(frame), this.timers.now()];
    const [playing, raws] = this.addresseeOf(datagram) ?? [];
    if (!playing?.player.hear(datagram, raws!, frame[0]!, sinceMs, nowMs)) return;
    this.hasHeard = true;
    const { player } = playing;
    if (playing.cycle && !playing.isRelayed && player.part.role.answers) {
      if (nowMs - sinceMs > LATEST_ANSWER_MS)
        this.doubt(`may have answered after ${formatDuration(nowMs - sinceMs)}`);
      this.transmit(playing);
    }
    // The count stood until this datagram came.
    const fromMs = sinceMs - this.options.delayMs;
    player.count--;
    this.show(playing, 'count', fromMs);
    player.count++;
    this.show(playing, 'count', fromMs);
    if (player.isFresh) this.show(playing, 'fields', fromMs);
    else this.channel.refuse('counter');
    for (const group of ['figures', 'ticking'] as const) this.show(playing, group, fromMs);
  }

  /** A controller may have 200 partners, so a datagram is decoded once for each type and not for each of them. */
  private addresseeOf(datagram: Buffer): [Playing, Raws] | undefined {
    for (const type of this.types) {
      const { raws, flaw } = this.options.layouts.codecOf(type).decode(datagram) ?? {};
      if (flaw === 'crc') this.channel.refuse('crc');
      if (!raws || flaw || raws.source !== this.options.id) continue;
      const playing = this.playing.find(({ player }) => player.part.id === raws.destination);
      if (playing?.player.part.role.takes === type) return [playing, raws];
    }
    return undefined;
  }

  private show({ player, seen }: Playing, group: keyof Playing['seen'], fromMs: number): void {
    if (seen[group].length === 0) return;
    const source = `${this.channel.name}/${player.part.name}/${group}`;
    this.observer?.look(source, player.valuesOf(seen[group], this.timers.now()), fromMs);
  }

  /** The device may rightly fall safe, and must not be blamed for it. */
  private doubt(what: string): void {
    this.observer?.upset?.(`The rig stalled, and ${what} on "${this.channel.name}".`, RECOVERY_MS);
  }
}
