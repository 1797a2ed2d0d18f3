import { stepGroup } from 'safeside';
import { ahead, CHECK_CODES, connectionBody, dataBody, disconnectionBody, isBehind, reasonIn, SAFETY_BYTES, VERSION, type Pdu, type PduType } from 'safeside/protocols';
import { choosing, describeAnswer, phrasesOf, probing, type RastaScene } from './simulator.js';

export const steps = stepGroup('RaSTA threats');
const { When, Then } = steps;

type Stray = (scene: RastaScene, pdu: Pdu) => void;

/** Counts from the end. */
const flipped = (bytes: Buffer, back: number): Buffer =>
  Buffer.from(bytes.map((byte, at) => (at === bytes.length - back ? byte ^ 1 : byte)));
const changed = (change: (pdu: Pdu, scene: RastaScene) => Partial<Pdu>): Stray[] => [
  (scene, pdu) => scene.prober.sendStray({ ...pdu, ...change(pdu, scene) }),
];
const ends = (bytes: number): number[] => (bytes > 0 ? [1, bytes] : []);

/** Each is tried in turn. */
const FLAWS: Record<string, (scene: RastaScene) => Stray[]> = {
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
    choosing('flaw', FLAWS, async (scene, straysOf, phrase) => {
      const { prober, settings } = scene;
      if (straysOf(scene).length === 0)
        scene.rig.backstage.doubt('The link has neither a safety code nor a check code.');
      for (const send of straysOf(scene)) {
        const sound = await scene.fallInStep();
        send(scene, prober.upcoming(type, body));
        // The next sound heartbeat has the same number, and is held back until the device has had its say.
        const held: Buffer[] = [];
        prober.route = (datagram) => held.push(datagram);
        const pdu = await scene.next(
          ({ type, atMs }) => type !== 'Heartbeat' || atMs > scene.markMs + settings.heartbeatMs / 2,
        );
        prober.route = (datagram) => prober.transmit(datagram);
        held.forEach((datagram) => prober.transmit(datagram));
        const flaw =
          pdu?.type !== 'Heartbeat'
            ? describeAnswer(pdu)
            : pdu.cs !== sound && 'it did not go on confirming the last sound one';
        await scene.expectNo(flaw, `a ${noun} with ${phrase} to be dropped`);
      }
    }),
  );

When(
  'the rig loses a heartbeat, and falls silent after the next',
  'The device is left waiting for a retransmission.',
  probing(async (scene) => {
    const { prober } = scene;
    await scene.fallInStep();
    prober.route = () => {};
    prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    prober.heartbeat();
    prober.alter = () => undefined;
  }),
);

When(
  "two of the rig's heartbeats change places",
  'The first comes a fifth of Tseq after the second.',
  probing(async (scene) => {
    const { prober } = scene;
    await scene.fallInStep();
    const held: Buffer[] = [];
    prober.route = (datagram) => held.push(datagram);
    prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    prober.heartbeat();
    if (held.length === 0) scene.rig.backstage.doubt("The device's window has no room for two heartbeats.");
    const sentMs = scene.rig.now();
    await scene.rig.wait(scene.settings.deferMs / 5);
    held.forEach((datagram) => prober.transmit(datagram));
    if (scene.rig.now() - sentMs > 0.8 * scene.settings.deferMs)
      scene.rig.backstage.doubt('The rig stalled, and held the heartbeat for nearly Tseq.');
  }),
);

Then(
  "the device asks again for a heartbeat of the rig's that is lost",
  'After Tseq, within its tolerance, and naming the last that it had.',
  probing(async (scene) => {
    const { prober, settings, toleranceMs } = scene;
    const sound = await scene.fallInStep();
    prober.route = () => {};
    prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    scene.mark();
    prober.heartbeat();
    const pdu = await scene.next(({ type }) => type === 'RetrReq');
    const flaw = pdu?.type !== 'RetrReq' ? describeAnswer(pdu) : pdu.cs !== sound && 'it named another PDU';
    await scene.expectNo(flaw, 'a request for all after the last sound PDU');
    await scene.measure(
      'time until the request',
      pdu!,
      settings.deferMs - toleranceMs,
      settings.deferMs + toleranceMs,
    );
  }),
);

Then(
  'the device answers a request for a heartbeat of its own that is lost',
  'With a response, and then a heartbeat to mark the end.',
  probing(async (scene) => {
    await scene.fallInStep();
    let count = 0;
    scene.prober.loses = () => count++ === 0;
    const response = await scene.next(({ type }) => type === 'RetrResp');
    await scene.expectNo(response?.type !== 'RetrResp' && describeAnswer(response), 'a response');
    const end = await scene.next(({ sn }) => ahead(sn, response!.sn) === 1);
    await scene.expectNo(end?.type !== 'Heartbeat' && describeAnswer(end), 'a heartbeat after it');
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
  'a connection response': (scene, pdu) =>
    ofType('ConnResp', connectionBody(VERSION, scene.settings.window))(scene, pdu),
  'a retransmission response': ofType('RetrResp'),
  'retransmitted data': ofType('RetrData', dataBody(Buffer.from([0]))),
  'a request for what has been confirmed': ofType('RetrReq'),
  'an earlier confirmed time stamp': changed(({ cts }) => ({ cts: cts - 100 }))[0]!,
};

When(
  'the rig sends {string} out of place',
  `With valid codes and the next number. ${phrasesOf(OUT_OF_PLACE)}`,
  choosing('PDU', OUT_OF_PLACE, async (scene, send) => {
    await scene.fallInStep();
    send(scene, scene.prober.upcoming('Heartbeat'));
    scene.prober.alter = () => undefined;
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
  choosing('flaw', SET_UP, async (scene, ways) => {
    const { prober, settings } = scene;
    const [[change, reason], last] = settings.isClient
      ? [ways.toServer, 'Heartbeat']
      : [ways.toClient, 'ConnResp'];
    let spoiled: Pdu | undefined;
    prober.alter = (pdu) =>
      spoiled ? undefined : pdu.type === last ? (spoiled = { ...pdu, ...change(pdu) }) : pdu;
    await scene.open(() => spoiled);
    const pdu = await scene.next(
      ({ type, cs }) => type === 'Heartbeat' && !isBehind(cs, spoiled?.sn ?? cs),
      2 * settings.maxAgeMs,
    );
    const isRefused = pdu?.type === 'DiscReq' && reasonIn(pdu.body) === reason;
    await scene.expectNo(!isRefused && describeAnswer(pdu), `a disconnection for "${reason}"`);
  }),
);
