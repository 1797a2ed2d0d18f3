// The steps for what a protection unit does.
import { InputError, stepGroup, unknown, type Duration, type Rig } from 'safeside';
import { AtpSimulator } from './simulator.js';

export const steps = stepGroup('What a protection unit does');
const { Then } = steps;

const pin = (rig: Rig, name: string): string => rig.use(AtpSimulator).pin(name);

export async function expectBrake(
  rig: Rig,
  brake: string,
  when: Duration | [Duration, Duration],
): Promise<void> {
  if (brake === 'emergency') return rig.becomes(pin(rig, 'emergency'), true, when);
  if (brake !== 'service') throw new InputError(unknown('brake', brake, ['service', 'emergency']));
  await rig.becomes(pin(rig, 'notch'), 'at least 1', when);
  await rig.is(pin(rig, 'emergency'), false);
}

export const expectFree = (rig: Rig, duration: Duration): Promise<void> =>
  rig.together(rig.stays(pin(rig, 'emergency'), false, duration), rig.stays(pin(rig, 'notch'), 0, duration));

export const awaitRelease = (rig: Rig): Promise<void> =>
  rig.together(
    rig.waitUntil(pin(rig, 'emergency'), false, '3 s'),
    rig.waitUntil(pin(rig, 'notch'), 0, '3 s'),
  );

async function expectFall(rig: Rig, when: Duration | [Duration, Duration]): Promise<void> {
  await expectBrake(rig, 'emergency', when);
  await rig.together(rig.is(pin(rig, 'reason'), 'no-signal'), rig.is(pin(rig, 'permitted'), 0));
}

Then(
  'the unit applies the {word} brake within {duration}',
  '`service` or `emergency`. Counts from the latest stimulus.',
  expectBrake,
);

Then(
  'the unit applies the {word} brake between {duration} and {duration}',
  'The same, and too early fails as well.',
  (rig, brake: string, earliest: string, latest: string) => expectBrake(rig, brake, [earliest, latest]),
);

Then('the unit applies no brake for {duration}', 'Counts from now.', expectFree);

Then(
  'the unit is silent and applies no brake for {duration}',
  'The same, with no alarm.',
  (rig, duration: string) =>
    rig.together(expectFree(rig, duration), rig.stays(pin(rig, 'alarm'), false, duration)),
);

Then(
  'the unit holds the emergency brake for {duration}, because of {word}',
  'Counts from now.',
  (rig, duration: string, reason: string) =>
    rig.together(rig.stays(pin(rig, 'emergency'), true, duration), rig.is(pin(rig, 'reason'), reason)),
);

Then(
  'the unit releases its brakes',
  'Waits up to 3 s for that, and then they must stay off for 500 ms.',
  async (rig) => {
    await awaitRelease(rig);
    await expectFree(rig, '500 ms');
  },
);

Then('the unit sounds its alarm', 'Within 500 ms of the latest stimulus.', (rig) =>
  rig.becomes(pin(rig, 'alarm'), true, '500 ms'),
);

Then('the unit ends its alarm', 'The same.', (rig) => rig.becomes(pin(rig, 'alarm'), false, '500 ms'));

Then(
  'the unit allows {limits}',
  'It has 400 ms to take in what was last sent.',
  async (rig, limits: string) => {
    await rig.wait('400 ms');
    await rig.is(pin(rig, 'permitted'), limits);
  },
);

Then(
  'the unit falls safe after the loss time',
  'The emergency brake and a permitted speed of 0, from 200 ms before it to 300 ms after.',
  (rig) => {
    const { lossMs } = rig.use(AtpSimulator);
    return expectFall(rig, [Math.max(0, lossMs - 200), lossMs + 300]);
  },
);

Then('the unit falls safe by the loss time', 'The same, at any time up to 500 ms after it.', (rig) =>
  expectFall(rig, rig.use(AtpSimulator).lossMs + 500),
);
