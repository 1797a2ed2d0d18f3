// Steps of Digital ATC: ATC transmitter/receiver.
import { namesOfKind, stepGroup, type MessagePattern, type Rig } from 'safeside';
import { demodulate, likeness } from 'safeside/protocols';
import { areaOf } from '../area/area.js';
import { SIDES } from '../area/sides.js';
import { DETECTION_MS, detectionWord, MESSAGE_MS } from '../layouts.js';
import { burstOf, RAIL } from '../rail.js';
import { transceiverCoupling } from '../transceiver/coupling.js';
import { stoppingCircuit } from './area.js';
import { RailTap } from './rail-tap.js';
import { AtcSimulator } from './simulator.js';
import { circuitAt, cutSide, setOnSides, workingSides } from './network.js';

const KIND = 'atc-transceiver';
export const steps = stepGroup('ATC transmitter/receiver');
const { Given, When, Then } = steps;
const { signal: tr, limit } = namesOfKind(KIND);

const tapped = (rig: Rig): number => Number(rig.driven(tr('tap')));

function tap(rig: Rig, code: number, level = 100): Promise<void> {
  const number = areaOf(rig.device(KIND)).numberOf(code);
  return rig.setTogether({ [tr('tap')]: number, [tr('rail-level')]: level }, 'the tap');
}

async function expectFed(rig: Rig, word: string): Promise<void> {
  await rig.waitUntil(tr('detections'), `above ${Number(await rig.read(tr('detections'))) + 1}`, '2 s');
  await rig.together(
    rig.recurs(tr('detections'), undefined, `${DETECTION_MS} ms ± ${limit('jitter')}`, '2 s'),
    rig.stays(tr('detection'), `"${word.toUpperCase()}"`, '2 s'),
  );
}

const ownWord = (rig: Rig): string => detectionWord(areaOf(rig.device(KIND)).unit, tapped(rig));

async function expectLevel(rig: Rig, level: string): Promise<void> {
  await rig.wait(limit('response-time'));
  await rig.together(
    ...workingSides(rig).map((side) =>
      rig.stays(tr(`${side}-level-${tapped(rig) || 1}`), `${level} ± ${limit('accuracy')}`, '1 s'),
    ),
  );
}

async function expectMessages(rig: Rig): Promise<void> {
  const tap = rig.use(RailTap);
  const since = await tap.listen(3, (content) => [...content]);
  await rig.sequence(since, 'three messages with that order, whose serial numbers rise by one', [
    { order: Array<MessagePattern>(3).fill({ ...tap.ordered(tapped(rig)), isExact: true, skipped: 0 }) },
  ]);
}

async function feed(rig: Rig, device: string, code: string): Promise<void> {
  const [{ atc }, found] = [rig.use(AtcSimulator), rig.device(device)];
  await rig.line.connect(device, KIND, transceiverCoupling(atc, areaOf(found)), code);
  rig.line.decidedBy(found.name, 'block', atc.ground.circuits.find(({ name }) => name === code)!.block.name);
  await rig.wait(`"${device}.response-time"`);
}

Given(
  'the tap is on the circuit {int}, which is clear',
  'Its whole signal reaches the receiver.',
  (rig, code: number) => tap(rig, code),
);

Given(
  'the tap is on the {word} circuit, which is clear',
  '`first`, `middle` or `last` of its area.',
  (rig, place: string) => tap(rig, circuitAt(rig, areaOf(rig.device(KIND)).circuits, place).code),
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
  expectFed,
);

Then('its own detection signal is fed every 160 ms', 'The same.', (rig) => expectFed(rig, ownWord(rig)));

Then(
  'its level is reported as {value}',
  "After its response time and for 1 s, within the unit's accuracy.",
  expectLevel,
);

Then(
  'each circuit in turn has its own detection signal, level and messages',
  'All have orders, and no two the same order or level.',
  async (rig) => {
    const area = areaOf(rig.device(KIND));
    await setOnSides(
      rig,
      KIND,
      { ...area.perCircuit('stop', (number) => 201 * number), version: 1 },
      'the orders',
    );
    for (const [at, { code }] of area.circuits.entries()) {
      const level = 10 + Math.floor((80 * at) / area.circuits.length);
      await tap(rig, code, level);
      await expectLevel(rig, `${level} %`);
      await rig.together(rig.stays(tr('detection'), `"${ownWord(rig)}"`, '1 s'), expectMessages(rig));
    }
  },
);

Then('an ATC message is sent every 320 ms', "For 3 s, within the unit's jitter.", async (rig) => {
  await rig.waitUntil(tr('messages'), `above ${await rig.read(tr('messages'))}`, '2 s');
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
  'Three of them, bit by bit, after its response time.',
  expectMessages,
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
  'On the line of its site, for trains with simulated units. Waits until it shows clear.',
  feed,
);

Given('{string} feeds the circuit before that joint', 'The same.', (rig, device: string) =>
  feed(rig, device, stoppingCircuit(rig).name),
);

Then('the circuit before that joint shows occupied', 'By the level that the unit reports.', (rig) => {
  const { name } = stoppingCircuit(rig).block;
  return rig.is(`line.block.${name}`, 'occupied');
});

When('half {int} of the transmitter\\/receiver is repaired', '1 or 2.', (rig, half: number) =>
  rig.set(tr(`fail-half-${half}`), false),
);
