// Good RaSTA and SCI devices at the slow and the fast end of what their specification allows, less what the rig can resolve.
import { after, withFigures } from 'safeside';
import { Endpoint } from 'safeside/protocols';
import { add } from './add.mjs';

/** `delayMs` passes before a command is obeyed, and `lateMs` after Tmax before it times out. */
const end =
  ({ heartbeatMs, lateMs, delayMs, mechanism, ...figures }) =>
  (Reference) =>
    class extends withFigures(Reference, figures) {
      Layer = class extends Endpoint {
        watch() {
          this.ctsR += lateMs;
          super.watch();
          this.ctsR -= lateMs;
        }
      };
      get settings() {
        return { ...super.settings, heartbeatMs };
      }
      start() {
        if (this.mechanism) Object.assign(this.mechanism, mechanism);
        super.start();
      }
      obey(command) {
        const { losses } = this;
        after(this.timers, delayMs, () => losses === this.losses && super.obey(command));
      }
      released() {
        // A signal forgets an order that it has not yet obeyed.
        if (this.aspect) this.losses = (this.losses ?? 0) + 1;
        super.released();
      }
    };

const slow = { heartbeatMs: 345, lateMs: 40, bootMs: 1950, delayMs: 400 };
const fast = { heartbeatMs: 100, lateMs: -80, bootMs: 10, delayMs: 0 };

for (const kind of ['sci-section', 'sci-signal']) add(kind, { slow: end(slow), fast: end(fast) });

add('sci-point', {
  slow: end({
    ...slow,
    delayMs: 300,
    cutOffMarginMs: 150,
    mechanism: { speedMmPerMs: 150 / 4900, notchMm: 3.9, runningA: 5, slippingA: 5 },
  }),
  fast: end({
    ...fast,
    cutOffMarginMs: 20,
    mechanism: { speedMmPerMs: 150 / 900, notchMm: 2.1, runningA: 0.1, slippingA: 0.1 },
  }),
});
