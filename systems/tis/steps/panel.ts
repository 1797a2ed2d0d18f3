// Steps of the train information system: the driver's panel.
import { after, InputError, stepGroup, type Rig } from 'safeside';
import type { Train } from '../bench/train.js';
import { carsOf, decodeStatus, DETAIL_BYTES, maskOf } from '../layouts.js';
import { TASK_MS } from '../unit/outline.js';
import { TisSimulator } from './simulator.js';

export const steps = stepGroup("The driver's panel");
const { Given, When, Then } = steps;

/** From text such as `2, 5 to 9`, `none` or `all the others`. */
function carsIn(text: string, { place }: TisSimulator): number[] {
  if (text === 'none') return [];
  if (text === 'all the others') return carsOf(place.cars).filter((car) => car !== place.car);
  const cars = text.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?: to (\d+))?\s*$/.exec(part) ?? [];
    if (!(Number(first) >= 1 && Number(first) <= Number(last) && Number(last) <= place.cars))
      throw new InputError(
        `"${part.trim()}" is not one of the ${place.cars} cars, or a range such as "5 to 9".`,
      );
    return carsOf(Number(last)).slice(Number(first) - 1);
  });
  return [...new Set(cars)].sort((a, b) => a - b);
}

/** A standby depends on the rig's master, which must leave it time for its panel. */
function doubtLateShares(rig: Rig, unit: TisSimulator, train: Train): void {
  const unshared = new Set(train.cars);
  const stop = train.watch(({ way, frame }) => {
    const status = way === 'fed' && frame?.type === 'share' ? decodeStatus(frame.body) : undefined;
    const car = status && train.carAt(status.car);
    if (car && car.hasFault === status.hasFault) unshared.delete(car);
  });
  after(train.timers, unit.ms('alarm-time') - 2 * TASK_MS - unit.ms('jitter'), () => {
    stop();
    if (unshared.size > 0)
      rig.faults.upset("The rig's master was late with its shares.", train.figures.cycleMs);
  });
}

function shows(rig: Rig, pin: string, text: string, within: string): Promise<void> {
  const unit = rig.use(TisSimulator);
  return rig.becomes(unit.pin(pin), maskOf(carsIn(text, unit)), within);
}

Given('the panel shows no alarm', 'It waits until no car is in fault or failed.', async (rig) => {
  for (const pin of ['cars-failed', 'cars-in-fault'])
    await rig.waitUntil(rig.use(TisSimulator).pin(pin), 0, '4 s');
});

Given('the driver asks for another page at every poll', 'Until the scenario ends.', async (rig) => {
  const unit = rig.use(TisSimulator);
  await unit.set({ page: 1 });
  let count = 0;
  unit.keepDriving(TASK_MS / 2, () => ({ page: 1 + (++count % unit.place.cars) }));
  await rig.waitUntil(unit.pin('page-shown'), 'not 0');
});

When(
  'the cars in fault are {string}, from just after their next poll',
  'Such as `2, 5 to 9`, or `none`. That is the worst moment. The last car to change is the stimulus.',
  async (rig, text: string) => {
    const unit = rig.use(TisSimulator);
    const faulty = carsIn(text, unit).map((car) => unit.other(car));
    await unit.live(async (train) => {
      const { cycleMs } = train.figures;
      await train.next(({ frame }) => frame?.type === 'beat', 2 * cycleMs);
      for (const car of train.cars.filter(({ number, hasFault }) => hasFault !== faulty.includes(number))) {
        const sent = await train.next(
          ({ frame }) =>
            frame?.from === car.number &&
            frame.body[0] === car.number &&
            frame.type !== 'beat' &&
            frame.type !== 'command',
          2 * cycleMs,
        );
        await rig.require(
          sent !== undefined,
          `car ${car.number} to be polled`,
          sent ? 'it was' : 'it was not',
        );
        car.hasFault = !car.hasFault;
      }
      if (unit.place.isLed) doubtLateShares(rig, unit, train);
    });
    rig.mark('the change in the cars');
  },
);

Then(
  'the panel shows faults in {string} within {duration}',
  'In those cars and no others. Also `none` or `all the others`.',
  (rig, text: string, within: string) => shows(rig, 'cars-in-fault', text, within),
);

Then(
  'the panel shows {string} as failed within {duration}',
  'The same.',
  (rig, text: string, within: string) => shows(rig, 'cars-failed', text, within),
);

Then(
  "the panel's page for car {int} has a fresh status of that car",
  'One that the car has given in the last two cycles.',
  async (rig, car: number) => {
    const unit = rig.use(TisSimulator);
    const pages = unit.messages('pages');
    const since = pages.mark();
    unit.other(car);
    await unit.set({ page: car });
    await rig.waitUntil(unit.pin('page-shown'), car, '1 s');
    await unit.live(async (train) => {
      train.carAt(car).onSend = ({ body }) =>
        pages.publish({ by: 'car', detail: body.toString('hex', 0, DETAIL_BYTES).toUpperCase() });
      await rig.wait(2 * train.figures.cycleMs);
    });
    pages.publish({ by: 'panel', detail: await rig.read(unit.pin('detail')) });
    await rig.sequence(since, `a status that car ${car} has lately given`, [
      {
        each: { by: 'panel' },
        partner: { by: 'car' },
        same: { detail: 'detail' },
        when: 'before',
        isShared: true,
      },
    ]);
  },
);

Then(
  'the panel goes on showing faults in {string}, and {string} as failed, for {duration}',
  'From now.',
  (rig, faulty: string, failed: string, duration: string) => {
    const unit = rig.use(TisSimulator);
    const stays = (pin: string, text: string): Promise<void> =>
      rig.stays(unit.pin(pin), maskOf(carsIn(text, unit)), duration);
    return rig.together(stays('cars-in-fault', faulty), stays('cars-failed', failed));
  },
);
