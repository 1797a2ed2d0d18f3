// Loaded before the command, to tell when a cycle of 10 ms is first due, which no journal has. It then withdraws.
import { RealClock } from '../../dist/rig/core/real-clock.js';

const { at } = RealClock.prototype;
RealClock.prototype.at = function (timeMs, action) {
  if (Math.round(timeMs - this.now()) === 10) {
    RealClock.prototype.at = at;
    console.error(`due ${timeMs}`);
  }
  return at.call(this, timeMs, action);
};
