// Steps of RaSTA and SCI: RaSTA threats.
import { stepGroup, type Limits, type MessagePattern } from 'safeside';
import {
  CHECK_CODES,
  connectionBody,
  dataBody,
  disconnectionBody,
  SAFETY_BYTES,
  VERSION,
  type Pdu,
  type PduType,
} from 'safeside/protocols';
import { choosing, phrasesOf, probing, type RastaSimulator } from './simulator.js';
import { WRAP } from './decoded.js';

export const steps = stepGroup('RaSTA threats');
const { When, Then } = steps;

type Stray = (rasta: RastaSimulator, pdu: Pdu) => void;

/** Counts from the end. */
const flipped = (bytes: Buffer, back: number): Buffer =>
  Buffer.from(bytes.map((byte, at) => (at === bytes.length - back ? byte ^ 1 : byte)));
const changed = (change: (pdu: Pdu, rasta: RastaSimulator) => Partial<Pdu>): Stray[] => [
  (rasta, pdu) => rasta.prober.sendStray({ ...pdu, ...change(pdu, rasta) }),
];
const ends = (bytes: number): number[] => (bytes > 0 ? [1, bytes] : []);

/** Each is tried in turn. */
const FLAWS: Record<string, (rasta: RastaSimulator) => Stray[]> = {
  'a wrong bit in a code': ({ settings }) => [
    ...ends(SAFETY_BYTES[settings.safetyCode]).map(
      (back): Stray =>
        ({ prober }, pdu) =>
          prober.sendStray(pdu, (bytes) => flipped(bytes, back)),
    ),
    ...ends(CHECK_CODES[settings.checkCode].bytes).map(
      (back): Stray =>
        ({ prober }, pdu) =>
          prober.transmit(flipped(prober.draft(pdu), back)),
    ),
  ],
  'another sender': () => changed(({ sender }) => ({ sender: sender ^ 0x100 })),
  'another receiver': () => changed(({ receiver }) => ({ receiver: receiver ^ 0x100 })),
  'a wrong length': () => changed(() => ({ body: Buffer.alloc(2) })),
  'a number that has been used': () => changed(({ sn }) => ({ sn: sn - 2 })),
  'a number far ahead': () => changed(({ sn }, { settings }) => ({ sn: sn + 10 * settings.window + 1 })),
  'a confirmation of what was never sent': () => changed(({ cs }) => ({ cs: cs + 50 })),
  'a time stamp that goes back': () => changed(({ ts }) => ({ ts: ts - 100 })),
  'a time stamp Tmax ahead': () => changed(({ ts }, { settings }) => ({ ts: ts + settings.maxAgeMs })),
};

const CARRIERS: [noun: string, type: PduType, body?: Buffer][] = [
  ['heartbeat', 'Heartbeat'],
  ['message', 'Data', dataBody(Buffer.from([0]))],
  ['disconnection', 'DiscReq', disconnectionBody('user request')],
];

for (const [noun, type, body] of CARRIERS)
  Then(
    `the device drops a ${noun} with {string}`,
    body ? 'The same.' : `It must neither confirm it nor answer it. ${phrasesOf(FLAWS)}`,
    choosing('flaw', FLAWS, async (rasta, straysOf, phrase) => {
      const { prober, settings } = rasta;
      if (straysOf(rasta).length === 0)
        rasta.rig.doubt('The link has neither a safety code nor a check code.');
      for (const send of straysOf(rasta)) {
        const sound = await rasta.fallInStep();
        send(rasta, prober.upcoming(type, body));
        // The next sound heartbeat has the same number, and is held back until the device has had its say.
        const held: Buffer[] = [];
        prober.route = (datagram) => held.push(datagram);
        const telling = [
          { type: { not: 'Heartbeat' } },
          { at: { between: [rasta.markMs + settings.heartbeatMs / 2 + 0.001, null] } },
        ] satisfies MessagePattern;
        await rasta.expectNext(`a ${noun} with ${phrase} to be dropped`, telling, {
          type: 'Heartbeat',
          cs: sound,
        });
        prober.route = (datagram) => prober.transmit(datagram);
        held.forEach((datagram) => prober.transmit(datagram));
      }
    }),
  );

When(
  'the rig loses a heartbeat, and falls silent after the next',
  'The device must ask for a retransmission, and is left waiting for it.',
  probing(async (rasta) => {
    const { prober } = rasta;
    await rasta.fallInStep();
    prober.route = () => {};
    prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    prober.heartbeat();
    prober.alter = () => undefined;
    await rasta.expectNext(
      'a request for retransmission',
      { type: 'RetrReq' },
      { type: 'RetrReq' },
      { isSetUp: true },
    );
  }),
);

When(
  "two of the rig's heartbeats change places",
  'The first comes a fifth of Tseq after the second.',
  probing(async (rasta) => {
    const { prober } = rasta;
    await rasta.fallInStep();
    const held: Buffer[] = [];
    prober.route = (datagram) => held.push(datagram);
    prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    prober.heartbeat();
    if (held.length === 0) rasta.rig.doubt("The device's window has no room for two heartbeats.");
    const sentMs = rasta.rig.now();
    await rasta.rig.wait(rasta.settings.deferMs / 5);
    held.forEach((datagram) => prober.transmit(datagram));
    if (rasta.rig.now() - sentMs > 0.8 * rasta.settings.deferMs)
      rasta.rig.doubt('The rig stalled, and held the heartbeat for nearly Tseq.');
  }),
);

Then(
  "the device asks again for a heartbeat of the rig's that is lost",
  'After Tseq, within its tolerance, and naming the last that it had.',
  probing(async (rasta) => {
    const { prober, settings, toleranceMs } = rasta;
    const sound = await rasta.fallInStep();
    prober.route = () => {};
    prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    rasta.mark();
    prober.heartbeat();
    const limitsMs: Limits = [Math.max(0, settings.deferMs - toleranceMs), settings.deferMs + toleranceMs];
    const timing = { name: 'time until the request', limitsMs };
    await rasta.expectNext(
      'a request for all after the last sound PDU',
      { type: 'RetrReq' },
      { type: 'RetrReq', cs: sound },
      { timing },
    );
  }),
);

Then(
  'the device answers a request for a heartbeat of its own that is lost',
  'With a response, and then a heartbeat to mark the end.',
  probing(async (rasta) => {
    await rasta.fallInStep();
    let count = 0;
    rasta.prober.loses = () => count++ === 0;
    const { sn } = await rasta.expectNext('a response', { type: 'RetrResp' }, { type: 'RetrResp' });
    await rasta.expectNext('a heartbeat after it', { sn: (sn + 1) % WRAP }, { type: 'Heartbeat' });
  }),
);

const ofType =
  (type: PduType, body?: Buffer): Stray =>
  ({ prober }) =>
    prober.sendStray(prober.upcoming(type, body));
const OUT_OF_PLACE: Record<string, Stray> = {
  'a connection request': ({ prober, settings }) =>
    prober.sendStray({
      ...prober.upcoming('ConnReq', connectionBody(VERSION, settings.window)),
      cs: 0,
      cts: 0,
    }),
  'a connection response': (rasta, pdu) =>
    ofType('ConnResp', connectionBody(VERSION, rasta.settings.window))(rasta, pdu),
  'a retransmission response': ofType('RetrResp'),
  'retransmitted data': ofType('RetrData', dataBody(Buffer.from([0]))),
  'a request for what has been confirmed': ofType('RetrReq'),
  'an earlier confirmed time stamp': changed(({ cts }) => ({ cts: cts - 100 }))[0]!,
};

When(
  'the rig sends {string} out of place',
  `With valid codes and the next number. ${phrasesOf(OUT_OF_PLACE)}`,
  choosing('PDU', OUT_OF_PLACE, async (rasta, send) => {
    await rasta.fallInStep();
    send(rasta, rasta.prober.upcoming('Heartbeat'));
    rasta.prober.alter = () => undefined;
  }),
);

const SET_UP: Record<
  string,
  Record<'toServer' | 'toClient', [(pdu: Pdu) => Partial<Pdu>, reason: string]>
> = {
  type: {
    toServer: [() => ({ type: 'Data', body: dataBody(Buffer.from([0])) }), 'unexpected type'],
    toClient: [() => ({ type: 'ConnReq', cs: 0, cts: 0 }), 'unexpected type'],
  },
  number: {
    toServer: [({ sn }) => ({ sn: sn + 1 }), 'wrong sequence number'],
    toClient: [({ cs }) => ({ cs: cs + 1 }), 'timeout'],
  },
  sender: {
    toServer: [({ sender }) => ({ sender: sender ^ 0x100 }), 'timeout'],
    toClient: [({ sender }) => ({ sender: sender ^ 0x100 }), 'timeout'],
  },
};

Then(
  'the device refuses a set-up whose last PDU has the wrong {string}',
  'One of `type`, `number`, `sender`. What it drops, such as a response that confirms another number, ends in a time-out.',
  choosing('flaw', SET_UP, async (rasta, ways) => {
    const { prober, settings } = rasta;
    const [[change, reason], last] = settings.isClient
      ? [ways.toServer, 'Heartbeat']
      : [ways.toClient, 'ConnResp'];
    let spoiled: Pdu | undefined;
    prober.alter = (pdu) =>
      spoiled ? undefined : pdu.type === last ? (spoiled = { ...pdu, ...change(pdu) }) : pdu;
    await rasta.open(() => spoiled);
    const accepting = { type: 'Heartbeat', cs: spoiled && { from: spoiled.sn, modulus: WRAP } };
    await rasta.expectNext(
      `a disconnection for "${reason}"`,
      accepting,
      { type: 'DiscReq', reason },
      { patienceMs: 2 * settings.maxAgeMs },
    );
  }),
);
