// Steps of Digital ATC: ATC on-board unit.
import { InputError, stepGroup, type Rig } from 'safeside';
import type { BrakeLog } from '../brake-log.js';
import { codeOf } from '../layouts.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('ATC on-board unit');
const { Given, When, Then } = steps;

/** Long enough for the unit's reports to catch up with the line. */
const SETTLE_MS = 600;
const RECORD_MS = 300;
const STEP_MS = 200;

const pin = (rig: Rig, name: string): string => rig.use(AtcSimulator).pin(name);
const kmh = (speedMps: number): number => Math.round(36 * speedMps) / 10;

class NotedRecord {
  number: number | undefined;
}

async function logToStand(rig: Rig): Promise<BrakeLog> {
  const atc = rig.use(AtcSimulator);
  await rig.line.stopped(atc.subject.train.name);
  const log = atc.logOf(atc.subject.train.name);
  const emergency = log.changes.find(({ notch }) => notch === 'emergency');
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

When('ATC applies the brake', 'Waits for the service brake, up to 2 min.', (rig) =>
  rig.waitUntil(pin(rig, 'notch'), 'at least 1', '2 min'),
);

Then(
  'the emergency brake applies within {duration}, because of {word}',
  'Counts from the latest stimulus.',
  expectEmergency,
);

Then('the emergency brake applies after the loss time', 'From 100 ms before it to 300 ms after.', (rig) => {
  const lossMs = rig.parameter(pin(rig, 'loss-time'), 'ms');
  return expectEmergency(rig, [lossMs - 100, lossMs + 300], 'no-message');
});

Then(
  'the unit does without valid messages, and falls safe',
  'The emergency brake, within the loss time and 500 ms.',
  (rig) => expectEmergency(rig, `${rig.parameter(pin(rig, 'loss-time'), 'ms') + 500} ms`, 'no-message'),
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
  'Down to 10 km/h, by the true speed and place.',
  async (rig, limits: string) => {
    const { deviationMps } = await logToStand(rig);
    const atc = rig.use(AtcSimulator);
    await rig.is(atc.applicationsOf(atc.subject.train.name), 1);
    await rig.measured('least speed above the pattern', kmh(deviationMps[0]), 'km/h', limits);
    await rig.measured('most speed above the pattern', kmh(deviationMps[1]), 'km/h', limits);
  },
);

Then(
  'the brake rises notch by notch to full service, and is eased before the stand',
  'The steps are 200 ms or more apart on average, and it stops in at most half of its notches.',
  async (rig) => {
    const { changes } = await logToStand(rig);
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
      `at least ${(full - 1) * STEP_MS} ms`,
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
  'By the warning time ± 1 s, within 1 min of the latest stimulus.',
  (rig) =>
    rig.before(
      [pin(rig, 'approach-lamp'), true],
      [pin(rig, 'notch'), 'at least 1'],
      '1 min',
      `"${pin(rig, 'warning-time')}" ± 1 s`,
    ),
);

Then(
  'the cab shows {value}',
  'That lamp is lit, and it is red only if it is the zero.',
  async (rig, speed: string) => {
    await rig.wait(SETTLE_MS);
    await rig.together(
      rig.is(pin(rig, 'cab-speed'), speed),
      rig.is(pin(rig, 'red-zero'), rig.amount(speed, 'km/h') === 0),
    );
  },
);

Then('the unit permits {limits}', 'The speed of its pattern or limit.', async (rig, limits: string) => {
  await rig.wait(SETTLE_MS);
  await rig.is(pin(rig, 'permitted'), limits);
});

Then(
  'the monitor shows {limits} to the stopping point',
  'After 600 ms, as for the two above.',
  async (rig, limits: string) => {
    await rig.wait(SETTLE_MS);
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
    await rig.wait(SETTLE_MS);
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

Then('the recorder stores a record every 300 ms', "For 3 s, within the unit's jitter.", (rig) =>
  rig.recurs(pin(rig, 'records'), undefined, `${RECORD_MS} ms ± "${pin(rig, 'jitter')}"`, '3 s'),
);

When('the latest record is noted', 'Its number.', async (rig) => {
  await rig.wait(SETTLE_MS);
  rig.use(NotedRecord).number = Number(await rig.read(pin(rig, 'record')));
});

Then(
  'that record holds a speed {limits}, and the failed parts {int}',
  'Recalls it. The parts are bits.',
  async (rig, limits: string, parts: number) => {
    const { number } = rig.use(NotedRecord);
    if (number === undefined) throw new InputError('no record has been noted yet.');
    await rig.set(pin(rig, 'recall'), number, 'the recall');
    await rig.waitUntil(pin(rig, 'recalled-number'), number, '2 s');
    await rig.together(
      rig.is(pin(rig, 'recalled-speed'), limits),
      rig.is(pin(rig, 'recalled-failed-parts'), parts),
    );
  },
);

Then(
  'the self-inspection finds {word} within {duration}',
  'Counts from the latest stimulus.',
  (rig, part: string, latest: string) => rig.becomes(pin(rig, 'failed-part'), part, latest),
);
