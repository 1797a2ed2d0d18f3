// Follows when a device reports a signal at all, whatever the value.
import type { MessageStream, Simulation } from '../rig/core/scenario/simulation.js';
import { isValue } from '../rig/core/signals/signal.js';
import type { Rig } from './rig.js';

interface Followed {
  device: string;
  reports: MessageStream;
  /** When the first report from the start of the following was made, or else when patience ran out. */
  awaitNext: (patienceMs: number) => Promise<number>;
}

export class Reports {
  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  of(signal: string): Followed {
    const { rig, simulation } = this;
    const dot = signal.indexOf('.');
    const device = rig.device(signal.slice(0, dot)).name;
    const [name, reports] = [device + signal.slice(dot), simulation.messages(`${device}.reports`)];
    let firstMs: number | undefined;
    simulation.watch(({ fromMs, toMs, values }) => {
      if (!isValue(values[name])) return;
      firstMs ??= fromMs;
      reports.publish({ [name]: values[name] }, fromMs, toMs);
    });
    return {
      device,
      reports,
      awaitNext: (patienceMs) =>
        simulation.until(() => firstMs !== undefined, patienceMs).then(() => firstMs ?? rig.now()),
    };
  }
}
