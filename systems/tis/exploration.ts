// How a processing unit is explored.
import type { Model } from 'safeside';

export const tisUnit: Model = {
  kinds: ['tis-unit'],
  setting: 'in a train',
  stateOf: (seen) => seen('role')?.toString() ?? 'on the ring',
  begin(walk) {
    const cars = walk.integer(4, 10);
    const isSlave = walk.name === 'tis-tpu' || walk.pick(true, false);
    const boards = ['serial', 'input-1', ...(walk.name === 'tis-mpu' ? ['input-2'] : [])];
    const ms = (name: string): number => walk.parameter(name, 'ms');
    let isFaulty = false;
    return {
      opening: `"${walk.name}" is ${isSlave ? 'a slave ' : ''}in a train of ${cars} cars`,
      stimuli: {
        inputs: () =>
          !walk.isUnder(...boards) && 'some inputs are on, and every subsystem has data of its own',
        'fault line'() {
          isFaulty = !isFaulty;
          return `the fault line goes ${isFaulty ? 'on' : 'off'}`;
        },
      },
      faults: {
        'failed board'() {
          const name = walk.pick(...boards);
          return walk.fault(
            name,
            () => `the unit's ${name} board is ${walk.pick('hung', 'dead')}`,
            () => `the unit's ${name} board is working`,
          );
        },
        'failed processor or communication'() {
          const name = walk.pick('processor', 'communication');
          return (
            isSlave &&
            !walk.isUnder() && [
              `the unit's ${name} board is ${walk.pick('hung', 'dead')}, from its invalid time before a command`,
              `Then the unit falls silent within ${walk.signal('invalid-time')}, and is bypassed within 300 ms more`,
              `the unit's ${name} board is working`,
            ]
          );
        },
        'subsystem in fault': () => `subsystem ${walk.integer(1, 2)} reports a fault`,
        'dead car'() {
          const car = walk.pick(2, cars - 1);
          return (
            !isSlave &&
            walk.fault(
              'car',
              () => `car ${car} ${walk.pick('dies', 'babbles')}`,
              () => `car ${car} is mended`,
            )
          );
        },
      },
      dwellsMs: [ms('invalid-time') + 300, ms('invalid-time') + ms('cycle-time') + 300],
    };
  },
};
