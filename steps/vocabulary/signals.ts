// The steps for any signal.
import { valuesOf } from '../tables.js';
import { ADDED, stepGroup } from '../define.js';

export const steps = stepGroup('Any signal');
const { When, Then } = steps;

When(
  'I set {signal} to {value}',
  'A stimulus. The value is rounded to what the wire can carry.',
  (rig, signal: string, value: string) => rig.set(signal, value),
);

When(
  'I set these together:',
  'One stimulus from a table of signals and values, in one frame where the link allows, and otherwise in the order of the rows.',
  (rig, rows: string[][]) => rig.setTogether(valuesOf(rows)),
);

When('I wait( for) {duration}', 'Lets time pass.', (rig, duration: string) => rig.wait(duration));

When(
  'I wait until {signal} is {condition}',
  'Fails after 10 s. A wait needs no change, and does not count as a check.',
  (rig, signal: string, condition: string) => rig.waitUntil(signal, condition),
);

When(
  'I wait up to {duration} until {signal} is {condition}',
  'The same, with its own limit.',
  (rig, patience: string, signal: string, condition: string) => rig.waitUntil(signal, condition, patience),
);

Then(
  '{signal} is {condition}',
  'Judges one sample, taken after the step began.',
  (rig, signal: string, condition: string) => rig.is(signal, condition),
);

Then(
  '{signal} becomes {condition} within {duration}',
  'Counts from the latest stimulus, and needs a real change.',
  (rig, signal: string, condition: string, latest: string) => rig.becomes(signal, condition, latest),
);

Then(
  '{signal} becomes {condition} between {duration} and {duration}',
  'The same, and too early fails as well.',
  (rig, signal: string, condition: string, earliest: string, latest: string) =>
    rig.becomes(signal, condition, [earliest, latest]),
);

Then(
  '{signal} stays {condition} for {duration}',
  'Counts from now, and needs fresh samples throughout.',
  (rig, signal: string, condition: string, duration: string) => rig.stays(signal, condition, duration),
);

Then(
  '{signal} stays {condition} from {duration} to {duration} after the stimulus',
  'The same, over a time counted from the latest stimulus. That time may have passed already.',
  (rig, signal: string, condition: string, from: string, to: string) =>
    rig.staysAfterStimulus(signal, condition, from, to),
);

Then(
  '{string} keeps its invariants for {duration}',
  'Waits while they judge it, as they do in any step. It is inconclusive if the device has none.',
  (rig, device: string, duration: string) => rig.keepsInvariants(device, duration),
  ADDED,
);

Then(
  '{signal} is never {condition} while {signal} is {condition}',
  'Watches the whole scenario, wherever the step stands in it.',
  (rig, a: string, first: string, b: string, second: string) => rig.never([a, first], [b, second]),
);

Then(
  '{signal} and {signal} are never both {condition}',
  'The same, with one condition for both.',
  (rig, a: string, b: string, condition: string) => rig.never([a, condition], [b, condition]),
);

Then(
  '{signal} becomes {condition} before {signal} becomes {condition}',
  'Two real changes in this order, within 10 s of the latest stimulus.',
  (rig, a: string, first: string, b: string, second: string) => rig.before([a, first], [b, second]),
);

Then(
  '{signal} becomes {condition} before {signal} becomes {condition} within {duration}',
  'The same, with its own limit.',
  (rig, a: string, first: string, b: string, second: string, within: string) =>
    rig.before([a, first], [b, second], within),
);

Then(
  '{signal} becomes {condition} {limits} before {signal} becomes {condition} within {duration}',
  'The same, with limits on the time between the two.',
  (rig, a: string, first: string, lead: string, b: string, second: string, within: string) =>
    rig.before([a, first], [b, second], within, lead),
);

Then(
  '{signal} changes every {limits} for {duration}',
  'A period with its jitter, as in `every 500 ms ± 20 ms`. Each period is judged, not their mean.',
  (rig, signal: string, period: string, duration: string) => rig.recurs(signal, undefined, period, duration),
);

Then(
  '{signal} becomes {condition} every {limits} for {duration}',
  'The same, from one such change to the next.',
  (rig, signal: string, condition: string, period: string, duration: string) =>
    rig.recurs(signal, condition, period, duration),
);
