// The moves that `safeside explore` may make. The invariants in system.ts judge them.
import type { Model } from 'safeside';

export const model: Model = {
  kinds: ['my-system'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('front') ? 'up' : 'down'),
  begin(walk) {
    const operateMs = walk.parameter('operate-time', 'ms');
    let isOn = false;
    return {
      opening: 'the relay is down',
      stimuli: { coil: () => walk.set('coil', (isOn = !isOn)) },
      faults: {},
      dwellsMs: [operateMs + 300],
    };
  },
};
