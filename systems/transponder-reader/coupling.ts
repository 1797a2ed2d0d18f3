// Puts the transponder reader in the loop of a line.
import { after } from 'safeside';
import type { Coupling } from 'safeside/line';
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
    // Where they need two frames, the count may come before the telegram that it counts.
    let isUnread = false;
    let countedMs = -Infinity;
    port.watch('telegram', (value) => {
      telegram = String(value);
      const isCounted = railway.now() - countedMs <= port.lagMs;
      if (isCounted) log.read[log.read.length - 1] = telegram;
      isUnread = !isCounted && log.passed.length > 0;
      countedMs = -Infinity;
    });
    port.watch('reports', (value) => {
      if (typeof value !== 'number') return;
      for (count ??= value; count < value; count++) {
        log.read.push(telegram);
        [countedMs, isUnread] = [isUnread ? -Infinity : railway.now(), false];
      }
    });
  },
};
