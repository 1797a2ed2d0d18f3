// How a processing unit is explored.
import type { Lines, Model } from 'safeside';

export const tisUnit: Model = {
  kinds: ['tis-unit'],
  setting: 'in a train',
  stateOf: (seen) => seen('role')?.toString() ?? 'on the ring',
  begin(walk) {
    const cars = walk.integer(4, 10);
    const isSlave = walk.name === 'tis-tpu' || walk.pick(true, false);
    const boards = ['serial', 'input-1', ...(walk.name === 'tis-mpu' ? ['input-2'] : [])];
    const ms = (name: string): number => walk.parameter(name, 'ms');
    const fail = (name: string): Lines =>
      walk.fault(
        name,
        () => `the unit's ${name} board is ${walk.pick('hung', 'dead')}`,
        () => `the unit's ${name} board is working`,
      );
    let isFaulty = false;
    return {
      opening: `"${walk.name}" is ${isSlave ? 'a slave ' : ''}in a train of ${cars} cars`,
      stimuli: {
        inputs: () => "the inputs and the subsystems' answers keep changing for 500 ms",
        'fault line'() {
          isFaulty = !isFaulty;
          return `the fault line goes ${isFaulty ? 'on' : 'off'}`;
        },
      },
      faults: {
        'failed board': () => fail(walk.pick(...boards)),
        'failed processor or communication': () => fail(walk.pick('processor', 'communication')),
        'subsystem in fault': () =>
          !walk.isUnder('serial') && `subsystem ${walk.integer(1, 2)} reports a fault`,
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
