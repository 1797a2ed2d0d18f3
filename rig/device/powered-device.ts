// The base of a reference device that can lose its power.
import { POWER_CUT } from '../core/bench.js';
import { after, every, TimerScope } from '../core/time/clock.js';
import type { DeviceContext, EmulatedDevice } from '../core/device-kind.js';
import type { Pins } from '../core/signals/pins.js';

/** A field device that scans its inputs cyclically, and that the fixture can switch off and on. */
export abstract class PoweredDevice implements EmulatedDevice {
  protected readonly scanMs: number = 10;
  protected readonly bootMs: number = 100;
  protected readonly pins: Pins;
  /** Ends when the power does. */
  protected timers: TimerScope;
  private scannedMs = 0;

  constructor(protected readonly context: DeviceContext) {
    this.pins = context.pins;
    this.timers = new TimerScope(context.timers);
  }

  start(): void {
    this.pins.onChange((name) => {
      if (name === POWER_CUT) this.switchPower(!this.pins.is(POWER_CUT));
      else if (this.pins.isOnline) this.onChange(name);
    });
    this.run();
  }

  /** Sets the state in which the device wakes. */
  protected abstract powerUp(): void;

  /** Lets fall whatever the power held. */
  protected abstract powerDown(): void;

  protected abstract scan(elapsedMs: number): void;

  /** Hears of a change that may be too short for a scan to see. */
  protected abstract onChange(name: string): void;

  private switchPower(isOn: boolean): void {
    this.timers.end();
    this.timers = new TimerScope(this.context.timers);
    this.pins.isOnline = false;
    if (isOn) after(this.timers, this.bootMs, () => this.run());
    else this.powerDown();
  }

  private run(): void {
    const scan = (): void => {
      const nowMs = this.timers.now();
      this.scan(nowMs - this.scannedMs);
      this.scannedMs = nowMs;
    };
    this.powerUp();
    this.scannedMs = this.timers.now();
    scan();
    this.pins.isOnline = true;
    every(this.timers, this.scanMs, scan);
  }
}
