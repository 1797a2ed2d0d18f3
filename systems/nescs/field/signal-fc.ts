// The reference FC of a block signal, with its box.
import { after, every, type Timer } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { namesOf } from '../link/datagrams.js';
import { Box, OUTSIDE_C } from './box.js';
import { FieldUnit } from './field-unit.js';
import { Receiver } from './receiver.js';

export const ENTRY_MS = 500;
export const DEPARTURE_MS = 1000;
export const ENDS = ['own', 'rear'] as const;
export const LAMPS = ['red', 'yellow', 'green'] as const;

const [STOP, CAUTION, REDUCED, CLEAR] = [0, 1, 2, 3];
const PROBE_MS = 1000;
/** The emulated box settles within whatever soak time the profile gives. */
const TIME_CONSTANTS_PER_SOAK = 8;

export class SignalFc extends FieldUnit {
  protected readonly entryMs: number = this.context.parameter('entry-time', 'ms');
  protected readonly departureMs: number = this.context.parameter('departure-time', 'ms');
  protected readonly codeMs: number = this.context.parameter('code-time', 'ms');
  protected readonly load: number = 1;
  private receivers: Receiver[] = [];
  private code = 0;
  private codeTimer: Timer | undefined;

  override start(): void {
    super.start();
    const box = new Box(this.context.parameter('soak-time', 'ms') / TIME_CONSTANTS_PER_SOAK);
    const probe = (): void => {
      box.warm(PROBE_MS, this.fans(), this.pins.isOnline ? this.load : 0);
      this.probesOf(box.probesC).forEach((degrees, index) =>
        this.pins.set({ [`probe-${index + 1}`]: degrees }),
      );
    };
    this.pins.set({ outside: OUTSIDE_C });
    probe();
    every(this.context.timers, PROBE_MS, probe);
  }

  protected override powerUp(): void {
    const times = { entryMs: this.entryMs, departureMs: this.departureMs };
    this.receivers = ENDS.map(() => new Receiver(this.timers, times, () => this.refresh()));
    this.code = 0;
    ENDS.forEach((end) => this.onChange(`${end}-shunt`));
    super.powerUp();
  }

  protected override command(): Raws | undefined {
    return this.areLampsProved() ? super.command() : undefined;
  }

  protected drive({ aspect = STOP, ...command }: Raws): void {
    const { pins } = this;
    const isPowered = !pins.is('power-cut');
    pins.set({
      red: aspect === STOP && isPowered && !pins.is('break-red'),
      yellow: aspect === CAUTION || aspect === REDUCED,
      green: aspect === REDUCED || aspect === CLEAR,
      'p-transponder': Number(command['ats-p'] ?? 0),
      's-transponder': command['ats-s'] === 1,
      'output-1': command['relay-1'] === 1,
      'output-2': command['relay-2'] === 1,
      feed: isPowered,
      'own-indicator': isPowered && this.receivers[0]!.isClear,
      'rear-indicator': isPowered && this.receivers[1]!.isClear,
    });
  }

  protected sense(): Raws {
    return {
      'lamps-proved': Number(this.areLampsProved()),
      'own-clear': Number(this.receivers[0]!.isClear),
      'rear-clear': Number(this.receivers[1]!.isClear),
      'input-1': Number(this.pins.is('contact-1')),
      'train-code': this.code,
    };
  }

  protected areLampsProved(): boolean {
    return !this.pins.is('break-red') && !this.pins.is('break-yellow') && !this.pins.is('break-green');
  }

  protected probesOf(degrees: number[]): number[] {
    return degrees;
  }

  protected fans(): number {
    return 2 - Number(this.pins.is('fail-fan-a')) - Number(this.pins.is('fail-fan-b'));
  }

  protected override warnings(): string[] {
    const warnings = super.warnings();
    if (!this.areLampsProved()) warnings.push('lamp-failed');
    if (this.fans() < 2) warnings.push('fan-failed');
    return warnings;
  }

  protected override onChange(name: string): void {
    if (name.endsWith('-shunt')) this.receivers[Number(name === 'rear-shunt')]!.hear(this.pins.is(name));
    else if (name === 'passing-code') this.hearCode();
    else if (name.startsWith('break') || name.startsWith('contact')) this.refresh();
    else super.onChange(name);
  }

  /** A train is over the transponder for less than a cycle, so its code is held. */
  private hearCode(): void {
    const code = namesOf('feedback', 'train-code').indexOf(String(this.pins.get('passing-code')));
    this.codeTimer?.cancel();
    this.codeTimer = after(this.timers, code === 0 ? this.codeMs : 0, () => {
      this.code = code;
      this.refresh();
    });
    if (code !== 0) this.code = code;
  }
}
