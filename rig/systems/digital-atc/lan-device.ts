import type { Value } from '../../core/signal.js';
import { PoweredDevice } from '../powered-device.js';
import { LAN_TIMEOUT_MS, SIDES } from './site.js';

/** A ground device on the duplex network. The latest valid telegram counts, from whichever side it came. */
export abstract class LanDevice extends PoweredDevice {
  protected readonly timeoutMs: number = LAN_TIMEOUT_MS;
  private readonly inputs = new Map<string, { value: Value; heardMs: number }>();

  override start(): void {
    this.pins.onHeard((values) => {
      for (const [pin, value] of Object.entries(values))
        if (this.hears(pin[0]!)) this.inputs.set(pin.slice(2), { value, heardMs: this.timers.now() });
    });
    super.start();
  }

  protected hears(side: string): boolean {
    return SIDES.some((one) => one === side);
  }

  /** Undefined once it is stale. */
  protected input(name: string): Value | undefined {
    const input = this.inputs.get(name);
    return input && this.timers.now() - input.heardMs < this.timeoutMs ? input.value : undefined;
  }

  protected powerDown(): void {
    this.inputs.clear();
  }

  protected onChange(): void {}
}
