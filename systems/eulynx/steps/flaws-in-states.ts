// Steps of RaSTA and SCI: flawed PDUs of every type, and in every state of a connection.
import { ADDED, stepGroup } from 'safeside';
import {
  connectionBody,
  dataBody,
  disconnectionBody,
  VERSION,
  type Pdu,
  type PduType,
} from 'safeside/protocols';
import { countedBy, FLAWS } from './flaws.js';
import { probing, type RastaSimulator } from './simulator.js';

export const steps = stepGroup('RaSTA threats in every state');
const { When, Then } = steps;

const MESSAGE = dataBody(Buffer.from([0]));

/** These are flaws whatever else has been sent. */
const LASTING = ['a wrong bit in a code', 'another sender', 'another receiver'];

When(
  'the rig goes on with only flawed heartbeats',
  'Each has a wrong code or id, or a number that has been used, and confirms a fresh time stamp.',
  probing(async (rasta) => {
    const sn = (await rasta.fallInStep()) + 1;
    const strays = [...LASTING, 'a number that has been used'].flatMap((flaw) => FLAWS[flaw]!(rasta));
    rasta.prober.alter = (pdu) => {
      for (const send of pdu.type === 'Heartbeat' ? strays : []) send(rasta, { ...pdu, sn });
      return undefined;
    };
  }),
  ADDED,
);

Then(
  'the device answers no set-up with a wrong code, sender or receiver',
  'Each is the first PDU that the rig sends, in either role.',
  probing(async (rasta) => {
    const { prober, settings, rig } = rasta;
    for (const send of LASTING.flatMap((flaw) => FLAWS[flaw]!(rasta).slice(0, 1))) {
      let first: Pdu | undefined;
      rasta.hangUp();
      prober.alter = (pdu) => {
        if (!first) send(rasta, (first = pdu));
        return undefined;
      };
      await rasta.open(() => first);
      await rig.wait(settings.heartbeatMs);
      await rasta.expect('no answer', [{ never: { type: { oneOf: ['ConnResp', 'Heartbeat'] } } }]);
      // A stack whose count the flawed PDU has used up takes this one, and times out into a fresh state.
      countedBy(0)(rasta, first!);
      await rig.wait(rasta.toleranceMs);
      if (rasta.news.some(({ type }) => type !== 'ConnReq') || !settings.isClient)
        await rig.wait(settings.maxAgeMs);
    }
  }),
  ADDED,
);

function sendFlawed(rasta: RastaSimulator, pdu: Pdu, flaws = [...LASTING, 'a wrong length']): void {
  for (const send of flaws.flatMap((flaw) => FLAWS[flaw]!(rasta))) send(rasta, pdu);
}

/** The rig sends nothing sound meanwhile, so the device's next heartbeat must still confirm `cs`. */
async function expectDropped(rasta: RastaSimulator, type: PduType, cs: number): Promise<void> {
  const laterMs = rasta.markMs + rasta.settings.heartbeatMs / 2;
  await rasta.expectNext(
    `each flawed ${type} to be dropped`,
    [{ type: { not: 'Heartbeat' } }, { at: { between: [laterMs, null] } }],
    { type: 'Heartbeat', cs },
  );
}

/** Gives the rig's last sound PDU once the device has asked for what followed it. The rig then sends nothing by itself. */
async function leaveWaiting(rasta: RastaSimulator): Promise<Pdu> {
  const { prober } = rasta;
  await rasta.connect();
  await rasta.fallInStep();
  const sound = prober.last!;
  prober.alter = () => undefined;
  prober.sendStray({ ...sound, sn: sound.sn + 2 });
  await rasta.expectNext('a request', { type: 'RetrReq' }, { type: 'RetrReq' }, { isSetUp: true });
  rasta.mark();
  return sound;
}

Then(
  'the device drops a flawed PDU of each type that would otherwise end the connection',
  'Each has in turn a wrong code, id or length.',
  probing(async (rasta) => {
    const { prober, settings } = rasta;
    const offer = connectionBody(VERSION, settings.window);
    const bodies = {
      ConnReq: offer,
      ConnResp: offer,
      RetrReq: undefined,
      RetrResp: undefined,
      RetrData: MESSAGE,
    };
    for (const [type, body] of Object.entries(bodies) as [PduType, Buffer?][]) {
      await rasta.fallInStep();
      const pdu = prober.upcoming(type, body);
      sendFlawed(rasta, type === 'ConnReq' ? { ...pdu, cs: 0, cts: 0 } : pdu);
      await rasta.expectNext(`each flawed ${type} to be dropped`, {}, { type: 'Heartbeat' });
    }
  }),
  ADDED,
);

Then(
  'the device drops what is flawed in a retransmission',
  'A response or a disconnection with a wrong code, id or length, and after a sound response, data with each flaw.',
  probing(async (rasta) => {
    const { prober } = rasta;
    const sound = await leaveWaiting(rasta);
    const response = { ...prober.upcoming('RetrResp'), sn: (sound.sn + 3) >>> 0 };
    sendFlawed(rasta, response);
    sendFlawed(rasta, { ...response, type: 'DiscReq', body: disconnectionBody('user request') });
    await expectDropped(rasta, 'RetrResp', sound.sn);
    rasta.mark();
    const { sn: cs, ts: cts } = prober.seen.at(-1)!;
    const data = { ...prober.upcoming('RetrData', MESSAGE), sn: response.sn + 1, cs, cts };
    prober.sendStray({ ...data, type: 'RetrResp', sn: response.sn, body: response.body });
    // What goes back is counted from the last PDU that every stack has taken.
    prober.last = sound;
    sendFlawed(rasta, data, Object.keys(FLAWS));
    await expectDropped(rasta, 'RetrData', response.sn);
  }),
  ADDED,
);

Then(
  'the device drops a flawed heartbeat at the end of a set-up',
  'It has in turn a wrong code, id or length. A device that is the client then has its connection already.',
  probing(async (rasta) => {
    const { prober, settings } = rasta;
    let first: Pdu | undefined;
    rasta.hangUp();
    prober.alter = (pdu) => {
      if (pdu.type !== 'Heartbeat') return first ? undefined : pdu;
      if (!first) sendFlawed(rasta, (first = pdu));
      return undefined;
    };
    await rasta.open(() => first);
    await rasta.expectNext(
      'a time-out',
      { cs: first?.sn },
      { type: 'DiscReq', reason: 'timeout' },
      {
        patienceMs: 2 * settings.maxAgeMs,
      },
    );
  }),
  ADDED,
);
