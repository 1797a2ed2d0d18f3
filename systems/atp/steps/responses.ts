// The steps for what a protection unit does.
import { InputError, stepGroup, unknown, type Duration, type Rig } from 'safeside';
import { VEHICLE_MS, WORD_MS } from '../layouts.js';
import type { Allowances } from '../parameters.js';
import { AtpSimulator } from './simulator.js';

export const steps = stepGroup('What a protection unit does');
const { Then } = steps;

const pin = (rig: Rig, name: string): string => rig.use(AtpSimulator).pin(name);
const allowed = (rig: Rig): Allowances => rig.use(AtpSimulator).allowed;

/** When a time-out of this length may end. */
const timeOut = (rig: Rig, lengthMs: number): [number, number] => [
  Math.max(0, lengthMs - allowed(rig).leadMs),
  lengthMs + allowed(rig).responseMs,
];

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

export function awaitRelease(rig: Rig): Promise<void> {
  const patienceMs = rig.use(AtpSimulator).measuredMs + allowed(rig).releaseMs;
  return rig.together(
    rig.waitUntil(pin(rig, 'emergency'), false, patienceMs),
    rig.waitUntil(pin(rig, 'notch'), 0, patienceMs),
  );
}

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

Then('the unit applies the {word} brake in response', 'Within its `response-time`.', (rig, brake: string) =>
  expectBrake(rig, brake, allowed(rig).responseMs),
);

Then(
  'the unit applies the {word} brake for that speed',
  'Within the next count, its `measuring-time` and its `response-time`.',
  (rig, brake: string) => expectBrake(rig, brake, rig.use(AtpSimulator).measuredMs),
);

Then(
  'the unit reports {word} after its {word}',
  'A reason, and the parameter of a time-out. That may end early by `time-out-lead`, and late by `response-time`.',
  (rig, reason: string, parameter: string) =>
    rig.becomes(pin(rig, 'reason'), reason, timeOut(rig, rig.parameter(pin(rig, parameter), 'ms'))),
);

Then(
  'the unit comes to report {word}',
  'A reason, once it has had the time for a time-out and to measure its speed.',
  async (rig, reason: string) => {
    const { tachometerMs, confirmMs } = allowed(rig);
    await rig.waitUntil(
      pin(rig, 'reason'),
      reason,
      Math.max(tachometerMs, confirmMs) + rig.use(AtpSimulator).measuredMs,
    );
    await rig.is(pin(rig, 'reason'), reason);
  },
);

Then(
  "the unit's {word} becomes {condition} in response",
  'One of its outputs, within its `response-time`.',
  (rig, output: string, condition: string) =>
    rig.becomes(pin(rig, output), condition, allowed(rig).responseMs),
);

Then('the unit keeps its invariants for {duration}', 'Waits while they judge it.', (rig, duration: string) =>
  rig.keepsInvariants(rig.use(AtpSimulator).device, duration),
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
  'Waits for as long as it may take to measure, respond and release, and then they must stay off for 500 ms.',
  async (rig) => {
    await awaitRelease(rig);
    await expectFree(rig, '500 ms');
  },
);

Then('the unit sounds its alarm', 'Within its `response-time` of the latest stimulus.', (rig) =>
  rig.becomes(pin(rig, 'alarm'), true, allowed(rig).responseMs),
);

Then('the unit ends its alarm', 'The same.', (rig) =>
  rig.becomes(pin(rig, 'alarm'), false, allowed(rig).responseMs),
);

Then(
  'the unit allows {limits}',
  'It has its `response-time` and 100 ms to take in what was last sent.',
  async (rig, limits: string) => {
    await rig.wait(allowed(rig).responseMs + VEHICLE_MS);
    await rig.is(pin(rig, 'permitted'), limits);
  },
);

Then(
  'the unit falls safe after the loss time',
  'The emergency brake and a permitted speed of 0, from `time-out-lead` before it to `response-time` after.',
  (rig) => expectFall(rig, timeOut(rig, rig.use(AtpSimulator).lossMs)),
);

Then('the unit falls safe by the loss time', 'The same, at any time until one word later.', (rig) =>
  expectFall(rig, rig.use(AtpSimulator).lossMs + allowed(rig).responseMs + WORD_MS),
);
