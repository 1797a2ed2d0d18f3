// The receiver at one end of a centre-fed track circuit. It wakes occupied.
import { after, type Timer, type Timers } from 'safeside';

export class Receiver {
  isClear = false;
  private timer: Timer | undefined;

  constructor(
    private readonly timers: Timers,
    private readonly times: { entryMs: number; departureMs: number },
    private readonly onChange: () => void,
  ) {}

  /** Called when the shunt has come or gone. */
  hear(isShunted: boolean): void {
    this.timer?.cancel();
    if (isShunted !== this.isClear) return;
    this.timer = after(this.timers, isShunted ? this.times.entryMs : this.times.departureMs, () => {
      this.isClear = !isShunted;
      this.onChange();
    });
  }
}
