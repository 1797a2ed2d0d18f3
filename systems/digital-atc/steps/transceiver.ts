import { namesOfKind, stepGroup, type Rig } from 'safeside';
import { demodulate, framesIn, likeness } from 'safeside/protocols';
import { codecOf, codeOf, DETECTION_MS, MESSAGE_MS } from '../layouts.js';
import { burstOf, RAIL } from '../rail.js';
import { SIDES, SITE } from '../site.js';
import { transceiverCoupling } from '../transceiver/coupling.js';
import { AtcScene } from './simulator.js';
import { cutSide, numberOf, setOnSides, workingSides } from './network.js';

const KIND = 'atc-transceiver';
export const steps = stepGroup('ATC transmitter/receiver');
const { Given, When, Then } = steps;
const { signal: tr, limit } = namesOfKind(KIND);

const SETTLE_MS = 2 * MESSAGE_MS;

const tapped = (rig: Rig): number => Number(rig.driven(tr('tap')));

/** The next message, with how many have come. Undefined if another came while it was being read. */
async function nextBurst(rig: Rig): Promise<{ count: number; content: Buffer } | undefined> {
  await rig.waitUntil(tr('messages'), `above ${await rig.read(tr('messages'))}`, '2 s');
  const [count, hex, after] = [
    await rig.read(tr('messages')),
    await rig.read(tr('burst')),
    await rig.read(tr('messages')),
  ];
  return count === after ? { count: Number(count), content: Buffer.from(String(hex), 'hex') } : undefined;
}

/** Checks the bits of a burst against the orders, and gives its frame and serial number. */
async function expectMessage(
  rig: Rig,
  bits: number[],
  isExact: boolean,
): Promise<{ frame: Buffer; serial: number }> {
  const [frame = Buffer.alloc(0)] = framesIn(bits);
  const decoded = codecOf('message').decode(frame);
  const raws = decoded && !decoded.flaw ? (decoded.raws as Record<string, number>) : undefined;
  const isFramed = !isExact || bits.join('') === burstOf(frame).join('');
  const said =
    raws &&
    `${codeOf(raws.unit!, raws.circuit!)} to ${codeOf(raws['stop-unit']!, raws['stop-circuit']!)}, version ${raws.version}, companies ${raws.company} and ${raws['stop-company']}`;
  const wanted = `${codeOf(SITE.unit, tapped(rig))} to ${rig.driven(tr(`a-stop-${tapped(rig) || 1}`))}, version ${rig.driven(tr('a-version'))}, companies 0 and 0`;
  await rig.backstage.expect(
    said === wanted && isFramed,
    `an HDLC frame with the message ${wanted}`,
    said && isFramed ? `it was ${said}` : `the bits ${bits.join('')} were no sound frame`,
  );
  return { frame, serial: raws?.serial ?? 0 };
}

async function bursts(
  rig: Rig,
  wanted: number,
  judge: (burst: { count: number; content: Buffer }) => Promise<void>,
): Promise<void> {
  await rig.wait(SETTLE_MS);
  for (let [good, tries] = [0, 0]; good < wanted; tries++) {
    if (tries > 4 * wanted) return rig.backstage.doubt('The messages came too fast to be read one by one.');
    const burst = await nextBurst(rig);
    if (burst) await judge(burst);
    if (burst) good++;
  }
}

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
    const offsets = new Set<number>();
    await bursts(rig, 3, async ({ count, content }) => {
      offsets.add(((await expectMessage(rig, [...content], true)).serial - (count % 256) + 256) % 256);
    });
    await rig.backstage.expect(
      offsets.size === 1,
      'the serial number to rise by one with each message',
      offsets.size === 1 ? 'it did' : 'it did not',
    );
  },
);

Then(
  'its waveform carries that order, and is {limits} like ideal MSK',
  'By their correlation, in two messages.',
  async (rig, limits: string) => {
    await rig.set(tr('waveform'), true);
    await bursts(rig, 2, async ({ content }) => {
      const samples = Int8Array.from(content);
      const { frame } = await expectMessage(rig, demodulate(samples, RAIL), false);
      await rig.measured(
        'likeness to MSK',
        Math.floor(1000 * likeness(samples, burstOf(frame), RAIL)) / 10,
        '%',
        limits,
      );
    });
  },
);

Given(
  '{string} feeds the circuit {string}',
  'On the line `atc-trial`, for trains with simulated units. Waits until it shows clear.',
  async (rig, device: string, code: string) => {
    await rig.line.connect(device, KIND, transceiverCoupling(AtcScene.of(rig).atc), code);
    const { block } = AtcScene.of(rig).atc.ground.circuits.find(({ name }) => name === code)!;
    const { name } = rig.backstage.device(device);
    rig.line.decidedBy(name, 'block', block.name);
    await rig.wait(SETTLE_MS);
  },
);
