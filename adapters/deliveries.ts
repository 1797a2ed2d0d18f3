import type { Delivery } from '../rig/core/bench.js';
import { after, type Timers } from '../rig/core/clock.js';

/**
 * For a write that goes out in several frames. Returns what is told of each. `done` is called once:
 * with the span of them all, the first error, or what `giveUp` makes when patience runs out.
 */
export function gatherDeliveries(
  count: number,
  { timers, patienceMs, giveUp }: { timers: Timers; patienceMs: number; giveUp: () => Delivery | Error },
  done: (result: Delivery | Error) => void,
): (result: Delivery | Error) => void {
  const deliveries: Delivery[] = [];
  let isOpen = true;
  const finish = (result: Delivery | Error): void => {
    patience.cancel();
    if (isOpen) done(result);
    isOpen = false;
  };
  const patience = after(timers, patienceMs, () => finish(giveUp()));
  return (result) => {
    if (result instanceof Error) return finish(result);
    if (deliveries.push(result) < count) return;
    finish({
      fromMs: Math.min(...deliveries.map(({ fromMs }) => fromMs)),
      toMs: Math.max(...deliveries.map(({ toMs }) => toMs)),
    });
  };
}
