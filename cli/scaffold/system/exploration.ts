// The moves that `safeside explore` may make, and what must hold after any of them.
import type { Model } from 'safeside';

export const model: Model = {
  kinds: ['my-system'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('front') ? 'up' : 'down'),
  begin(walk) {
    const operateMs = walk.parameter('operate-time', 'ms');
    let isOn = false;
    const [on, off] = [walk.spell(() => isOn, operateMs), walk.spell(() => !isOn, operateMs)];
    return {
      opening: 'the relay is down',
      stimuli: { coil: () => walk.set('coil', (isOn = !isOn)) },
      faults: {},
      invariants: {
        'With its coil on it is up': walk.during(on, ['front'], true),
        'With its coil off it is down': walk.during(off, ['front'], false),
      },
    };
  },
};
