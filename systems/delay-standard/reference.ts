// The emulated device whose delays are known.
import type { DeviceContext, EmulatedDevice, Timer } from 'safeside';

export class DelayStandard implements EmulatedDevice {
  private timer: Timer | undefined;

  constructor(private readonly context: DeviceContext) {}

  start(): void {
    const { timers, pins } = this.context;
    pins.onChange((name) => {
      if (name !== 'start') return;
      const startMs = timers.now();
      this.timer?.cancel();
      if (!pins.is('start')) return pins.set({ done: false });
      this.timer = timers.at(startMs + pins.amount('delay'), () =>
        pins.set({ done: true, took: timers.now() - startMs }),
      );
    });
  }
}
