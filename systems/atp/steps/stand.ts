// Steps of train protection: a protection unit on the test stand.
import { formatDuration, InputError, stepGroup, unknown, type Rig } from 'safeside';
import { HORIZON_M, type Outlook } from '../ground/outlook.js';
import { VEHICLE_MS, type Word } from '../layouts.js';
import { isContinuous } from '../protection.js';
import { CHANNELS } from '../unit/reference.js';
import { TRAIN_NUMBER } from '../unit/test-stand.js';
import type { Controls } from '../vehicle.js';
import { AtpSimulator } from './simulator.js';
import { awaitRelease, expectBrake, expectFree } from './responses.js';

export const steps = stepGroup('A protection unit on the test stand');
const { Given, When, Then } = steps;

const PRESS_MS = 200;
/** A timed action of the driver or the ground that the rig makes later than this shows nothing. */
const LATE_MS = 150;
const FASTEST_KMH = 500;
/** The speeds of a table leave a unit this error. */
const TABLE_KMH = 1;
const REPEAT_MS = 10;
const COLUMNS = ['word', 'permitted', 'free at', 'braked at'];

const CLEAR_LINE: Outlook = {
  number: TRAIN_NUMBER,
  stopM: HORIZON_M,
  signals: [],
  blocks: [0, 1, 2].map((index) => ({ index, fromM: 5000 * index, lengthM: 5000, kmh: 90 })),
  limits: [],
  fall: 0,
  braking: { mps2: 0.7, delayS: 2 },
};

const send = (rig: Rig, text: string): Promise<void> =>
  rig.use(AtpSimulator).send(rig.use(AtpSimulator).wordOf(text), `the word "${text}"`);

async function sendClear(rig: Rig): Promise<void> {
  const atp = rig.use(AtpSimulator);
  const { transmission } = atp.system;
  const word =
    'word' in transmission
      ? transmission.word(CLEAR_LINE)
      : transmission.spots[0]!.word({ isAtStop: false, timeMs: 0 }, CLEAR_LINE);
  if (word) await atp.send(word, 'the word of a clear line');
}

async function runAt(rig: Rig, speed: string, moreKmh = 0): Promise<void> {
  const kmh = rig.amount(speed, 'km/h');
  if (!(kmh >= 0 && kmh <= FASTEST_KMH)) throw new InputError(`the stand runs at 0 to ${FASTEST_KMH} km/h.`);
  rig.mark(`the change to ${speed}`);
  await rig.wait(Math.ceil(rig.use(AtpSimulator).stand.runAt(kmh && Math.max(0, kmh + moreKmh) / 3.6)));
}

async function press(rig: Rig, controls: Partial<Controls>, text: string): Promise<void> {
  const atp = rig.use(AtpSimulator);
  const before = { ...atp.stand.controls };
  await atp.work(controls, text);
  await rig.wait(PRESS_MS);
  Object.assign(atp.stand.controls, before);
  await atp.stand.sendVehicle();
}

const confirm = (rig: Rig): Promise<void> => press(rig, { handle: true, button: true }, 'the confirmation');

async function stop(rig: Rig): Promise<void> {
  const { allowed } = rig.use(AtpSimulator);
  await runAt(rig, '0');
  await rig.wait(allowed.measuringMs + VEHICLE_MS);
}

function latestWord(rig: Rig): Word {
  const { latestWord: word } = rig.use(AtpSimulator);
  if (!word) throw new InputError('the ground has sent no word yet.');
  return word;
}

async function reset(rig: Rig): Promise<void> {
  await stop(rig);
  await press(rig, { button: true }, 'the reset');
}

/** Does something that is a stimulus itself, at a set time after the latest one. */
async function after(rig: Rig, delayMs: number, action: () => Promise<void>): Promise<void> {
  const { fromMs, toMs } = rig.origin;
  await rig.wait(Math.max(0, Math.ceil(toMs + delayMs - rig.now())));
  await action();
  const lateMs = rig.origin.toMs - fromMs - delayMs;
  if (lateMs > LATE_MS) rig.doubt(`The rig acted up to ${formatDuration(lateMs)} too late.`);
}

async function fallSilent(rig: Rig): Promise<void> {
  const { stand } = rig.use(AtpSimulator);
  if (!stand.word) throw new InputError('the ground is repeating no word.');
  const sending = stand.sendWord();
  stand.word = undefined;
  rig.mark('the last word', await sending);
}

Given(
  'the unit is on the test stand',
  'Switches it off and on, and plays it a standing `commuter` train with the number 7. The unit is the one that `@needs` chose.',
  (rig) => rig.use(AtpSimulator).putOnStand('commuter'),
);

Given(
  'the unit is on the test stand, and free to run',
  'The same. A continuous system is told that the line is clear, and must release its brakes.',
  async (rig) => {
    const atp = rig.use(AtpSimulator);
    await atp.putOnStand('commuter');
    if (isContinuous(atp.system)) await sendClear(rig);
    await awaitRelease(rig);
  },
);

Given(
  'the unit is on the test stand as a {string} train',
  'The same, with those brakes and that length.',
  (rig, type: string) => rig.use(AtpSimulator).putOnStand(type),
);

Given(
  'the unit is on the test stand with {string}',
  "The same, with figures of the vehicle such as `train-length 600 m, notches 3` in place of the `commuter`'s.",
  (rig, figures: string) => rig.use(AtpSimulator).putOnStand('commuter', figures),
);

When('the vehicle reports {string}', 'Changes such figures from now on.', (rig, figures: string) => {
  rig.use(AtpSimulator).report(figures);
  return rig.use(AtpSimulator).work({}, `the report of "${figures}"`);
});

When('the unit is switched off and on', 'For 600 ms. Waits until it speaks again.', async (rig) => {
  const atp = rig.use(AtpSimulator);
  await atp.switchOffAndOn();
  await rig.waitUntil(atp.pin('notch'), 'at least 0', atp.wakingMs);
});

When(
  'the ground sends {string}',
  'Fields such as `limit 90 km/h, distance 400 m`. The rest are 0. A continuous system gets it again every 200 ms.',
  send,
);

When(
  'the ground sends that the line is clear',
  'For 90 km/h, in any system. A pair of coils is dead then, and sends nothing.',
  sendClear,
);

When(
  'the ground sends each of these in turn:',
  'A word in each row. Each stands until the unit must have shown it, for the invariants to judge.',
  async (rig, rows: string[][]) => {
    for (const [word] of rows) {
      await send(rig, word!);
      await rig.wait(rig.use(AtpSimulator).allowed.responseMs + 1.5 * VEHICLE_MS);
    }
  },
);

When(
  'the unit misses {int} word(s)',
  'They are cut, and so move only the counter.',
  async (rig, count: number) => {
    const [{ stand, device }, word] = [rig.use(AtpSimulator), latestWord(rig)];
    rig.faults.cut(device, 'to-device');
    for (let sent = 0; sent < count; sent++) await stand.sendWord(word);
    await rig.faults.restore(device);
  },
);

When(
  'the ground repeats its word until the counter is about to wrap',
  'The next word has the highest counter.',
  async (rig) => {
    const [{ stand, watch }, word] = [rig.use(AtpSimulator), latestWord(rig)];
    const [counter, modulus] = watch?.counter ?? [0, 2];
    for (let left = (2 * modulus - 2 - counter) % modulus; left > 0; left--) {
      await stand.sendWord(word);
      await rig.wait(REPEAT_MS);
    }
  },
);

When('the ground falls silent', 'The last word is the stimulus.', fallSilent);

When(
  'the ground is silent for {duration} less than the loss time',
  'From one word to the next.',
  async (rig, duration: string) => {
    const atp = rig.use(AtpSimulator);
    const [{ word }, silenceMs] = [atp.stand, atp.lossMs - rig.milliseconds(duration)];
    if (silenceMs <= 0) throw new InputError('that leaves no silence.');
    await fallSilent(rig);
    await after(rig, silenceMs, () => atp.send(word!, 'the next word'));
  },
);

When(
  'the stand runs at {value}',
  'A stimulus. The speed rises at once, and falls at 1 m/s², or at once to 0. No brake changes it.',
  (rig, speed: string) => runAt(rig, speed),
);

When('the stand stops', 'At once, and waits until the unit has measured that.', stop);

When(
  'the tachometer freezes',
  "The vehicle's telegrams go on, with the same count and time.",
  async (rig) => {
    const { stand } = rig.use(AtpSimulator);
    // A check ends with a status. This puts a later one just inside the earliest time-out, and not just outside it.
    await rig.wait(0.9 * VEHICLE_MS);
    const sending = stand.sendVehicle();
    stand.isFrozen = true;
    rig.mark('the last count', await sending);
  },
);

When('the tachometer counts again', 'Ends that.', (rig) => {
  rig.use(AtpSimulator).stand.isFrozen = false;
  rig.mark('the next count');
});

When('the driver presses the button', 'For 200 ms.', (rig) => press(rig, { button: true }, 'the button'));

When('the driver holds the button down', 'Until the driver lets go.', (rig) =>
  rig.use(AtpSimulator).work({ button: true }, 'the button'),
);

When('the driver applies the brake handle', 'The same.', (rig) =>
  rig.use(AtpSimulator).work({ handle: true }, 'the brake handle'),
);

When(
  'the driver works every control but the button',
  'The handle, the setting to call, and both together, each for 200 ms.',
  async (rig) => {
    const { handle, calls } = rig.use(AtpSimulator).stand.controls;
    for (const controls of [{ handle: !handle }, { calls: !calls }, { handle: !handle, calls: !calls }])
      await press(rig, controls, 'the control');
  },
);

When('the driver lets go', 'Of the button and the handle.', (rig) =>
  rig.use(AtpSimulator).work({ button: false, handle: false }, 'letting go'),
);

When('the driver sets the train to {word}', '`call` or `pass`, at the next station.', (rig, plan: string) => {
  if (plan !== 'call' && plan !== 'pass') throw new InputError(unknown('plan', plan, ['call', 'pass']));
  return rig.use(AtpSimulator).work({ calls: plan === 'call' }, `the setting to ${plan}`);
});

When('the driver confirms', 'The handle and the button together, for 200 ms.', confirm);

When('the driver confirms after {duration}', 'Counts from the latest stimulus.', (rig, delay: string) =>
  after(rig, rig.milliseconds(delay), () => confirm(rig)),
);

When('the driver confirms just in time', '100 ms before its `confirm-time` may end.', (rig) => {
  const { device, allowed } = rig.use(AtpSimulator);
  return after(rig, rig.parameter(`${device}.confirm-time`, 'ms') - allowed.leadMs - VEHICLE_MS, () =>
    confirm(rig),
  );
});

When('the driver resets the unit at a stand', 'Stops the stand, and presses the button.', reset);

When(
  'channel {int} of the unit is {word}',
  '`stopped`, `upset` or `sound`.',
  (rig, channel: number, state: string) => {
    const [atp, states] = [rig.use(AtpSimulator), ['stopped', 'upset', 'sound']];
    if (!atp.system.votes) throw new InputError(`the unit of ${atp.system.title} has no voter.`);
    if (!CHANNELS.includes(channel)) throw new InputError(`the channels are ${CHANNELS.join(', ')}.`);
    if (!states.includes(state)) throw new InputError(unknown('state of a channel', state, states));
    return rig.setTogether(
      {
        [atp.pin(`stop-channel-${channel}`)]: state === 'stopped',
        [atp.pin(`upset-channel-${channel}`)]: state === 'upset',
      },
      `channel ${channel} being ${state}`,
    );
  },
);

Then(
  'the {word} brake enforces each of these:',
  '`service` or `emergency`. From a reset, each `word` must show as `permitted`, leave the train `free at` one speed, and have it `braked at` another.',
  async (rig, brake: string, [heading = [], ...rows]: string[][]) => {
    if (heading.join() !== COLUMNS.join() || rows.length === 0)
      throw new InputError(`the table needs the heading ${COLUMNS.join(', ')}, and a row.`);
    const { allowed, measuredMs } = rig.use(AtpSimulator);
    const moreKmh = Math.max(0, allowed.speedKmh - TABLE_KMH);
    for (const [word, permitted, free, braked] of rows) {
      await reset(rig);
      await send(rig, word!);
      await rig.waitUntil(rig.use(AtpSimulator).pin('permitted'), permitted!, measuredMs);
      await awaitRelease(rig);
      await runAt(rig, free!, -moreKmh);
      await expectFree(rig, measuredMs - VEHICLE_MS);
      await runAt(rig, braked!, moreKmh);
      await expectBrake(rig, brake, measuredMs);
    }
  },
);
