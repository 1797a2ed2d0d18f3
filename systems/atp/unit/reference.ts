// The reference unit of docs/interfaces/atp.md, for any system.
import { PoweredDevice, type DeviceContext, type Values } from 'safeside';
import { agreed } from '../../supervision/voter.js';
import { SPOT_WINDOW, type Word } from '../layouts.js';
import { Supervisor, type Status } from '../on-board/supervisor.js';
import { isContinuous, type System } from '../protection.js';
import type { Vehicle } from '../vehicle.js';

export const CHANNELS = [1, 2, 3];

const NO_MAJORITY: Status = { emergency: true, notch: 0, alarm: false, reason: 'equipment', permitted: 0 };

export class ProtectionUnit extends PoweredDevice {
  protected override readonly scanMs: number = 20;
  protected readonly lossMs: number;
  protected hasLostMajority = false;
  private channels: Supervisor[] = [];

  constructor(
    context: DeviceContext,
    protected readonly system: System,
  ) {
    super(context);
    this.lossMs = isContinuous(system) ? context.parameter('loss-time', 'ms') : Infinity;
    if (!isContinuous(system)) context.pins.sequenceWindows.set('word', SPOT_WINDOW);
  }

  override start(): void {
    this.pins.onHeard((values) => this.hear(values));
    super.start();
  }

  protected powerUp(): void {
    this.hasLostMajority = false;
    this.channels = (this.system.votes ? CHANNELS : [1]).map(() => this.newChannel());
  }

  protected powerDown(): void {}

  protected onChange(): void {}

  protected scan(): void {
    const { pins, system } = this;
    // Channels that read the clock each for itself would disagree.
    const nowMs = this.timers.now();
    const results = this.channels.map((channel) => channel.supervise(nowMs));
    pins.set(
      system.votes
        ? this.vote(results.map((status, index) => this.throughFixture(status, index + 1)))
        : results[0]!,
    );
    if (system.announces) pins.set({ stopping: this.announcement() });
  }

  protected newChannel(): Supervisor {
    const { system, context } = this;
    const confirmMs = system.confirms ? context.parameter('confirm-time', 'ms') : undefined;
    return new Supervisor(system, this.lossMs, context.parameter('tachometer-time', 'ms'), confirmMs);
  }

  protected announcement(): boolean {
    return this.pins.is('calls');
  }

  protected vote(results: (Status | undefined)[]): Values {
    const status = this.hasLostMajority ? undefined : agreed(results);
    this.hasLostMajority = !status;
    const outvoted = status ? 1 + results.findIndex((result) => !agreed([result, status])) : 0;
    return { ...(status ?? NO_MAJORITY), outvoted };
  }

  /** An upset channel errs on the wrong side, each in its own way. */
  private throughFixture(status: Status, channel: number): Status | undefined {
    if (this.pins.is(`stop-channel-${channel}`)) return undefined;
    if (!this.pins.is(`upset-channel-${channel}`)) return status;
    return { emergency: false, notch: 0, alarm: false, reason: 'none', permitted: 400 + channel };
  }

  private hear(values: Values): void {
    const nowMs = this.timers.now();
    for (const channel of this.channels) {
      if ('pulses' in values) channel.hearVehicle(values as Vehicle, nowMs);
      else channel.hearWord(values as Word, nowMs);
    }
  }
}

export const unitOf = (system: System): new (context: DeviceContext) => ProtectionUnit =>
  class extends ProtectionUnit {
    constructor(context: DeviceContext) {
      super(context, system);
    }
  };
