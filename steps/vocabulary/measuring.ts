// The steps for ramps, bisections and repeats.
import { ADDED, stepGroup } from '../define.js';

export const steps = stepGroup('Measuring');
const { When, Then } = steps;

When(
  'I ramp {signal} from {value} to {value} by {value} every {duration} until {signal} is {condition}',
  'Finds a threshold. Hold each level for longer than the device takes to respond, or it is inconclusive.',
  (
    rig,
    output: string,
    from: string,
    to: string,
    by: string,
    every: string,
    signal: string,
    condition: string,
  ) => rig.measuring.ramp(output, { from, to, by, every }, [signal, condition]),
);

When(
  'I bisect a silence to {string} from {duration} to {duration}, down to {duration}, until {signal} is {condition}',
  'Finds a time-out. The signal must stay in sight during the silence, and recover by itself within 10 s.',
  (rig, link: string, from: string, to: string, resolution: string, signal: string, condition: string) =>
    rig.measuring.bisect(link, { from, to, resolution }, [signal, condition]),
);

Then(
  'the threshold/time-out is {limits}',
  'Judges what the latest ramp or bisection found.',
  (rig, limits: string) => rig.measuring.judge(limits),
);

Then('the last two thresholds are {limits} apart', 'Judges a hysteresis.', (rig, limits: string) =>
  rig.measuring.judgeDistance(limits),
);

Then(
  'in each of {int} tries, {signal} becomes {condition} within {duration} of setting {signal} to {value}',
  'Judges the worst try, and draws a histogram. Between tries the output goes back to its present value.',
  (rig, count: number, signal: string, condition: string, latest: string, output: string, value: string) =>
    rig.measuring.repeat(count, [output, value], [signal, condition], latest),
);

Then(
  'in each of {int} tries, each after a pulse of {duration} on {signal}, {signal} becomes {condition} within {duration} of setting {signal} to {value}',
  'The same for a device that latches. The pulse, such as a reset or a power cut, restores it.',
  (
    rig,
    count: number,
    pulse: string,
    reset: string,
    signal: string,
    condition: string,
    latest: string,
    output: string,
    value: string,
  ) =>
    rig.measuring.repeat(count, [output, value], [signal, condition], latest, async () => {
      const resting = rig.driven(reset);
      await rig.set(reset, !resting);
      await rig.wait(pulse);
      await rig.set(reset, resting);
    }),
  ADDED,
);

Then(
  'in each of {int} tries, {signal} becomes {condition} between {duration} and {duration} after setting {signal} to {value}',
  'The same, and too early fails as well.',
  (
    rig,
    count: number,
    signal: string,
    condition: string,
    earliest: string,
    latest: string,
    output: string,
    value: string,
  ) => rig.measuring.repeat(count, [output, value], [signal, condition], [earliest, latest]),
);

When(
  'I capture the waveform {signal}',
  'Fetches it from its instrument, and charts it.',
  async (rig, signal: string) => void (await rig.capture(signal)),
  ADDED,
);

Then(
  'the {word} of the waveform {signal} is {limits}',
  'Its minimum, maximum, mean, RMS or peak-to-peak, as it was last captured.',
  (rig, figure: string, signal: string, limits: string) => rig.waveformHas(signal, figure, limits),
  ADDED,
);
