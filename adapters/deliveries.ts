// Waits for the frames of one write.
import { spanOf, type Delivery } from '../rig/core/bench.js';
import { after, type Timers } from '../rig/core/time/clock.js';

/**
 * Returns what is told of each frame. `done` is called once: with the span of them all, the first
 * error, or what `giveUp` makes when patience runs out.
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
    if (!isOpen) return;
    isOpen = false;
    done(result);
  };
  const patience = after(timers, patienceMs, () => finish(giveUp()));
  return (result) => {
    if (result instanceof Error) finish(result);
    else if (deliveries.push(result) === count) finish(spanOf(deliveries));
  };
}
