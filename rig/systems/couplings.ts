import { named } from '../line/model/lookup.js';
import { DETECTION_MS } from '../line/running/monitors.js';
import type { Aspect } from '../line/running/wayside.js';
import type { Coupling } from './coupling.js';
import { crossingCoupling } from './level-crossing/coupling.js';
import { pointsCoupling } from './point-machine/coupling.js';
import { blockCoupling } from './track-circuit/coupling.js';
import { readerCoupling } from './transponder-reader/coupling.js';

/** Any lamp driver whose signals have the values stop, caution and clear. Drivers obey what it shows. */
const signalCoupling: Coupling = {
  what: 'signal',
  needs: ['order', 'shown'],
  takes: [],
  truths: ['shown'],
  start: () => ({ order: 'stop' }),
  ready: { shown: 'stop' },
  attach({ wayside, monitors, line }, name, port) {
    const signal = named('signal', line.signals, name);
    const compare = (): void => monitors.watchAspect(signal, DETECTION_MS + port.lagMs);
    const equipment = (order: Aspect): void => {
      port.set({ order });
      compare();
    };
    const state = Object.assign(wayside.signals[signal.index]!, { isHanded: true, equipment });
    port.watch('shown', (shown) => {
      // A dark or doubtful signal means stop.
      wayside.show(signal, shown === 'caution' || shown === 'clear' ? shown : 'stop');
      compare();
    });
    state.equipment(state.ordered);
  },
};

/** By the key under which a profile hands that sort of element to a device. */
export const couplings = {
  blocks: blockCoupling,
  points: pointsCoupling,
  crossings: crossingCoupling,
  signals: signalCoupling,
  readers: readerCoupling,
};

export type Sort = keyof typeof couplings;
