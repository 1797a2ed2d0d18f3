// The steps for SCI's handshake and its defences.
import { ADDED, matches, stepGroup, type Rig } from 'safeside';
import { dataBody } from 'safeside/protocols';
import { FLAWS } from './flaws.js';
import { FORMS } from './forms.js';
import { STAGES, WRONG } from './stages.js';
import { choosing, phrasesOf, probing } from './simulator.js';
import { SciProber, sortOf } from './sci-prober.js';

export const steps = stepGroup('SCI handshake');
const { Given, When, Then } = steps;

const ms = (rig: Rig, name: string): number => rig.parameter(name, 'ms');

Given(
  'the element has a command that it could obey',
  'A point is to move, a signal to clear, and a section, which is disturbed first, to be forced clear.',
  async (rig) => {
    const { protocol, device, resting } = sortOf(rig);
    for (const isBroken of protocol === 'SCI-TDS' ? [true, false] : []) {
      await rig.set(`${device}.failure`, isBroken);
      await rig.wait(`"${device}.reaction-time"`);
    }
    // A point may still be moving, or its motor running down.
    if (protocol === 'SCI-P' && rig.has(`${device}.current`))
      await rig.waitUntil(
        `${device}.current`,
        resting![1].replace('DEVICE', device),
        `"${device}.cut-off-time"`,
      );
    if (rig.isDryRun) return;
    await rig.use(SciProber).establish();
    rig.use(SciProber).chooseCommand();
  },
);

When(
  'the rig connects anew, with {string}',
  phrasesOf(STAGES),
  choosing('stage', STAGES, async (rasta, reach) => {
    const sci = rasta.rig.use(SciProber);
    sci.stage = (await reach(sci)) ?? undefined;
  }),
);

When(
  'the rig sends that command {string}',
  `A wrong form is sent in each of its variants, with a new handshake where one is needed. ${phrasesOf(FORMS)}`,
  choosing('form', FORMS, async (rasta, variantsOf) => {
    const sci = rasta.rig.use(SciProber);
    for (const [index, bytes] of variantsOf(sci.command, rasta.sci).entries()) {
      if (index > 0) {
        await sci.pause();
        // Its own reset has ended the handshake.
        if (sci.hasLeft) await sci.tempt();
        await sci.resume();
      }
      rasta.prober.send(bytes);
    }
  }),
);

When(
  'the rig sends that command in a PDU with each flaw',
  'RaSTA must drop every one.',
  probing(async (rasta) => {
    const { prober, rig, sci } = rasta;
    await rasta.fallInStep();
    const pdu = prober.upcoming('Data', dataBody(sci.encode(rig.use(SciProber).command)));
    for (const send of Object.values(FLAWS).flatMap((straysOf) => straysOf(rasta))) send(rasta, pdu);
  }),
  ADDED,
);

When(
  'the rig sends that command after a gap, and falls silent',
  'It comes again once the device has asked for a retransmission, which it does not get.',
  probing(async (rasta) => {
    const { prober, rig, sci } = rasta;
    await rasta.fallInStep();
    const pdu = prober.upcoming('Data', dataBody(sci.encode(rig.use(SciProber).command)));
    prober.alter = () => undefined;
    prober.sendStray({ ...pdu, sn: pdu.sn + 1 });
    await rasta.expectNext('a request', { type: 'RetrReq' }, { type: 'RetrReq' }, { isSetUp: true });
    for (const sn of [pdu.sn, pdu.sn + 2]) prober.sendStray({ ...pdu, sn });
    await rasta.simulation.until(() => !prober.isUp, rasta.settings.maxAgeMs);
  }),
  ADDED,
);

When(
  'the rig sends that command {int} times',
  'As fast as the window allows.',
  probing((rasta, count: number) => {
    const bytes = rasta.sci.encode(rasta.rig.use(SciProber).command);
    for (let left = count; left > 0; left--) rasta.prober.send(bytes);
  }),
  ADDED,
);

When(
  'the next telegram each way is lost, and so is its retransmission',
  "The rig's and the element's. Each must come at the third try.",
  probing((rasta) => rasta.rig.use(SciProber).loseNext('Data', 'RetrData')),
  ADDED,
);

When(
  'the rig sends a close in each wrong form',
  'It shakes hands again only after a reset or a disconnection.',
  probing(async (rasta) => {
    const sci = rasta.rig.use(SciProber);
    for (const form of [...WRONG, 'with an unknown code']) {
      rasta.prober.send(FORMS[form]!(sci.telegram('close', { reason: 'normal' }), rasta.sci)[0]!);
      await rasta.simulation.until(() => sci.hasLeft, ms(rasta.rig, `${rasta.device}.reaction-time`));
      await sci.resume();
    }
  }),
  ADDED,
);

When(
  'the rig closes the handshake',
  'The RaSTA connection stands.',
  (rig) => {
    rig.mark('the close');
    return probing(() => rig.use(SciProber).send('close', { reason: 'normal' }))(rig);
  },
  ADDED,
);

/** For so many reaction times. */
async function rest(rig: Rig, times: number): Promise<void> {
  const { resting, device } = sortOf(rig);
  const durationMs = times * rig.parameter(`${device}.reaction-time`, 'ms');
  await (resting
    ? rig.stays(`${device}.${resting[0]}`, resting[1].replace('DEVICE', device), durationMs)
    : rig.wait(durationMs));
  if (!rig.isDryRun) await rig.use(SciProber).expectNoObedience();
}

Then(
  'the element does not obey',
  'By its fixture and its reports: for twice its reaction time, once an open handshake is complete, and in a new connection.',
  async (rig) => {
    await rest(rig, 2);
    if (!rig.isDryRun) await rig.use(SciProber).resume();
    await rest(rig, 1);
    if (rig.isDryRun) return;
    await rig.use(SciProber).establish();
    await rig.use(SciProber).expectNoObedience();
  },
);

Then(
  'the element obeys',
  'It reports the commanded state. It has its reaction time, or a point its throw time, and twice Tmax for retransmissions.',
  probing(async (rasta) => {
    const { obeyed, sort } = rasta.rig.use(SciProber);
    const limit = sort.protocol === 'SCI-P' ? 'throw-time' : 'reaction-time';
    await rasta.simulation.until(
      () => rasta.messages.some((fields) => matches(fields, obeyed)),
      ms(rasta.rig, `${rasta.device}.${limit}`) + 2 * rasta.settings.maxAgeMs,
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
    const cutOffMs = ms(rig, 'sci-point.cut-off-time');
    return rig.becomes('sci-point.failed', true, [cutOffMs, cutOffMs + ms(rig, 'sci-point.cut-off-window')]);
  },
);

Then(
  'each of {int} commands in a row to {position} is reported as failed in time',
  'Of an SCI point. Each comes as soon as the last has failed, and an invariant forbids a report that is early.',
  async (rig, count: number, position: string) => {
    const limitMs = ms(rig, 'point-machine.cut-off-time') + ms(rig, 'point-machine.cut-off-window');
    for (let left = count; left > 0; left--) {
      await rig.set(`point-machine.call-${position}`, false);
      await rig.set(`point-machine.call-${position}`, true);
      const dueMs = rig.now() + limitMs;
      await rig.waitUntil('point-machine.failed', false, limitMs);
      await rig.within(dueMs - rig.now(), ['point-machine.failed', true]);
    }
  },
  ADDED,
);
