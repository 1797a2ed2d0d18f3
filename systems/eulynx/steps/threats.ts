// Steps of RaSTA and SCI: RaSTA threats.
import { ADDED, stepGroup, type MessagePattern } from 'safeside';
import {
  connectionBody,
  dataBody,
  disconnectionBody,
  VERSION,
  type Pdu,
  type PduType,
} from 'safeside/protocols';
import { changed, FLAWS, type Stray } from './flaws.js';
import { choosing, phrasesOf } from './simulator.js';
import { WRAP } from './decoded.js';

export const steps = stepGroup('RaSTA threats');
const { When, Then } = steps;

const CARRIERS: [noun: string, type: PduType, body?: Buffer][] = [
  ['heartbeat', 'Heartbeat'],
  ['message', 'Data', dataBody(Buffer.from([0]))],
  ['disconnection', 'DiscReq', disconnectionBody('user request')],
  ['request for retransmission', 'RetrReq', Buffer.alloc(0)],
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
    type === 'RetrReq' ? ADDED : undefined,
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
  'an earlier confirmed time stamp': changed(({ cts }) => ({ cts: cts - 1 })),
  'a confirmed time stamp Tmax ahead': changed(({ cts }, { settings }) => ({ cts: cts + settings.maxAgeMs })),
  'a message with an earlier confirmed time stamp': changed(({ cts }) => ({
    type: 'Data',
    body: dataBody(Buffer.from([0])),
    cts: cts - 100,
  })),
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
