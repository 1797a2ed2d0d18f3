// Steps of RaSTA and SCI: RaSTA messages.
import { InputError, randomBytes, stepGroup } from 'safeside';
import { MAX_MESSAGE_BYTES } from 'safeside/protocols';
import { choosing, phrasesOf, type RastaSimulator } from './simulator.js';
import { identityOf } from './decoded.js';

export const steps = stepGroup('RaSTA messages');
const { Then } = steps;

/** The shortest and the longest are among them. */
function lengthsOf({ rig, device }: RastaSimulator): number[] {
  const longest = rig.parameter(`${device}.longest-message`, '');
  if (!Number.isInteger(longest) || longest < 1 || longest > MAX_MESSAGE_BYTES)
    throw new InputError(`"longest-message" is a whole number from 1 to ${MAX_MESSAGE_BYTES}.`);
  return [1, 43, longest, 61, 2].map((length) => Math.min(length, longest));
}

/** Does something to the rig's second message. */
function onSecond({ prober }: RastaSimulator, harm: (datagram: Buffer) => void): void {
  let count = 0;
  prober.route = (datagram, { type }) =>
    type === 'Data' && ++count === 2 ? harm(datagram) : prober.transmit(datagram);
}

const MISHAPS: Record<string, (rasta: RastaSimulator) => void> = {
  'nothing happens to them': () => {},
  'one is lost': (rasta) => onSecond(rasta, () => {}),
  'one of the echoes is lost': ({ prober }) => {
    let count = 0;
    prober.loses = ({ type }) => type === 'Data' && ++count === 2;
  },
  'a datagram comes twice': (rasta) =>
    onSecond(rasta, (datagram) => [1, 2].forEach(() => rasta.prober.transmit(datagram))),
  'a PDU is repeated in a new datagram': (rasta) =>
    onSecond(rasta, (datagram) => {
      rasta.prober.transmit(datagram);
      rasta.prober.sendStray(rasta.prober.last!);
    }),
  'one is overtaken': (rasta) =>
    onSecond(rasta, (datagram) =>
      rasta.simulation.timers.at(rasta.rig.now() + 1, () => rasta.prober.transmit(datagram)),
    ),
  'one comes long after Tseq': (rasta) =>
    onSecond(rasta, (datagram) =>
      rasta.simulation.timers.at(rasta.rig.now() + 4 * rasta.settings.deferMs, () =>
        rasta.prober.transmit(datagram),
      ),
    ),
};

Then(
  'five messages come back once each and in order, when {string}',
  `They have from one byte to the device's longest. ${phrasesOf(MISHAPS)}`,
  choosing('mishap', MISHAPS, async (rasta, befall) => {
    const { rig, prober, settings } = rasta;
    await rasta.fallInStep();
    const sent = lengthsOf(rasta).map((length) => randomBytes(() => rig.random(), length));
    rasta.markMessages();
    befall(rasta);
    for (const message of sent) prober.send(message);
    await rasta.simulation.until(() => rasta.messages.length >= sent.length, settings.maxAgeMs);
    // A repeat would come after the rest.
    await rig.wait(settings.heartbeatMs + 4 * settings.deferMs);
    await rasta.expectMessages('messages 1 to 5 back', [
      { order: sent.map((message) => identityOf(message)), isWhole: true },
    ]);
  }),
);
