import { after } from '../../core/clock.js';
import type { Coupling } from '../coupling.js';
import { contactMs, telegramOf } from './air-gap.js';

/** Long enough for a fixture to see the rise. */
const PULSE_MS = 20;
const SLOWEST_KMH = 1;

/** The train's passages are put to the reader, and its reports are what the train has read. */
export const readerCoupling: Coupling = {
  what: 'reader of the train',
  needs: ['pass', 'data', 'speed', 'reports', 'telegram'],
  takes: ['field'],
  truths: [],
  start: () => ({ pass: false, field: 100 }),
  ready: {},
  attach(railway, name, port) {
    const log = { passed: [] as string[], read: [] as string[] };
    railway.readers.set(name, log);
    railway.listeners.push({
      transponder(train, { data }) {
        if (train.name !== name) return;
        const speed = Math.max(SLOWEST_KMH, train.speedMps * 3.6);
        log.passed.push(telegramOf(data));
        port.set({ data, speed, pass: false });
        port.set({ pass: true });
        after(railway, Math.max(PULSE_MS, contactMs(speed)), () => port.set({ pass: false }));
      },
    });

    let telegram = '';
    let count: number | undefined;
    port.watch('telegram', (value) => (telegram = String(value)));
    port.watch('reports', (value) => {
      if (typeof value !== 'number') return;
      for (count ??= value; count < value; count++) log.read.push(telegram);
    });
  },
};
