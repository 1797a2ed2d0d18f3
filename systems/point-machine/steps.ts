// The steps for the point machine.
import { ADDED, namesOfKind, stepGroup, type Duration, type Rig } from 'safeside';
import { opposite, POSITIONS, type Position } from './mechanism.js';

export const steps = stepGroup('Point machine');
const { Given, When, Then } = steps;

const PULSE = '200 ms';
/** The rig may need this long to hear a device that has started, or whose link is back. */
const RECONNECT_MS = 3000;

const { signal: pm, limit } = namesOfKind('point-machine');
const AT_REST = `at most ${limit('rest-current')}`;

/** A call is a rise of one input alone, so any call that still stands is withdrawn first. */
async function call(rig: Rig, position: Position): Promise<void> {
  if (rig.driven(pm(`call-${position}`))) {
    await rig.set(pm(`call-${position}`), false);
    await rig.wait(PULSE);
  }
  if (rig.driven(pm(`call-${opposite(position)}`))) await rig.set(pm(`call-${opposite(position)}`), false);
  await rig.set(pm(`call-${position}`), true, `the call to ${position}`);
}

function withdrawCalls(rig: Rig): Promise<void> {
  return rig.setTogether({ [pm('call-normal')]: false, [pm('call-reverse')]: false }, 'withdrawing the call');
}

async function reset(rig: Rig): Promise<void> {
  await rig.set(pm('reset'), true);
  await rig.wait(PULSE);
  await rig.set(pm('reset'), false, 'the reset');
}

function nothingDetected(rig: Rig, duration: Duration): Promise<void> {
  return rig.together(...POSITIONS.map((position) => rig.stays(pm(position), false, duration)));
}

const ms = (rig: Rig, name: string): number => rig.milliseconds(limit(name));
const cutOffMs = (rig: Rig): number => ms(rig, 'cut-off-time');
const latestCutOffMs = (rig: Rig): number => cutOffMs(rig) + ms(rig, 'cut-off-window');
const hearAgain = (rig: Rig): Promise<unknown> =>
  rig.read(pm('failed'), ms(rig, 'start-time') + RECONNECT_MS);

Given(
  'the points are detected {position}',
  'Resets the machine, lifts the lock and throws the points there if need be.',
  async (rig, position: Position) => {
    if (rig.has(pm('reset'))) await reset(rig);
    if (rig.has(pm('lock'))) await rig.set(pm('lock'), false);
    await call(rig, position);
    await rig.wait(PULSE);
    await rig.waitUntil(pm(position), true, cutOffMs(rig));
    await withdrawCalls(rig);
    // From then on, the invariants hold the points to lying still.
    await rig.wait(ms(rig, 'release-time') + ms(rig, 'run-down-time'));
  },
);

Given(
  'a {value} gauge is in the open switch',
  'Puts a gauge of that thickness between the open blade and its stock rail.',
  (rig, thickness: string) => rig.set(pm('obstruction'), thickness),
);

When('the gauge is taken out', 'Clears the obstruction.', (rig) => rig.set(pm('obstruction'), 0));

When('the points are called to {position}', 'Withdraws any other call and raises this one.', call);

When('the points are called to both positions at once', 'Raises both calls together.', (rig) =>
  rig.setTogether({ [pm('call-normal')]: true, [pm('call-reverse')]: true }, 'the two calls'),
);

When('the call is withdrawn', 'Lowers both calls.', withdrawCalls);

When('the call to {position} is withdrawn', 'Lowers that call alone.', (rig, position: Position) =>
  rig.set(pm(`call-${position}`), false),
);

When('the points lock is applied', 'Sets the lock input.', (rig) => rig.set(pm('lock'), true));

When('the points lock is lifted', 'Clears the lock input. A point on SCI-P has none.', (rig) =>
  rig.device('point-machine').kind === 'sci-point'
    ? undefined
    : rig.set(pm('lock'), false, 'lifting the lock'),
);

When(
  'the points lock is left as the machine woke with it',
  'Sends nothing on Modbus. A command on CAN must give a level, so there the lock is applied.',
  async (rig) => {
    if (!rig.link('point-machine').type?.startsWith('modbus')) await rig.set(pm('lock'), true);
  },
);

When('the points have left {position}', 'Waits until that detection is lost.', (rig, position: Position) =>
  rig.waitUntil(pm(position), false, limit('throw-time')),
);

When('the throw has been cut off', 'Waits until the machine reports a failed throw.', (rig) =>
  rig.waitUntil(pm('failed'), true, 2 * cutOffMs(rig)),
);

When('the blades are in mid-throw', 'Waits until both blades stand at least 30 mm open.', async (rig) => {
  for (const position of POSITIONS)
    await rig.waitUntil(pm(`${position}-gap`), 'at least 30 mm', limit('throw-time'));
});

When(
  'the blades have nearly closed in {position}',
  'Waits until that blade is within 30 mm.',
  (rig, position: Position) => rig.waitUntil(pm(`${position}-gap`), 'below 30 mm', limit('throw-time')),
  ADDED,
);

When('the points are trailed', 'Forces the closed blade open.', (rig) =>
  rig.set(pm('trail'), true, 'the trailing'),
);

When('the trailing wheel has passed', 'Lets the blade go.', (rig) => rig.set(pm('trail'), false));

When('the point machine is reset', 'Pulses the reset input.', reset);

steps.Formerly('the point machine loses power for {duration}', async (rig, duration: string) => {
  await rig.faults.powerCycle('point-machine', duration);
  await hearAgain(rig);
});

When(
  'the link to the point machine is lost for {duration}',
  'Cuts its own link, restores it, and waits until the machine answers. Where the bench measures it, the motor must stay off meanwhile.',
  async (rig, duration: string) => {
    rig.faults.cut('point-machine');
    await (rig.has(pm('current')) ? rig.stays(pm('current'), AT_REST, duration) : rig.wait(duration));
    await rig.faults.restore('point-machine');
    await hearAgain(rig);
  },
);

Then('{position} is detected within the throw time', 'Counts from the call.', (rig, position: Position) =>
  rig.becomes(pm(position), true, limit('throw-time')),
);

Then(
  'each of {int} throws in a row, the first to {position}, ends within the throw time',
  'Each is called as soon as the last has ended.',
  async (rig, count: number, first: Position) => {
    for (let index = 0; index < count; index++) {
      const position = index % 2 === 0 ? first : opposite(first);
      await call(rig, position);
      await rig.becomes(pm(position), true, limit('throw-time'));
    }
  },
  ADDED,
);

Then(
  'the throw ends with {position} detected',
  'Allows the whole cut-off time, for scenarios that are not about speed.',
  (rig, position: Position) => rig.becomes(pm(position), true, cutOffMs(rig)),
);

Then(
  '{position} detection is lost within {duration}',
  'Counts from the latest stimulus.',
  (rig, position: Position, latest: string) => rig.becomes(pm(position), false, latest),
);

Then(
  'the blades are closed and bolted in {position}',
  'As the fixture measures them.',
  async (rig, position: Position) => {
    await rig.is(pm(`${position}-gap`), `below ${limit('failing-gauge')}`);
    await rig.is(pm('bolted'), true);
  },
);

Then(
  'the points stay {position} for {duration}',
  'Detection holds and, where the bench measures it, the motor stays off once it has run down.',
  (rig, position: Position, duration: string) =>
    rig.together(
      rig.stays(pm(position), true, duration),
      rig.has(pm('current')) &&
        rig
          .waitUntil(pm('current'), AT_REST, 2 * ms(rig, 'run-down-time'))
          .then(() => rig.stays(pm('current'), AT_REST, duration)),
    ),
);

Then('no position is detected for {duration}', 'Both detections stay false.', (rig, duration: string) =>
  nothingDetected(rig, duration),
);

Then(
  'no position is detected for the rest of the throw',
  'Both stay false until a second after the latest cut-off allowed.',
  (rig) => nothingDetected(rig, latestCutOffMs(rig) + 1000),
);

Then('normal and reverse are never detected together', 'Watches the whole scenario.', (rig) =>
  rig.never([pm('normal'), true], [pm('reverse'), true]),
);

Then(
  'no position is ever detected with its blade open',
  'Watches the whole scenario. Open is the failing gauge or more.',
  (rig) => {
    for (const position of POSITIONS)
      rig.never([pm(position), true], [pm(`${position}-gap`), `at least ${limit('failing-gauge')}`]);
  },
);

Then(
  '{position} has not been detected since the call',
  'Looks back to the latest stimulus.',
  (rig, position: Position) => rig.staysAfterStimulus(pm(position), false, 0),
);

Then(
  'the blades have not moved since the power returned',
  'Looks back to the latest stimulus, and allows 1 mm either way.',
  async (rig) => {
    const gapMm = await rig.read(pm('normal-gap'));
    await rig.staysAfterStimulus(pm('normal-gap'), `${Number(gapMm)} mm ± 1 mm`, 0);
  },
);

Then('the throw is reported as failed at the cut-off time', 'No sooner, and within its window.', (rig) =>
  rig.becomes(pm('failed'), true, [cutOffMs(rig), latestCutOffMs(rig)]),
);

Then(
  'the motor runs until the cut-off time, and no longer',
  'It must have run down after the window, and stay off for 2 s.',
  async (rig) => {
    const offMs = latestCutOffMs(rig) + ms(rig, 'run-down-time');
    await rig.staysAfterStimulus(
      pm('current'),
      `above ${limit('rest-current')}`,
      limit('inrush-time'),
      cutOffMs(rig),
    );
    await rig.staysAfterStimulus(pm('current'), AT_REST, offMs, offMs + 2000);
  },
);

Then(
  'no failure is reported until after the cut-off time',
  'Counts from the call, and watches until a second after that time.',
  (rig) => rig.staysAfterStimulus(pm('failed'), false, limit('inrush-time'), cutOffMs(rig) + 1000),
);

Then(
  'the motor has run within its limit since the inrush',
  'The current rose, and from the end of the inrush until now kept to its running limit.',
  async (rig) => {
    await rig.becomes(pm('current'), `above ${limit('rest-current')}`, limit('inrush-time'));
    await rig.staysAfterStimulus(pm('current'), `at most ${limit('running-current')}`, limit('inrush-time'));
  },
);

Then(
  'the motor draws no current for {duration}',
  'Begins after the run-down time.',
  async (rig, duration: string) => {
    await rig.wait(limit('run-down-time'));
    await rig.stays(pm('current'), AT_REST, duration);
  },
);
