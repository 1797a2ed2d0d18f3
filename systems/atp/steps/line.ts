// Steps of train protection: a protection unit in a train.
import { InputError, stepGroup, type Rig } from 'safeside';
import { named, positionsOf } from 'safeside/line';
import { WORD_MS } from '../layouts.js';
import { AtpSimulator } from './simulator.js';

export const steps = stepGroup('A protection unit in a train');
const { Given, When, Then } = steps;

const PATIENCE = '10 min';

/** From the front of the protected train. */
function distanceTo(rig: Rig, where: string): number {
  const { train } = rig.use(AtpSimulator).fitted;
  const { railway } = rig.line;
  const distanceM = railway.distanceTo(railway.move(train), positionsOf(railway.line, where));
  if (distanceM === undefined)
    throw new InputError(`"${where}" does not lie on the path of the train "${train.name}".`);
  return distanceM;
}

const waitFor = (rig: Rig, isSo: () => boolean, expected: string): Promise<void> =>
  rig.line.awaits(rig.use(AtpSimulator).fitted.train, isSo, expected, PATIENCE);

async function start(rig: Rig, speed: string): Promise<void> {
  const { line, train } = rig.use(AtpSimulator).fitted;
  const speedMps = rig.amount(speed, 'm/s');
  if (!(speedMps > 0)) throw new InputError('the speed must be above 0.');
  rig.line.act(() => line.inform(train));
  // The unit must have shown what it makes of its first word.
  await rig.wait(rig.use(AtpSimulator).allowed.responseMs + WORD_MS);
  await rig.fact(train.enforced === 0, 'the unit to release its brakes', 'it did not');
  rig.mark('the start');
  rig.line.act((railway) => {
    railway.change(train, () => (train.speedMps = speedMps));
    railway.dispatch(train, 'asleep');
  });
}

Given(
  'the unit protects the train {string}',
  "Switches it off and on, and puts its system's ground equipment at every signal. The train must stand, and then obeys its brakes.",
  (rig, name: string) => rig.use(AtpSimulator).putInTrain(name),
);

Given(
  'the ground equipment holds the signal {string} at stop',
  'The monitors do not know of it, so that an overrun can be measured.',
  (rig, name: string) =>
    void rig.use(AtpSimulator).fitted.line.held.add(named('signal', rig.line.railway.line.signals, name)),
);

Given('the driver confirms every alarm', 'After 2 s, and without braking.', (rig) => {
  const { line, train } = rig.use(AtpSimulator).fitted;
  line.habitsOf(train).confirms = true;
});

Given('the driver tells the unit that the train will call', 'Otherwise it is set to pass.', (rig) => {
  const { line, train } = rig.use(AtpSimulator).fitted;
  line.habitsOf(train).calls = true;
});

When(
  'the protected train sets off at {value}',
  'A flying start, with its brakes off. The driver keeps that speed. It is a stimulus.',
  start,
);

When(
  'the protected train is {value} before {string}',
  'Waits for that, up to 10 min, or until it stands.',
  (rig, distance: string, where: string) => {
    const { train } = rig.use(AtpSimulator).fitted;
    const atM = train.runM + distanceTo(rig, where) - rig.amount(distance, 'm');
    return waitFor(
      rig,
      () => train.runM >= atM || train.speedMps === 0,
      `the train to come within ${distance} of ${where}`,
    );
  },
);

When(
  'channel {int} of the ground equipment is upset',
  'It works out wrong words. It is a stimulus.',
  (rig, channel: number) => {
    const { line } = rig.use(AtpSimulator).fitted;
    const { transmission, title } = line.system;
    const channels = ('word' in transmission && transmission.channels) || 0;
    if (channel < 1 || channel > channels)
      throw new InputError(`the ground equipment of ${title} has no channel ${channel} that is voted on.`);
    rig.mark(`the upset of ground channel ${channel}`);
    rig.line.act(() => line.upset.add(channel));
  },
);

Then(
  'the unit first brakes the train {limits} before {string}',
  'Waits for that, up to 10 min.',
  async (rig, limits: string, where: string) => {
    const { train, applications } = rig.use(AtpSimulator).fitted;
    const atM = rig.line.act(() => distanceTo(rig, where) + train.runM);
    await waitFor(rig, () => applications.length > 0 || train.runM > atM, 'the unit to brake the train');
    await rig.is(rig.use(AtpSimulator).applications('brake'), 'at least 1');
    await rig.measured(
      `distance from the first brake to ${where}`,
      Math.round(atM - (applications[0]?.runM ?? 0)),
      'm',
      limits,
    );
  },
);

Then('the unit has not braked the train', 'At any time while it was moving.', async (rig) => {
  const { train } = rig.use(AtpSimulator).fitted;
  await rig.require(rig.line.train(train.name).runM > 0, 'the train to have moved', 'it had not');
  await rig.is(rig.use(AtpSimulator).applications('brake'), 'at most 0');
});

Then('the unit has used only the service brake', 'The same, for the emergency brake.', (rig) =>
  rig.is(rig.use(AtpSimulator).applications('emergency brake'), 'at most 0'),
);

Then(
  'the crossing {string} begins to close with the train {limits} before it',
  'Waits for that, up to 10 min.',
  async (rig, name: string, limits: string) => {
    const { railway } = rig.line;
    const { trains } = railway.wayside.crossings[named('crossing', railway.line.crossings, name).index]!;
    await waitFor(rig, () => trains.size > 0, `the crossing ${name} to begin to close`);
    await rig.is(`line.train.${rig.use(AtpSimulator).fitted.train.name}.distance-to.${name}`, limits);
  },
);
