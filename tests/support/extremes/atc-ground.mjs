// Logic controllers and transceivers at the slow and the fast end of each allowance of their specifications.
import { after } from 'safeside';
import { add, figures } from './add.mjs';

add('atc-logic-controller', {
  slow: (Reference) =>
    class extends Reference {
      bootMs = 1950;
      timeoutMs = 1170;

      powerUp() {
        super.powerUp();
        this.published = '';
        super.send({
          version: this.area.version,
          ...Object.fromEntries(this.area.orderPins.map((pin) => [pin, 0])),
        });
      }

      send(orders) {
        after(this.timers, 295, () => super.send(orders));
      }
    },
  fast: figures({ bootMs: 0, pickUpMs: 910, timeoutMs: 910 }),
});

add('atc-transceiver', {
  slow: (Reference) =>
    class extends Reference {
      bootMs = 1950;
      detectionMs = 173;
      messageMs = 333;
      timeoutMs = 1080;
      levels = [];

      /** It reports what it measured two cycles before. */
      measure(...signals) {
        this.levels = [super.measure(...signals), ...this.levels].slice(0, 3);
        return Math.min(100, this.levels.at(-1) + 1.4);
      }

      powerUp() {
        this.levels = [];
        super.powerUp();
      }

      /** The tap reports a burst once it has ended. */
      send(burst) {
        after(this.timers, 280, () => super.send(burst));
      }
    },
  fast: figures({ bootMs: 0, detectionMs: 147, messageMs: 307, timeoutMs: 910, gain: 0.986 }),
});
