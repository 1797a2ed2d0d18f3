// A user's own kind of device: a relay that picks up after 300 ms, with a lamp that flashes every 500 ms.
import { after, defineKind, every } from 'safeside';

class Relay {
  constructor({ timers, pins }) {
    Object.assign(this, { timers, pins });
  }

  start() {
    const { timers, pins } = this;
    every(timers, 250, () => pins.set({ lamp: !pins.is('lamp') }));
    pins.onChange((name) => {
      if (name !== 'drive') return;
      pins.set({ current: pins.is('drive') ? 1.2 : 0 });
      after(timers, 300, () => this.move(pins.is('drive')));
    });
  }

  move(isUp) {
    this.pins.set({ contact: isUp });
  }
}

class Welded extends Relay {
  start() {
    super.start();
    this.pins.set({ contact: true });
  }
}

class FallsSilent extends Relay {
  move(isUp) {
    super.move(isUp);
    after(this.timers, 200, () => (this.pins.isOnline = false));
    after(this.timers, 1500, () => (this.pins.isOnline = true));
  }
}

class Bounces extends Relay {
  move(isUp) {
    super.move(isUp);
    after(this.timers, 400, () => super.move(false));
    after(this.timers, 430, () => super.move(isUp));
  }
}

class LampPauses extends Relay {
  start() {
    super.start();
    const isPaused = () => this.timers.now() > 5000 && this.timers.now() < 9000;
    this.pins.onChange(() => isPaused() && this.pins.set({ lamp: false }));
  }
}

const input = (type, unit) => ({ direction: 'from-device', type, unit, description: '' });
const defect = (device) => ({ requirement: 'K-1', description: '', device });

defineKind({
  name: 'relay',
  signals: {
    drive: { direction: 'to-device', type: 'boolean', safe: false, description: '' },
    contact: input('boolean'),
    lamp: input('boolean'),
    current: input('number', 'A'),
  },
  parameters: { 'pick-up-time': { value: '500 ms', description: '' } },
  links: { own: { type: 'modbus-tcp', poll: '10 ms' } },
  wiring: {
    modbus: {
      signals: {
        drive: { coil: 0 },
        contact: { 'discrete-input': 0 },
        lamp: { 'discrete-input': 1 },
        current: { 'input-register': 0, scale: 0.01 },
      },
    },
  },
  reference: Relay,
  defects: {
    welded: defect(Welded),
    'falls-silent': defect(FallsSilent),
    bounces: defect(Bounces),
    'lamp-pauses': defect(LampPauses),
  },
});
