// Steps of Digital ATC: ATC transmitter/receiver.
import { namesOfKind, stepGroup, type MessagePattern, type Rig } from 'safeside';
import { demodulate, likeness } from 'safeside/protocols';
import { DETECTION_MS, MESSAGE_MS } from '../layouts.js';
import { burstOf, RAIL } from '../rail.js';
import { SIDES } from '../site.js';
import { transceiverCoupling } from '../transceiver/coupling.js';
import { RailTap, SETTLE_MS } from './rail-tap.js';
import { AtcSimulator } from './simulator.js';
import { cutSide, numberOf, setOnSides, workingSides } from './network.js';

const KIND = 'atc-transceiver';
export const steps = stepGroup('ATC transmitter/receiver');
const { Given, When, Then } = steps;
const { signal: tr, limit } = namesOfKind(KIND);

const tapped = (rig: Rig): number => Number(rig.driven(tr('tap')));

Given(
  'the tap is on the circuit {int}, which is clear',
  'Its whole signal reaches the receiver.',
  (rig, code: number) => rig.setTogether({ [tr('tap')]: numberOf(code), [tr('rail-level')]: 100 }, 'the tap'),
);

When(
  'its stopping point is ordered as {int}, with the version {int}',
  'On both sides of the network. 0 is no message.',
  (rig, stop: number, version: number) =>
    setOnSides(rig, KIND, { [`stop-${tapped(rig) || 1}`]: stop, version }, 'the order'),
);

When('{value} of its detection signal reaches the receiver', 'As under a shunt.', (rig, level: string) =>
  rig.set(tr('rail-level'), level),
);

When("another circuit's detection signal reaches the receiver", 'In place of its own.', (rig) =>
  rig.set(tr('foreign'), true),
);

When('half {int} of the transmitter\\/receiver fails', '1 or 2.', (rig, half: number) =>
  rig.set(tr(`fail-half-${half}`), true),
);

When(
  'the transmitter\\/receiver loses side {word} of the network',
  '`a` or `b`. Later steps look at the other.',
  (rig, side: string) => cutSide(rig, KIND, side),
);

When(
  'its orders are {word}',
  '`cut`, `corrupted`, `masqueraded` or `replayed`, on both sides.',
  (rig, flaw: string) => SIDES.forEach((side) => rig.faults.spoil(tr(`${side}-version`), flaw)),
);

Then(
  'the detection signal {word} is fed every 160 ms',
  "In hexadecimal. For 2 s, within the unit's jitter.",
  async (rig, word: string) => {
    await rig.waitUntil(tr('detections'), 'at least 2', '2 s');
    await rig.together(
      rig.recurs(tr('detections'), undefined, `${DETECTION_MS} ms ± ${limit('jitter')}`, '2 s'),
      rig.stays(tr('detection'), `"${word.toUpperCase()}"`, '2 s'),
    );
  },
);

Then(
  'its level is reported as {value}',
  "After 640 ms and for 1 s, within the unit's accuracy.",
  async (rig, level: string) => {
    await rig.wait(SETTLE_MS);
    await rig.together(
      ...workingSides(rig).map((side) =>
        rig.stays(tr(`${side}-level-${tapped(rig) || 1}`), `${level} ± ${limit('accuracy')}`, '1 s'),
      ),
    );
  },
);

Then('an ATC message is sent every 320 ms', "For 3 s, within the unit's jitter.", async (rig) => {
  await rig.waitUntil(tr('messages'), 'at least 1', '2 s');
  await rig.recurs(tr('messages'), undefined, `${MESSAGE_MS} ms ± ${limit('jitter')}`, '3 s');
});

Then(
  'no ATC message is sent from {duration} on',
  'After the latest stimulus, for 1 s.',
  async (rig, from: string) => {
    await rig.wait(from);
    await rig.stays(tr('messages'), await rig.read(tr('messages')), '1 s');
  },
);

Then(
  'its messages carry that order, in HDLC frames with rising serial numbers',
  'Three of them, bit by bit, from 640 ms on.',
  async (rig) => {
    const tap = rig.use(RailTap);
    const since = await tap.listen(3, (content) => [...content]);
    await rig.sequence(since, 'three messages with that order, whose serial numbers rise by one', [
      { order: Array<MessagePattern>(3).fill({ ...tap.ordered(tapped(rig)), isExact: true, skipped: 0 }) },
    ]);
  },
);

Then(
  'its waveform carries that order, and is {limits} like ideal MSK',
  'By their correlation, in two messages.',
  async (rig, limits: string) => {
    await rig.set(tr('waveform'), true);
    const tap = rig.use(RailTap);
    const since = await tap.listen(2, (content) => demodulate(Int8Array.from(content), RAIL));
    await rig.sequence(since, 'two messages with that order', [
      { order: Array<MessagePattern>(2).fill(tap.ordered(tapped(rig))) },
    ]);
    for (const { content, frame } of tap.heard)
      await rig.measured(
        'likeness to MSK',
        Math.floor(1000 * likeness(Int8Array.from(content), burstOf(frame), RAIL)) / 10,
        '%',
        limits,
      );
  },
);

Given(
  '{string} feeds the circuit {string}',
  'On the line `atc-trial`, for trains with simulated units. Waits until it shows clear.',
  async (rig, device: string, code: string) => {
    await rig.line.connect(device, KIND, transceiverCoupling(rig.use(AtcSimulator).atc), code);
    const { block } = rig.use(AtcSimulator).atc.ground.circuits.find(({ name }) => name === code)!;
    const { name } = rig.device(device);
    rig.line.decidedBy(name, 'block', block.name);
    await rig.wait(SETTLE_MS);
  },
);
