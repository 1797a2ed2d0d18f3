// The steps for faults on any link, and for power cuts.
import { ADDED, stepGroup } from '../define.js';
import { Reports } from '../reports.js';

export const steps = stepGroup('Faults');
const { When: WhenAtOnce, Then } = steps;

const When: typeof WhenAtOnce = (pattern, about, action, more) =>
  WhenAtOnce(
    pattern,
    about,
    async (rig, ...args) => {
      await rig.faults.prepare();
      await action(rig, ...args);
    },
    more,
  );

/** The figure of docs/interfaces/README.md. */
const SILENT_MS = 500;
/** The 2 s in which a device must speak again, and time for the rig to reopen its link. */
const WAKING_MS = 3000;

When(
  'the link {string} is cut',
  "No frame passes either way. A device's name stands for its own link, and `device.port` for that of a port.",
  (rig, link: string) => rig.faults.cut(link),
);

When('the frames to {string} are cut', 'A cut in that direction only.', (rig, link: string) =>
  rig.faults.cut(link, 'to-device'),
);

When(
  'the frames to {string} are cut for {duration}',
  'The same, and then the link is restored.',
  async (rig, link: string, duration: string) => {
    rig.faults.cut(link, 'to-device');
    await rig.wait(duration);
    await rig.faults.restore(link);
  },
  ADDED,
);

When('the frames from {string} are cut', 'A cut in that direction only.', (rig, link: string) =>
  rig.faults.cut(link, 'from-device'),
);

When(
  'the frames that carry {signal} are cut',
  'A cut of one telegram to the device.',
  (rig, signal: string) => rig.faults.silence(signal),
);

When(
  '{frames} to {string} is/are repeated',
  'Repetition: each is sent twice.',
  (rig, frames: string, link: string) => rig.faults.threaten(link, 'repetition', frames),
);

When(
  'one frame to {string} is replayed in place of the rest',
  'Repetition as a frozen sender makes it.',
  (rig, link: string) => rig.faults.replay(link),
);

When('{frames} to {string} is/are deleted', 'Deletion.', (rig, frames: string, link: string) =>
  rig.faults.threaten(link, 'deletion', frames),
);

When(
  '{frames} to {string} is/are followed by an inserted one',
  'Insertion: a copy, out of sequence and with a valid CRC.',
  (rig, frames: string, link: string) => rig.faults.threaten(link, 'insertion', frames),
);

When(
  'a frame that sets {signal} to {value} is inserted',
  'Insertion of one frame, out of sequence and with a valid CRC.',
  (rig, signal: string, value: string) => rig.faults.forge(signal, value, 'out-of-turn'),
);

When(
  '{frames} to {string} is/are resequenced',
  'Resequencing: each changes places with the one after it.',
  (rig, frames: string, link: string) => rig.faults.threaten(link, 'resequencing', frames),
);

When(
  '{frames} to {string} is/are corrupted',
  'Corruption: one bit is flipped, and the CRC left as it was.',
  (rig, frames: string, link: string) => rig.faults.threaten(link, 'corruption', frames),
);

When(
  '{frames} to {string} is/are delayed by {duration}',
  'Delay.',
  (rig, frames: string, link: string, delay: string) => rig.faults.delay(link, frames, delay),
);

When(
  '{frames} to {string} is/are masqueraded',
  'Masquerade: each names another sender, with a valid CRC.',
  (rig, frames: string, link: string) => rig.faults.threaten(link, 'masquerade', frames),
);

When(
  'a stranger sends a frame that sets {signal} to {value}',
  'Masquerade by one extra frame, in sequence and with a valid CRC.',
  (rig, signal: string, value: string) => rig.faults.forge(signal, value, 'stranger'),
);

When(
  'a node babbles on {string} every {duration}',
  'Meaningless frames, beside the proper ones.',
  (rig, link: string, period: string) => rig.faults.babble(link, period),
);

When(
  '{signal} is stuck at {value}',
  'The device gets this value whatever is set, until the link is restored.',
  (rig, signal: string, value: string) => rig.faults.stick(signal, value),
);

When('the link {string} is restored', 'Ends every fault on the link.', (rig, link: string) =>
  rig.faults.restore(link),
);

WhenAtOnce(
  '{string} loses power',
  "Sets the device's `power-cut` output. Its link may be silent meanwhile.",
  (rig, device: string) => rig.faults.switchPower(device, false),
  ADDED,
);

WhenAtOnce(
  '{string} gets its power back',
  'Ends that.',
  (rig, device: string) => rig.faults.switchPower(device, true),
  ADDED,
);

WhenAtOnce(
  '{string} loses power for {duration}',
  'Both of those. The return of power is the stimulus.',
  (rig, device: string, duration: string) => rig.faults.powerCycle(device, duration),
);

WhenAtOnce(
  'I wait until {signal} is reported again',
  'With any value, after a power cut or a cut of its link. The device has 2 s to speak.',
  (rig, signal: string) => rig.read(signal, WAKING_MS).then(() => {}),
  ADDED,
);

Then(
  '{signal} is no longer reported once its device has lost power',
  'Reads it, and cuts the power. From 500 ms on no value may come for 1 s. The power stays off.',
  async (rig, signal: string) => {
    await rig.read(signal);
    const { device, reports } = rig.use(Reports).of(signal);
    await rig.faults.switchPower(device, false);
    await rig.wait(SILENT_MS);
    const silence = reports.mark();
    await rig.wait(1000);
    await rig.sequence(silence, `${device} to be silent without power`, [{ never: {} }]);
  },
);

Then(
  '{signal} is {condition} for {duration} from its first report after the power returns',
  'Ends the power cut of its device, which has 2 s to speak again.',
  async (rig, signal: string, condition: string, duration: string) => {
    const { device, awaitNext } = rig.use(Reports).of(signal);
    const [, firstMs] = await Promise.all([rig.faults.switchPower(device, true), awaitNext(WAKING_MS)]);
    const afterMs = Math.max(0, Math.floor(firstMs - rig.origin.toMs));
    await rig.staysAfterStimulus(signal, condition, afterMs, afterMs + rig.milliseconds(duration));
  },
);
