// The state of a walk that is being written.
import type { BenchPlan, Device } from '../../rig/core/bench.js';
import { randomOf, type Random } from '../../rig/core/random.js';
import { isWired, type Value } from '../../rig/core/signals/signal.js';
import { formatDuration, parseAmount, tidy } from '../../rig/core/signals/units.js';
import type { Lines, Range } from './lines.js';
import { Spell } from './spell.js';

const DWELL_MS = 300;
/** Faults gather at the ends of a range. */
const END_SHARE = 0.12;

/**
 * What a model knows as it writes one walk. Its time is the sum of the waits, and so never ahead of the
 * bench's: a response that is due by it is due there too.
 */
export class Walk {
  nowMs = 0;
  /** When the latest move began. */
  moveMs = 0;
  /** Its name. */
  latest = '';
  /** After a power cut, no response is timed from before this. */
  awakeMs = 0;
  /** A monitor needs its signals in sight throughout, which rules out some faults. */
  isWatched = false;
  private random: Random = randomOf();
  private inSightMs = 0;
  private readonly updates: (() => void)[] = [];
  private readonly repairs = new Map<string, () => Lines>();

  constructor(
    private readonly bench: BenchPlan,
    readonly device: Device,
    /** What the steps call the device. */
    readonly name: string,
  ) {}

  /** Each turn draws from a stream of its own, so that it stays the same when others are left out. */
  seed(seed: number): void {
    this.random = randomOf(seed);
  }

  pick<const T>(...options: readonly T[]): T {
    return options[Math.floor(this.random() * options.length)]!;
  }

  integer(low: number, high: number): number {
    return low + Math.floor(this.random() * (high - low + 1));
  }

  /** In about a hundred steps. Half of the draws are of an edge, if the range holds any. */
  amount([low, high]: Range, edges: readonly number[] = []): number {
    const within = edges.filter((edge) => edge >= low && edge <= high);
    if (within.length > 0 && this.pick(true, false)) return this.pick(...within);
    const [side, share] = [this.random(), this.random()];
    if (side < END_SHARE || low === high) return low;
    if (side > 1 - END_SHARE) return high;
    const step = 10 ** Math.floor(Math.log10((high - low) / 30));
    return Math.min(high, Math.max(low, tidy(Math.round((low + share * (high - low)) / step) * step)));
  }

  has(pin: string): boolean {
    const signal = this.bench.signals.get(`${this.device.name}.${pin}`);
    return signal !== undefined && isWired(signal) && signal.manual === undefined;
  }

  parameter(name: string, unit: string): number {
    return parseAmount(this.device.parameters[name]!.value, unit);
  }

  signal(pin: string): string {
    return `"${this.name}.${pin}"`;
  }

  set(pin: string, value: Value): string | false {
    return this.has(pin) && `I set ${this.signal(pin)} to ${value}`;
  }

  wait(durationMs: number): string {
    this.nowMs += durationMs;
    return `I wait ${formatDuration(durationMs)}`;
  }

  /** Leaves the device to its declared invariants. */
  dwell(durationMs: number): string {
    this.nowMs += durationMs;
    return `"${this.name}" keeps its invariants for ${formatDuration(durationMs)}`;
  }

  /** A fault that stands until a repair. It is not made twice. */
  fault(name: string, make: () => Lines, repair: () => Lines): Lines {
    const lines = !this.repairs.has(name) && make();
    if (lines) this.repairs.set(name, repair);
    return lines;
  }

  /** A fault that is one of the fixture's switches. */
  switchOn(pin: string): Lines {
    return this.fault(
      pin,
      () => this.set(pin, true),
      () => this.set(pin, false),
    );
  }

  /** A fault on the device's own link, which lasts long enough to meet a frame. */
  spoil(line: string, periodMs: number): Lines {
    return this.fault(
      'link',
      () => [line, this.wait(periodMs)],
      () => `the link "${this.name}" is restored`,
    );
  }

  /** A loss of power, after which the device's own link may take `restartMs` to come back. */
  cutPower(restartMs: number): Lines {
    if (this.isWatched || !this.has('power-cut')) return false;
    return this.fault(
      'power',
      () => (this.loseSight(Infinity), [this.set('power-cut', true), this.wait(500)]),
      () => {
        this.awakeMs = this.nowMs + restartMs;
        this.loseSight(restartMs);
        return this.set('power-cut', false);
      },
    );
  }

  /** Whether any of these faults stands, or without names any at all. */
  isUnder(...names: string[]): boolean {
    return names.length > 0 ? names.some((name) => this.repairs.has(name)) : this.repairs.size > 0;
  }

  repair(): Lines {
    if (this.repairs.size === 0) return false;
    const [name, repair] = this.pick(...this.repairs);
    this.repairs.delete(name);
    return repair();
  }

  /** The device's own link shows nothing for this long from now. */
  loseSight(durationMs: number): void {
    this.inSightMs = this.nowMs + durationMs;
  }

  spell(isOn: () => boolean, graceMs: number): Spell {
    const spell = new Spell(isOn, graceMs, this);
    this.onMove(() => spell.update());
    return spell;
  }

  /** Called after each move, in turn with the spells. */
  onMove(update: () => void): void {
    this.updates.push(update);
  }

  update(): void {
    for (const update of this.updates) update();
  }

  /** An invariant: the signals meet the condition from when a spell is due, for as long as it lasts. */
  during(spell: Spell, pins: readonly string[], condition: Value | (() => Value)): () => Lines {
    return () => pins.map((pin) => this.stays(pin, condition, spell.dueMs));
  }

  /** The same, for a spell that nothing else needs. */
  whenever(isOn: () => boolean, graceMs: number, pins: readonly string[], condition: Value): () => Lines {
    return this.during(this.spell(isOn, graceMs), pins, condition);
  }

  /** An invariant: they still meet it for a while after the spell has ended. */
  after(spell: Spell, lastsMs: number, pins: readonly string[], condition: Value): () => Lines {
    return () => spell.hasJustEnded && pins.map((pin) => this.stays(pin, condition, this.moveMs, lastsMs));
  }

  private stays(pin: string, condition: Value | (() => Value), dueMs: number, lastsMs?: number): Lines {
    if (!this.has(pin)) return false;
    const { link, maxGapMs } = this.bench.signals.get(`${this.device.name}.${pin}`)!;
    const fromMs = Math.max(dueMs, link === this.device.link ? this.inSightMs : 0, this.moveMs) - this.moveMs;
    const toMs = lastsMs ?? Math.max(fromMs + Math.max(DWELL_MS, maxGapMs), this.nowMs - this.moveMs);
    if (fromMs === Infinity || toMs - fromMs < maxGapMs) return false;
    this.nowMs = Math.max(this.nowMs, this.moveMs + toMs);
    const wanted = typeof condition === 'function' ? condition() : condition;
    return `${this.signal(pin)} stays ${wanted} from ${formatDuration(fromMs)} to ${formatDuration(toMs)} after the stimulus`;
  }
}
