// Good field devices at the slow and the fast end of what their specifications allow, less what the rig can resolve.
import { after, defineLinkType, getLinkType, withFigures } from 'safeside';
import { add, figures } from './add.mjs';

const machine = (mechanism, cutOffMs, runDownMs, bootMs) => (Reference) =>
  class extends withFigures(Reference, { bootMs }) {
    start() {
      Object.assign(this.mechanism, mechanism);
      super.start();
    }
    cutOffMs() {
      return cutOffMs;
    }
    currentA() {
      if (super.currentA() > 0) this.ranMs = this.timers.now();
      return super.currentA() || (this.timers.now() - this.ranMs < runDownMs ? 1 : 0.05);
    }
    powerDown() {
      this.ranMs = undefined;
      super.powerDown();
    }
  };

add('point-machine', {
  slow: machine({ speedMmPerMs: 150 / 5100, notchMm: 3.9, runningA: 5, slippingA: 5 }, 8420, 440, 1900),
  fast: machine({ speedMmPerMs: 150 / 900, notchMm: 2.1, runningA: 0.1, slippingA: 0.1 }, 8070, 0, 10),
});

add('track-circuit', {
  slow: figures({ pickUpMv: 219, dropAwayMv: 169, clearingMs: 1230, dropMs: 430, bootMs: 1900 }),
  fast: figures({ pickUpMv: 181, dropAwayMv: 131, clearingMs: 1070, dropMs: 10, bootMs: 10 }),
  'slow-to-wake': figures({ bootMs: 400 }),
});

add('level-crossing', {
  slow: figures({ warningMs: 4820, timeOutMs: 640, travelMs: 5900, settleMs: 700, bootMs: 1900 }),
  // It permits as soon as its barriers are proved, at 5°.
  fast: (Reference) =>
    class extends withFigures(Reference, {
      warningMs: 4070,
      timeOutMs: 560,
      travelMs: 1500,
      settleMs: 1,
      bootMs: 10,
    }) {
      isProved() {
        return this.degrees <= 5 && !this.pins.is('proof-cut');
      }
    },
});

add('transponder-reader', {
  slow: figures({ thresholdPercent: 55, copiesNeeded: 6, processingMs: 36, selfTestMs: 920, bootMs: 1900 }),
  fast: figures({ thresholdPercent: 45.1, copiesNeeded: 1, processingMs: 0, selfTestMs: 1, bootMs: 10 }),
});

const { medium, protocol } = getLinkType('modbus-rtu');

for (const delayMs of [85, 150])
  defineLinkType({
    name: `modbus-after-${delayMs}`,
    medium,
    protocol: {
      ...protocol,
      configure(...given) {
        const wiring = protocol.configure(...given);
        const serve = (send, timers, pins) =>
          wiring.serve((frame) => after(timers, delayMs, () => send(frame)), timers, pins);
        return { ...wiring, serve };
      },
    },
  });
