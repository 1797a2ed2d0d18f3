// Steps of the train information system: the train.
import { InputError, stepGroup, type Rig } from 'safeside';
import { endOfRound } from '../bench/rounds.js';
import type { SimulatedCar } from '../ring/simulated-car.js';
import { TASK_MS } from '../unit/outline.js';
import { outlineOf, TisSimulator, type Place } from './simulator.js';
import { Service } from './service.js';

export const steps = stepGroup('The train');
const { Given, When, Then } = steps;

/** Once a unit is awake, the tail car may still wait to lead. */
const wakingMs = (unit: TisSimulator): number => unit.ms('start-time') + unit.ms('takeover-time') + 700;

async function join(rig: Rig, device: string, place: Omit<Place, 'isMotor'> & Partial<Place>): Promise<void> {
  const unit = rig.use(TisSimulator);
  await unit.fit(device, { isMotor: true, ...place });
  await unit.reportsRightly(true, wakingMs(unit) + 2 * unit.figures.cycleMs);
}

function joinUsually(rig: Rig, device: string, count: string, isLed: boolean): Promise<void> {
  const cars = rig.amount(count, '');
  if (!outlineOf(rig, device).isEnd)
    return join(rig, device, { car: Math.ceil(cars / 2), cars, isLed: true });
  return join(rig, device, { car: isLed ? cars : 1, cars, isLed });
}

Given(
  '{string} is in a train of {value} cars',
  'It is coded, switched on, and heard on the ring. An MPU is the head car and master, and a TPU a motor car in the middle.',
  (rig, device: string, count: string) => joinUsually(rig, device, count, false),
);

Given(
  '{string} is a slave in a train of {value} cars',
  'The same, but an MPU is the tail car, and the head car is master.',
  (rig, device: string, count: string) => joinUsually(rig, device, count, true),
);

Given(
  '{string} is master as car {int} of {int}',
  'The other end car never takes over.',
  (rig, device: string, car: number, cars: number) => join(rig, device, { car, cars, isLed: false }),
);

Given(
  '{string} is a slave as car {int} of {int}',
  'The rig plays the master.',
  (rig, device: string, car: number, cars: number) => join(rig, device, { car, cars, isLed: true }),
);

Given(
  '{string} is in a trailer, as car {int} of {int}',
  'The same, with no subsystems.',
  (rig, device: string, car: number, cars: number) =>
    join(rig, device, { car, cars, isLed: true, isMotor: false }),
);

Given(
  '{string} is wrongly coded as car {int} of {int}',
  'It is switched on, and has time to wake. The rig polls it unless it is an MPU at an end, which could lead.',
  async (rig, device: string, car: number, cars: number) => {
    const isLed = !outlineOf(rig, device).isEnd || (car !== 1 && car !== cars);
    await rig
      .use(TisSimulator)
      .fit(device, { car: car >= 1 && car <= cars ? car : 2, cars, isLed, isMotor: true }, car);
    await rig.wait(wakingMs(rig.use(TisSimulator)));
  },
);

When(
  "the unit's {word} board is {word}",
  '`hung`, `dead` or `working`. The board is `processor`, `communication`, `serial`, `input-1` or `input-2`.',
  (rig, board: string, state: string) => rig.use(TisSimulator).set({ [pinOfBoard(board)]: state }),
);

export const pinOfBoard = (board: string): string => board.replace(/(-\d)?$/, '-board$1');

When(
  'the fibres of {string} are cut',
  '`loop a`, `loop b`, `the cable ahead` or `the cable behind`: the two of that loop at the unit, or both loops on one side of it.',
  async (rig, which: string) => {
    const unit = rig.use(TisSimulator);
    const { car, cars } = unit.place;
    const [ahead, behind] = [car - 1 || cars, (car % cars) + 1];
    const fibres = new Map([
      ['loop a', [`a${ahead}`, `a${car}`]],
      ['loop b', [`b${behind}`, `b${car}`]],
      ['the cable ahead', [`a${ahead}`, `b${car}`]],
      ['the cable behind', [`b${behind}`, `a${car}`]],
    ]).get(which);
    if (!fibres)
      throw new InputError(`"${which}" is not loop a, loop b, the cable ahead or the cable behind.`);
    await unit.live(async (train) => {
      await endOfRound(train);
      for (const fibre of fibres) train.loops.cuts.add(fibre);
    });
    rig.mark(`cutting ${which}`);
  },
);

const EVENTS: [verb: string, about: string, action: (car: SimulatedCar) => void][] = [
  ['dies', 'Its bypass module passes frames on.', (car) => car.die()],
  ['babbles', 'It holds the ring until its fault detector trips.', (car) => car.babble()],
  ['is mended', 'It answers again.', (car) => car.restart()],
];

for (const [verb, about, action] of EVENTS) {
  When(`car {int} ${verb}`, about, async (rig, car: number) => {
    const unit = rig.use(TisSimulator);
    unit.other(car);
    await unit.live((train) => action(train.carAt(car)));
    rig.mark(`when car ${car} ${verb}`);
  });
}

Then(
  "the unit's status on the ring is right",
  'It must follow from all that the rig has done to the inputs, subsystems and boards.',
  (rig) => rig.use(TisSimulator).reportsRightly(),
);

async function wakesInTime(rig: Rig): Promise<void> {
  const unit = rig.use(TisSimulator);
  await unit.fit(unit.device, unit.place);
  await rig.wait(unit.ms('start-time'));
  await rig.use(Service).statusStays(TASK_MS);
  await unit.reportsRightly();
}

Then(
  'when it is switched off and on, the unit has the right status after its start time',
  'As the service port shows it.',
  wakesInTime,
);

steps.Formerly('when it is switched off and on, the unit has the right status after 2 s', wakesInTime);

When(
  "the unit's {word} board is {word}, from its invalid time before a command",
  'For a slave, which must then leave that command unanswered.',
  async (rig, board: string, state: string) => {
    const unit = rig.use(TisSimulator);
    await unit.reportsRightly(true);
    await rig.wait(Math.max(0, unit.figures.cycleMs - unit.ms('invalid-time') - 2 * unit.ms('jitter')));
    await unit.set({ [pinOfBoard(board)]: state });
  },
);
