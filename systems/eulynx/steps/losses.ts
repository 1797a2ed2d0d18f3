// Steps of RaSTA and SCI: datagrams that are lost or overtaken.
import { ADDED, maskOf, stepGroup, type Limits, type StepAction } from 'safeside';
import { dataBody, type LinkSettings, type PduType } from 'safeside/protocols';
import { WRAP } from './decoded.js';
import { probing, type RastaSimulator } from './simulator.js';

export const steps = stepGroup('RaSTA losses');
const { When, Then } = steps;

/** After the gap the rig sends no PDU but one of the type `last`. */
async function loseAndFallSilent(rasta: RastaSimulator, last?: PduType): Promise<void> {
  const { prober } = rasta;
  await rasta.fallInStep();
  prober.route = () => {};
  prober.heartbeat();
  prober.route = (datagram) => prober.transmit(datagram);
  prober.heartbeat();
  prober.alter = (pdu) => (pdu.type === last ? pdu : undefined);
  const request = { type: 'RetrReq' };
  await rasta.expectNext('a request for retransmission', request, request, { isSetUp: true });
}

When(
  'the rig loses a heartbeat, and falls silent after the next',
  'The device must ask for a retransmission, and is left waiting for it.',
  probing((rasta) => loseAndFallSilent(rasta)),
);

const overtaking = (countOf: (settings: LinkSettings) => number): StepAction =>
  probing(async (rasta) => {
    const { prober, settings, rig } = rasta;
    await rasta.fallInStep();
    const held: Buffer[] = [];
    prober.route = (datagram) => held.unshift(datagram);
    for (let count = 0; count <= countOf(settings); count++) prober.heartbeat();
    prober.route = (datagram) => prober.transmit(datagram);
    if (held.length < 2) rig.doubt("The device's window has no room for two heartbeats.");
    const [first, sentMs] = [held.pop()!, rig.now()];
    held.forEach((datagram) => prober.transmit(datagram));
    await rig.wait(settings.deferMs / 5);
    prober.transmit(first);
    if (rig.now() - sentMs > 0.8 * settings.deferMs)
      rig.doubt('The rig stalled, and held the heartbeat for nearly Tseq.');
  });

When(
  "two of the rig's heartbeats change places",
  'The first comes a fifth of Tseq after the second.',
  overtaking(() => 1),
);

When(
  "Ndefer of the rig's heartbeats overtake another",
  'The same, and they come in reverse order.',
  overtaking(({ deferSlots }) => deferSlots),
  ADDED,
);

When(
  "the rig's count leaps by 10 × Ndefer",
  'No sequence number is missing, so the device only waits for Tseq.',
  probing(async (rasta) => {
    await rasta.fallInStep();
    rasta.prober.skipCounts(10 * rasta.settings.deferSlots);
    rasta.prober.heartbeat();
  }),
  ADDED,
);

Then(
  'the device asks again after a gap of 10 × Nsendmax, and ignores all until it has the response',
  'A message shows the gap, with the latest time stamp that is allowed. The rig then sends the PDUs that were next, and no response.',
  probing(async (rasta) => {
    const { prober, settings } = rasta;
    const sound = await rasta.fallInStep();
    const [beat, data] = [prober.upcoming('Heartbeat'), prober.upcoming('Data', dataBody(Buffer.from([0])))];
    prober.alter = () => undefined;
    prober.sendStray({
      ...data,
      sn: data.sn + 10 * settings.window,
      ts: prober.last!.ts + settings.maxAgeMs - 1,
    });
    await rasta.expectNext('a request', { type: 'RetrReq' }, { type: 'RetrReq', cs: sound });
    rasta.mark();
    for (const pdu of [beat, data, { ...beat, sn: beat.sn + 1 }]) prober.sendStray(pdu);
    await rasta.expectNext('nothing more to be taken', {}, { type: 'Heartbeat', cs: sound });
  }),
  ADDED,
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

Then(
  'the device repairs a loss each way at once',
  "The rig's request is itself out of sequence. The device answers it, and makes its own.",
  probing(async (rasta) => {
    const { prober } = rasta;
    await rasta.fallInStep();
    let count = 0;
    prober.loses = () => count++ === 0;
    prober.alter = (pdu) => (pdu.type === 'Heartbeat' ? undefined : ((prober.alter = (next) => next), pdu));
    prober.heartbeat();
    for (const type of ['RetrResp', 'RetrReq']) await rasta.expectNext(`a ${type}`, { type }, { type });
    await rasta.rig.wait(rasta.toleranceMs);
  }),
  ADDED,
);

When(
  'the rig loses a heartbeat, and falls silent after its response',
  'The device is left waiting for the end of the retransmission.',
  probing((rasta) => loseAndFallSilent(rasta, 'RetrResp')),
  ADDED,
);

When(
  "the rig's datagrams take one channel at a time, in turn",
  'The device must make one stream of them.',
  probing(({ prober, settings }) => {
    let count = 0;
    prober.route = (datagram) => prober.transmit(datagram, maskOf([1 + (count++ % settings.channels)]));
  }),
  ADDED,
);
