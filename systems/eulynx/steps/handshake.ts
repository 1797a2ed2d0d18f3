// The steps for SCI's handshake and its defences.
import { matches, stepGroup } from 'safeside';
import { HEADER_BYTES, PROTOCOLS, SciCodec, type SciTelegram } from 'safeside/protocols';
import { choosing, phrasesOf, probing } from './simulator.js';
import { SciProber, sortOf } from './sci-prober.js';

export const steps = stepGroup('SCI handshake');
const { Given, When, Then } = steps;

const LONGEST_COMMAND_MS = 10_000;

Given(
  'the element has a command that it could obey',
  'A point is to move, a signal to clear, and a section, which is disturbed first, to be forced clear.',
  async (rig) => {
    const { protocol, device } = sortOf(rig);
    for (const isBroken of protocol === 'SCI-TDS' ? [true, false] : []) {
      await rig.set(`${device}.failure`, isBroken);
      await rig.wait(`"${device}.reaction-time"`);
    }
    if (rig.isDryRun) return;
    await rig.use(SciProber).establish();
    rig.use(SciProber).chooseCommand();
  },
);

const STAGES: Record<string, (sci: SciProber) => Promise<unknown>> = {
  'no handshake': ({ rasta }) => rasta.connect(),
  'only a version check': (sci) => sci.rasta.connect().then(() => sci.checkVersion()),
  'only an initialisation': (sci) =>
    sci.rasta.connect().then(() => sci.ask('initialise', {}, 'initialised', sci.rasta.settings.heartbeatMs)),
  'a version that differs': async (sci) => {
    const { rasta } = sci;
    await rasta.connect();
    await sci.checkVersion('differs');
    await sci.ask('initialise', {}, 'initialised', rasta.settings.heartbeatMs);
  },
  'a handshake and then a close': async (sci) => {
    await sci.establish();
    sci.send('close', { reason: 'normal' });
  },
  'a whole handshake': (sci) => sci.establish(),
};

When(
  'the rig connects anew, with {string}',
  phrasesOf(STAGES),
  choosing('stage', STAGES, (rasta, reach) => reach(rasta.rig.use(SciProber))),
);

const bytesOf =
  (change: (bytes: Buffer) => Buffer) =>
  (telegram: SciTelegram, sci: SciCodec): Buffer =>
    change(sci.encode(telegram));
const withByte = (at: number, value: (byte: number) => number): ReturnType<typeof bytesOf> =>
  bytesOf((bytes) => Buffer.from(bytes.map((byte, index) => (index === at ? value(byte) : byte))));

const FORMS: Record<string, (telegram: SciTelegram, sci: SciCodec) => Buffer> = {
  'as it should be': bytesOf((bytes) => bytes),
  'from another sender': (telegram, sci) =>
    sci.encode({ ...telegram, sender: `${telegram.sender.slice(0, 19)}~` }),
  'for another receiver': (telegram, sci) =>
    sci.encode({ ...telegram, receiver: `${telegram.receiver.slice(0, 19)}~` }),
  'under another protocol type': withByte(0, (byte) =>
    Object.values(PROTOCOLS).find((code) => code !== byte)!,
  ),
  'under an unknown message type': withByte(2, (byte) => byte ^ 0x40),
  'with an unknown code': withByte(HEADER_BYTES, (byte) => byte | 0x80),
  'a byte too short': bytesOf((bytes) => bytes.subarray(0, -1)),
  'a byte too long': bytesOf((bytes) => Buffer.concat([bytes, Buffer.alloc(1)])),
};

When(
  'the rig sends that command {string}',
  phrasesOf(FORMS),
  choosing(
    'form',
    FORMS,
    ({ prober, rig, sci }, form) => void prober.send(form(rig.use(SciProber).command, sci)),
  ),
);

Then(
  'the element does not obey',
  'By its fixture and its reports for twice its reaction time, and by its status in a new connection.',
  async (rig) => {
    const { resting, device } = sortOf(rig);
    const durationMs = 2 * rig.parameter(`${device}.reaction-time`, 'ms');
    await (resting
      ? rig.stays(`${device}.${resting[0]}`, resting[1].replace('DEVICE', device), durationMs)
      : rig.wait(durationMs));
    if (rig.isDryRun) return;
    const sci = rig.use(SciProber);
    await sci.rasta.expectMessages('the command not to be obeyed', [{ never: sci.obeyed }]);
    await sci.establish();
    await sci.rasta.expectMessages('the status in a new connection not to show it obeyed', [
      { never: sci.obeyed },
    ]);
  },
);

Then(
  'the element obeys',
  'It reports the commanded state within 10 s.',
  probing(async (rasta) => {
    const { obeyed } = rasta.rig.use(SciProber);
    await rasta.simulation.until(
      () => rasta.messages.some((fields) => matches(fields, obeyed)),
      LONGEST_COMMAND_MS,
    );
    await rasta.expectMessages('the command to be obeyed', [{ count: obeyed, limits: [1, null] }]);
  }),
);

Then(
  'the handshake was in order, with the whole status in it',
  'Every telegram is well formed, and from the element to the interlocking.',
  probing((rasta) => {
    const sci = rasta.rig.use(SciProber);
    const { sender: interlocking, receiver: element, protocol } = sci.telegram('');
    const { status } = sci.sort;
    const controller = sci.telegram('initialised').receiver;
    const ofHandshake = { oneOf: ['version-answer', 'status-begins', 'initialised'] };
    const strays = [
      { isSound: false },
      { protocol: { not: protocol } },
      { telegram: ofHandshake, sender: { not: controller } },
      { telegram: { oneOf: status }, sender: { not: element } },
      { sender: { not: { oneOf: [element, controller] } } },
      { receiver: { not: interlocking } },
    ];
    const among = { telegram: { not: 'available' } };
    return rasta.expectMessages(`version-answer, status-begins, ${status.join(', ')} and initialised`, [
      { never: strays.map((stray) => ({ ...among, ...stray })) },
      { among, order: [{ telegram: 'version-answer' }, { telegram: 'status-begins' }] },
      ...status.map((telegram) => ({
        among: { telegram: { oneOf: [telegram, 'initialised'] } },
        order: [{ telegram }],
      })),
    ]);
  }),
);

Then(
  'the movement is reported as failed at the cut-off time',
  'Of an SCI point: no sooner, and within its window.',
  (rig) => {
    const cutOffMs = rig.parameter('sci-point.cut-off-time', 'ms');
    return rig.becomes('sci-point.failed', true, [
      cutOffMs,
      cutOffMs + rig.parameter('sci-point.cut-off-window', 'ms'),
    ]);
  },
);
