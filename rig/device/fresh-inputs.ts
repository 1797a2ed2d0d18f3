// Ages what a reference device has heard.
import type { Timers } from '../core/time/clock.js';
import type { Value, Values } from '../core/signals/signal.js';

/** What a device has heard in telegrams, each value for as long as it is fresh. */
export class FreshInputs {
  private readonly inputs = new Map<string, { value: Value; heardMs: number }>();

  constructor(private readonly timers: Timers) {}

  hear(values: Values): void {
    for (const [name, value] of Object.entries(values))
      this.inputs.set(name, { value, heardMs: this.timers.now() });
  }

  /** Undefined once it is stale. */
  get(name: string, staleMs: number): Value | undefined {
    const input = this.inputs.get(name);
    return input && this.timers.now() - input.heardMs < staleMs ? input.value : undefined;
  }

  clear(): void {
    this.inputs.clear();
  }
}
