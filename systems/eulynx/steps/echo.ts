import { randomBytes, stepGroup } from 'safeside';
import { MAX_MESSAGE_BYTES } from 'safeside/protocols';
import { choosing, phrasesOf, type RastaScene } from './simulator.js';

export const steps = stepGroup('RaSTA messages');
const { Then } = steps;

/** The shortest and the longest are among them. */
const LENGTHS = [1, 43, MAX_MESSAGE_BYTES, 61, 2];

/** Does something to the rig's second message. */
function onSecond({ prober }: RastaScene, harm: (datagram: Buffer) => void): void {
  let count = 0;
  prober.route = (datagram, { type }) =>
    type === 'Data' && ++count === 2 ? harm(datagram) : prober.transmit(datagram);
}

const MISHAPS: Record<string, (scene: RastaScene) => void> = {
  'nothing happens to them': () => {},
  'one is lost': (scene) => onSecond(scene, () => {}),
  'one of the echoes is lost': ({ prober }) => {
    let count = 0;
    prober.loses = ({ type }) => type === 'Data' && ++count === 2;
  },
  'a datagram comes twice': (scene) =>
    onSecond(scene, (datagram) => [1, 2].forEach(() => scene.prober.transmit(datagram))),
  'a PDU is repeated in a new datagram': (scene) =>
    onSecond(scene, (datagram) => {
      scene.prober.transmit(datagram);
      scene.prober.sendStray(scene.prober.last!);
    }),
  'one is overtaken': (scene) =>
    onSecond(scene, (datagram) =>
      scene.backdrop.timers.at(scene.rig.now() + 1, () => scene.prober.transmit(datagram)),
    ),
  'one comes long after Tseq': (scene) =>
    onSecond(scene, (datagram) =>
      scene.backdrop.timers.at(scene.rig.now() + 4 * scene.settings.deferMs, () =>
        scene.prober.transmit(datagram),
      ),
    ),
};

Then(
  'five messages come back once each and in order, when {string}',
  `They have from 1 to ${MAX_MESSAGE_BYTES} bytes. ${phrasesOf(MISHAPS)}`,
  choosing('mishap', MISHAPS, async (scene, befall) => {
    const { rig, prober, messages, settings } = scene;
    await scene.fallInStep();
    const sent = LENGTHS.map((length) => randomBytes(() => rig.random(), length));
    messages.length = 0;
    befall(scene);
    for (const message of sent) prober.send(message);
    await scene.until(() => messages.length >= sent.length, settings.maxAgeMs);
    // A repeat would come after the rest.
    await rig.wait(settings.heartbeatMs + 4 * settings.deferMs);
    const order = messages
      .map((message) => sent.findIndex((one) => one.equals(message)) + 1 || 'another')
      .join(', ');
    await scene.expectNo(
      order !== '1, 2, 3, 4, 5' && `what came back was: ${order || 'nothing'}`,
      'messages 1 to 5 back',
    );
  }),
);
