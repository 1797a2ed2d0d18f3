// The coupling for each sort of element that a profile can hand to a device. Systems add most of them.
import { Registry } from '../../core/registry.js';
import { named } from '../model/lookup.js';
import { DETECTION_MS } from '../running/monitors.js';
import type { Aspect } from '../running/wayside.js';
import type { Coupling } from './coupling.js';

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

/** The keys under which a profile hands elements to devices. */
export const SORTS = ['blocks', 'points', 'crossings', 'signals', 'readers'] as const;

export type Sort = (typeof SORTS)[number];

export const couplings = new Registry<Coupling & { name: string }>('coupling', [
  { ...signalCoupling, name: 'signals' },
]);
