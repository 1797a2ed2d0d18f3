// Steps of Digital ATC: ATC on-board unit.
import { stepGroup, type Rig } from 'safeside';
import { TACHOMETER_MS } from '../atc-line.js';
import type { BrakeLog } from '../brake-log.js';
import { codeOf, MESSAGE_MS } from '../layouts.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('ATC on-board unit');
const { Given, When, Then } = steps;

const pin = (rig: Rig, name: string): string => rig.use(AtcSimulator).pin(name);
const ms = (rig: Rig, name: string): number => rig.parameter(pin(rig, name), 'ms');
const windowOf = (rig: Rig, name: string): [number, number] => [
  ms(rig, name) - ms(rig, 'early-time'),
  ms(rig, name) + ms(rig, 'late-time'),
];
const kmh = (speedMps: number): number => Math.round(36 * speedMps) / 10;

async function logToStand(rig: Rig): Promise<BrakeLog> {
  const atc = rig.use(AtcSimulator);
  await rig.line.stopped(atc.subject.train.name);
  const log = atc.logOf(atc.subject.train.name);
  const emergency = log.run.find(({ notch }) => notch === 'emergency');
  await rig.fact(
    !emergency,
    'the service brake alone to stop the train',
    emergency ? `the emergency brake applied at ${emergency.place}` : 'it did',
  );
  return log;
}

async function expectEmergency(rig: Rig, when: string | [number, number], reason: string): Promise<void> {
  await rig.becomes(pin(rig, 'emergency'), true, when);
  await rig.is(pin(rig, 'reason'), reason);
}

Given(
  '{string} supervises the train {string}',
  'Loads its boards, and gives it messages and a transponder. The train must stand, and then obeys its brake.',
  (rig, device: string, name: string) => rig.use(AtcSimulator).supervise(device, name),
);

When(
  '{string} is switched on in the train {string}',
  'The same, with no transponder, and not waiting for the unit to accept a message.',
  (rig, device: string, name: string) => rig.use(AtcSimulator).switchOn(device, name),
);

When(
  'the part {word} of the unit fails',
  '`control-1`, `transponder-2`, `database-1` and so on.',
  (rig, part: string) => rig.set(pin(rig, `fail-${part}`), true, `the failure of ${part}`),
);

When('the part {word} of the unit is repaired', 'Ends that.', (rig, part: string) =>
  rig.set(pin(rig, `fail-${part}`), false, `the repair of ${part}`),
);

When('ATC applies the brake', 'Waits for the service brake, up to 2 min.', (rig) =>
  rig.waitUntil(pin(rig, 'notch'), 'at least 1', '2 min'),
);

Then(
  'the emergency brake applies within {duration}, because of {word}',
  'Counts from the latest stimulus.',
  expectEmergency,
);

Then('the emergency brake applies after the loss time', 'Within its early and late time of that.', (rig) =>
  expectEmergency(rig, windowOf(rig, 'loss-time'), 'no-message'),
);

Then(
  'the emergency brake applies after the tachometer time',
  'The same, for a last sample up to 100 ms before the stimulus.',
  (rig) => {
    const [fromMs, toMs] = windowOf(rig, 'tachometer-time');
    return expectEmergency(rig, [fromMs - TACHOMETER_MS, toMs], 'tachometer');
  },
);

Then(
  'the unit does without valid messages, and falls safe',
  'The emergency brake, by the loss time, the late time and 200 ms.',
  (rig) => expectEmergency(rig, `${windowOf(rig, 'loss-time')[1] + 200} ms`, 'no-message'),
);

Then(
  'the emergency brake applies because of {word}',
  "By that cause's time and 500 ms after the latest stimulus. An invariant holds it to the exact limit.",
  (rig, reason: string) => {
    const time = { 'no-message': 'loss-time', tachometer: 'tachometer-time' }[reason] ?? 'reaction-time';
    return expectEmergency(rig, `${ms(rig, time) + 500} ms`, reason);
  },
);

Then(
  'the emergency brake comes off',
  'Waits until the train stands, and then for its reaction time and two messages.',
  async (rig) => {
    const { train } = rig.use(AtcSimulator).subject;
    await rig.line.awaits(train, () => train.speedMps === 0, 'the train to stand');
    await rig.within(ms(rig, 'reaction-time') + 2 * MESSAGE_MS, [pin(rig, 'emergency'), false]);
  },
);

Then(
  'the emergency brake stays on for {duration}, because of {word}',
  'Counts from now.',
  async (rig, duration: string, reason: string) => {
    await rig.stays(pin(rig, 'emergency'), true, duration);
    await rig.is(pin(rig, 'reason'), reason);
  },
);

Then('the brakes stay off for {duration}', 'Counts from now.', (rig, duration: string) =>
  rig.together(rig.stays(pin(rig, 'emergency'), false, duration), rig.stays(pin(rig, 'notch'), 0, duration)),
);

Then(
  'the brake is applied once, and keeps the speed {limits} from the pattern',
  'Down to 10 km/h, by the true speed and place. This and the next count from the latest flying start from a stand.',
  async (rig, limits: string) => {
    const { deviationMps } = await logToStand(rig);
    const atc = rig.use(AtcSimulator);
    await rig.is(atc.applicationsInRunOf(atc.subject.train.name), 1);
    await rig.measured('least speed above the pattern', kmh(deviationMps[0]), 'km/h', limits);
    await rig.measured('most speed above the pattern', kmh(deviationMps[1]), 'km/h', limits);
  },
);

Then(
  'the brake rises notch by notch to full service, and is eased before the stand',
  'The steps are its step time or more apart on average, and it stops in at most half of its notches.',
  async (rig) => {
    const { run: changes } = await logToStand(rig);
    const notches = changes.map(({ notch }) => Number(notch));
    const full = rig.use(AtcSimulator).subject.train.stock.service.notches;
    await rig.measured(
      'largest rise of the brake',
      Math.max(0, ...notches.map((notch, at) => notch - (notches[at - 1] ?? 0))),
      '',
      'between 1 and 1',
    );
    await rig.measured('highest notch', Math.max(0, ...notches), '', `between ${full} and ${full}`);
    const riseMs = (changes.find(({ notch }) => notch === full)?.atMs ?? 0) - (changes[0]?.atMs ?? 0);
    await rig.measured(
      'time to full service',
      Math.round(riseMs),
      'ms',
      `at least ${(full - 1) * ms(rig, 'step-time')} ms`,
    );
    await rig.measured(
      'notch at the stand',
      notches.at(-1) ?? 0,
      '',
      `between 1 and ${Math.max(1, Math.floor(full / 2))}`,
    );
  },
);

Then(
  'the approach lamp warns of the brake',
  'By the warning time and its tolerance, within 1 min of the latest stimulus.',
  (rig) =>
    rig.before(
      [pin(rig, 'approach-lamp'), true],
      [pin(rig, 'notch'), 'at least 1'],
      '1 min',
      `"${pin(rig, 'warning-time')}" ± "${pin(rig, 'warning-tolerance')}"`,
    ),
);

Then(
  'the cab shows {value}',
  'That lamp is lit, and it is red only if it is the zero.',
  async (rig, speed: string) => {
    await rig.wait(ms(rig, 'display-time'));
    await rig.together(
      rig.is(pin(rig, 'cab-speed'), speed),
      rig.is(pin(rig, 'red-zero'), rig.amount(speed, 'km/h') === 0),
    );
  },
);

Then('the unit permits {limits}', 'The speed of its pattern or limit.', async (rig, limits: string) => {
  await rig.wait(ms(rig, 'display-time'));
  await rig.is(pin(rig, 'permitted'), limits);
});

Then(
  'the monitor shows {limits} to the stopping point',
  'After its display time, as for the two above.',
  async (rig, limits: string) => {
    await rig.wait(ms(rig, 'display-time'));
    await rig.is(pin(rig, 'distance'), limits);
  },
);

Then(
  'the monitor shows {word} braking, because of {word}',
  'Its kind, and its reason.',
  (rig, kind: string, reason: string) =>
    rig.together(rig.is(pin(rig, 'braking'), kind), rig.is(pin(rig, 'reason'), reason)),
);

Then(
  'the unit puts the train {limits} further on than it is',
  'Waits until it stands. The circuit and the company must be right.',
  async (rig, limits: string) => {
    const { atc, subject } = rig.use(AtcSimulator);
    const isStanding = await rig.line.until(
      () => subject.train.speedMps === 0 && subject.train.mps2 <= 0,
      '1 h',
    );
    await rig.require(isStanding, 'the train to stand', 'it did not');
    await rig.wait(ms(rig, 'display-time'));
    const truth = atc.ground.fixFor(rig.line.train(subject.train.name))!;
    await rig.together(
      rig.is(pin(rig, 'located'), true),
      rig.is(pin(rig, 'block'), codeOf(truth.unit, truth.circuit)),
      rig.is(pin(rig, 'company'), truth.company),
    );
    const errorM = truth['to-go'] - Number(await rig.read(pin(rig, 'to-go')));
    await rig.measured(
      'error of the position',
      [Math.round(10 * errorM - 1) / 10, Math.round(10 * errorM + 1) / 10],
      'm',
      limits,
    );
  },
);

Then(
  'the self-inspection finds {word} within {duration}',
  'Counts from the latest stimulus.',
  (rig, part: string, latest: string) => rig.becomes(pin(rig, 'failed-part'), part, latest),
);
