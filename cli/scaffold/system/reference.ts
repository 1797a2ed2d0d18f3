// A sound device, which the rig reaches only through its link.
import { after, type DeviceContext, type EmulatedDevice, type Timer } from 'safeside';

export class Relay implements EmulatedDevice {
  protected readonly travelMs: number = 100;
  private travel: Timer | undefined;

  constructor(protected readonly context: DeviceContext) {}

  start(): void {
    const { pins, timers } = this.context;
    pins.set({ back: true });
    pins.onChange((name) => {
      if (name !== 'coil') return;
      this.travel?.cancel();
      this.travel = after(timers, this.travelMs, () => this.arrive(pins.is('coil')));
    });
  }

  protected arrive(isUp: boolean): void {
    this.context.pins.set({ front: isUp, back: !isUp });
  }
}
