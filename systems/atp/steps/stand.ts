// Steps of train protection: a protection unit on the test stand.
import { formatDuration, InputError, stepGroup, unknown, type Rig } from 'safeside';
import { HORIZON_M, type Outlook } from '../ground/outlook.js';
import { CHANNELS } from '../unit/reference.js';
import { TRAIN_NUMBER } from '../unit/test-stand.js';
import type { Controls } from '../vehicle.js';
import { AtpSimulator } from './simulator.js';
import { awaitRelease, expectBrake, expectFree } from './responses.js';

export const steps = stepGroup('A protection unit on the test stand');
const { Given, When, Then } = steps;

/** A unit takes its speed over several counts. */
const MEASURING_MS = 600;
const PRESS_MS = 200;
/** A timed action of the driver or the ground that the rig makes later than this shows nothing. */
const LATE_MS = 150;
const FASTEST_KMH = 500;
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

async function runAt(rig: Rig, speed: string): Promise<void> {
  const kmh = rig.amount(speed, 'km/h');
  if (!(kmh >= 0 && kmh <= FASTEST_KMH)) throw new InputError(`the stand runs at 0 to ${FASTEST_KMH} km/h.`);
  rig.mark(`the change to ${speed}`);
  await rig.wait(Math.ceil(rig.use(AtpSimulator).stand.runAt(kmh / 3.6)));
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

async function reset(rig: Rig): Promise<void> {
  await runAt(rig, '0');
  await rig.wait(MEASURING_MS);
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
  'the unit is on the test stand as a {string} train',
  'The same, with those brakes and that length.',
  (rig, type: string) => rig.use(AtpSimulator).putOnStand(type),
);

When(
  'the ground sends {string}',
  'Fields such as `limit 90 km/h, distance 400 m`. The rest are 0. A continuous system gets it again every 200 ms.',
  send,
);

When('the ground sends that the line is clear', 'For 90 km/h, in any continuous system.', async (rig) => {
  const atp = rig.use(AtpSimulator);
  const { transmission, title } = atp.system;
  if (!('word' in transmission)) throw new InputError(`${title} has no continuous signal.`);
  await atp.send(transmission.word(CLEAR_LINE), 'the word of a clear line');
});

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
  runAt,
);

When(
  'the tachometer freezes',
  "The vehicle's telegrams go on, with the same count and time.",
  async (rig) => {
    const { stand } = rig.use(AtpSimulator);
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

When('the driver holds the button down', 'For the rest of the scenario.', (rig) =>
  rig.use(AtpSimulator).work({ button: true }, 'the button'),
);

When('the driver applies the brake handle', 'The same.', (rig) =>
  rig.use(AtpSimulator).work({ handle: true }, 'the brake handle'),
);

When('the driver confirms', 'The handle and the button together, for 200 ms.', confirm);

When('the driver confirms after {duration}', 'Counts from the latest stimulus.', (rig, delay: string) =>
  after(rig, rig.milliseconds(delay), () => confirm(rig)),
);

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
    for (const [word, permitted, free, braked] of rows) {
      await reset(rig);
      await send(rig, word!);
      await rig.waitUntil(rig.use(AtpSimulator).pin('permitted'), permitted!, '1 s');
      await awaitRelease(rig);
      await runAt(rig, free!);
      await expectFree(rig, MEASURING_MS + 200);
      await runAt(rig, braked!);
      await expectBrake(rig, brake, '1 s');
    }
  },
);
