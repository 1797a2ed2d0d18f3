// A ground device on the duplex network. The latest valid telegram counts, from whichever side it came.
import { FreshInputs, PoweredDevice, type Value } from 'safeside';
import { trialArea, type Area } from './area.js';
import { LAN_TIMEOUT_MS, SIDES } from './sides.js';

export abstract class LanDevice extends PoweredDevice {
  protected readonly timeoutMs: number = LAN_TIMEOUT_MS;
  private readonly inputs = new FreshInputs(this.context.timers);

  get area(): Area {
    return trialArea();
  }

  override start(): void {
    this.pins.onHeard((values) => {
      for (const [pin, value] of Object.entries(values))
        if (this.hears(pin[0]!)) this.inputs.hear({ [pin.slice(2)]: value });
    });
    super.start();
  }

  protected hears(side: string): boolean {
    return SIDES.some((one) => one === side);
  }

  /** Undefined once it is stale. */
  protected input(name: string): Value | undefined {
    return this.inputs.get(name, this.timeoutMs);
  }

  protected powerDown(): void {
    this.inputs.clear();
  }

  protected onChange(): void {}
}
