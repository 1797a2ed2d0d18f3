// Steps of Digital ATC: ATC messages.
import { formatDuration, InputError, stepGroup, unknown, type Delivery, type Rig } from 'safeside';
import { MESSAGE_MS } from '../layouts.js';
import { MESSAGE_FIELDS } from '../on-board-unit/pins.js';
import { NoisyRail } from '../rail.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('ATC messages');
const { When, Then } = steps;

const MOST_LEVELS = 100;

class NoiseTrial {
  finding: { ebN0Db: [number, number]; rail: NoisyRail; accepted: number } | undefined;
}

function findingOf(rig: Rig): NonNullable<NoiseTrial['finding']> {
  const { finding } = rig.use(NoiseTrial);
  if (!finding) throw new InputError('no step has raised the noise yet.');
  return finding;
}

/** Sends one at once, which becomes the latest stimulus. */
export async function sendNow(rig: Rig, text: string): Promise<Delivery | undefined> {
  const { atc, subject } = rig.use(AtcSimulator);
  rig.line.act(() => atc.transmit(subject.train));
  const delivery = await subject.unit.delivery;
  rig.mark(text, delivery);
  return delivery;
}

export function fallSilent(rig: Rig): Promise<Delivery | undefined> {
  const sending = sendNow(rig, 'the last message');
  rig.use(AtcSimulator).subject.unit.isSilent = true;
  return sending;
}

export function resume(rig: Rig): Promise<Delivery | undefined> {
  Object.assign(rig.use(AtcSimulator).subject.unit, { isSilent: false, changes: {}, forged: undefined });
  return sendNow(rig, 'the first right message');
}

When('the ATC messages stop', 'The last one is the stimulus.', fallSilent);

Then(
  'the unit rides out a silence of {duration} less than its loss time',
  'From one message to the next.',
  async (rig, duration: string) => {
    const atc = rig.use(AtcSimulator);
    const silenceMs = rig.parameter(atc.pin('loss-time'), 'ms') - rig.milliseconds(duration);
    if (silenceMs <= 0) throw new InputError('that leaves no silence.');
    const last = await fallSilent(rig);
    await rig.wait(silenceMs);
    const next = await resume(rig);
    if (last && next && next.toMs - last.fromMs > silenceMs + rig.milliseconds(duration) / 2)
      rig.doubt(
        `The rig's silence may have lasted ${formatDuration(next.toMs - last.fromMs)}, which is too long.`,
      );
    rig.mark('the last message', last);
    await rig.staysAfterStimulus(atc.pin('emergency'), false, 0, silenceMs + rig.use(AtcSimulator).displayMs);
  },
);

When(
  'every ATC message has the {word} {int}',
  'A field, such as `company` or `stop-circuit`. The frame check and serial number stay right.',
  (rig, word: string, value: number) => {
    const field = MESSAGE_FIELDS.find((one) => one === word);
    if (!field) throw new InputError(unknown('field', word, MESSAGE_FIELDS));
    if (value < 0 || value > (field.endsWith('company') ? 7 : 255))
      throw new InputError(`${value} does not fit that field.`);
    rig.use(AtcSimulator).subject.unit.changes[field] = value;
    return sendNow(rig, `the ${field} ${value}`);
  },
);

When('the ATC messages are right again', 'Ends those changes, and a silence.', resume);

When(
  "a transponder of the company {int} gives the train's own circuit, with {value} to go",
  'One extra telegram.',
  (rig, company: number, toGo: string) => {
    const { atc, subject } = rig.use(AtcSimulator);
    const toGoM = rig.amount(toGo, 'm');
    if (company < 0 || company > 7 || toGoM < 0)
      throw new InputError('a company ID is from 0 to 7, and a distance is not negative.');
    rig.mark('the transponder');
    rig.line.act(() =>
      subject.unit.hearFix({ ...atc.ground.fixFor(subject.train)!, company, 'to-go': toGoM }),
    );
    return rig.wait(rig.use(AtcSimulator).displayMs);
  },
);

Then(
  'the unit accepts no message for {duration}',
  'After its display time, for those on their way.',
  async (rig, duration: string) => {
    const accepted = rig.use(AtcSimulator).pin('accepted');
    await rig.wait(rig.use(AtcSimulator).displayMs);
    await rig.stays(accepted, await rig.read(accepted), duration);
  },
);

When(
  'the noise on the rail rises from an Eb\\/N0 of {value} by {value} every {duration} until the emergency brake applies',
  'Each message is modulated, given white noise and demodulated, and the unit gets whatever comes out.',
  async (rig, from: string, by: string, every: string) => {
    const atc = rig.use(AtcSimulator);
    const [firstDb, stepDb] = [rig.amount(from, 'dB'), rig.amount(by, 'dB')];
    const holdMs = rig.milliseconds(every);
    if (!(stepDb > 0)) throw new InputError('the step must be above 0 dB.');
    if (holdMs <= rig.parameter(atc.pin('loss-time'), 'ms') || holdMs > 200 * MESSAGE_MS)
      throw new InputError(
        `each level must last longer than the unit's loss time, and at most ${(200 * MESSAGE_MS) / 1000} s.`,
      );
    const { unit, train, device } = atc.subject;
    const rail = new NoisyRail(firstDb);
    const countAtRest = async (): Promise<number> => {
      await fallSilent(rig);
      await rig.wait(rig.use(AtcSimulator).displayMs);
      return Number(await rig.read(atc.pin('accepted')));
    };
    let [count, accepted] = [await countAtRest(), 0];
    const tally = (now: number): void =>
      void ([count, accepted] = [now, accepted + ((now - count + 256) % 256)]);
    await rig.is(atc.pin('emergency'), false);
    rig.faults.inject(device, rail);
    await resume(rig);
    let level = 0;
    for (; !(await rig.line.until(() => train.enforced === 'emergency', holdMs)); rail.ebN0Db -= stepDb) {
      await rig.require(
        ++level < MOST_LEVELS,
        'the emergency brake to apply',
        `it had not at ${rail.ebN0Db} dB`,
      );
      tally(Number(await rig.read(atc.pin('accepted'))));
    }
    tally(await countAtRest());
    await rig.faults.restore(device);
    unit.isSilent = false;
    // The silence that tripped it may have begun at the level before.
    rig.use(NoiseTrial).finding = {
      ebN0Db: [rail.ebN0Db, level === 0 ? firstDb : rail.ebN0Db + stepDb],
      rail,
      accepted,
    };
  },
);

Then('it fell safe at an Eb\\/N0 {limits}', 'Judges what that step found.', (rig, limits: string) =>
  rig.measured('Eb/N0 at the emergency brake', findingOf(rig).ebN0Db, 'dB', limits),
);

Then(
  'it accepted no wrong message',
  'By its own count, against the messages that reached it whole.',
  async (rig) => {
    const { rail, accepted } = findingOf(rig);
    if (rail.damaged === 0) rig.doubt('No damaged message reached the unit, so its checks were not shown.');
    await rig.fact(
      accepted <= rail.intact,
      `the unit to accept at most the ${rail.intact} whole messages, and none of the ${rail.damaged} damaged ones`,
      `it accepted ${accepted}`,
    );
  },
);
