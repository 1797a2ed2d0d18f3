// Loaded before the command, to tell what no journal has: the wall time of the rig's zero, to the
// microsecond, and when a cycle of 10 ms is first due.
import { RealClock } from '../../dist/rig/core/time/real-clock.js';

/** `Date` is exact only as it ticks. A delay can only make a try too low, which makes the rig look later. */
function zeroOf(clock) {
  const tries = Array.from({ length: 20 }, () => {
    let tickMs = Date.now();
    for (const lastMs = tickMs; tickMs === lastMs;) tickMs = Date.now();
    return tickMs - clock.now();
  });
  return Math.max(...tries);
}

const { at } = RealClock.prototype;
const clocks = new Set();
RealClock.prototype.at = function (timeMs, action) {
  clocks.add(this);
  if (Math.round(timeMs - this.now()) === 10) {
    RealClock.prototype.at = at;
    console.error(`due ${timeMs}`);
  }
  return at.call(this, timeMs, action);
};
process.on('exit', () => clocks.forEach((clock) => console.error(`zero ${zeroOf(clock)}`)));
