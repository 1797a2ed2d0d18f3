// Steps of UTCS: the network.
import { ADDED, InputError, stepGroup, type Limits, type Rig, type SequenceRule } from 'safeside';
import { named } from 'safeside/line';
import { CYCLE_MS, NETWORKS } from '../datagrams.js';
import type { CrossingTerminal, PointsTerminal } from '../terminals/field.js';
import type { Terminal } from '../terminals/terminal.js';
import { UtcsSimulator } from './simulator.js';
import { CentreSignals } from './signals.js';

export const steps = stepGroup('The network');
const { When, Then } = steps;

const STRANGER = 0xffff;
const PROBES = 50;

const terminalOf = (rig: Rig, what: string, name: string): Terminal =>
  rig.use(UtcsSimulator).terminalOf(what, name);

When(
  'the terminal of the {word} {string} falls silent',
  "Of a `train`, `points` or a `crossing`. It hears nothing either. Under digital ATC, a train's is the one that all trains have.",
  (rig, what: string, name: string) => {
    terminalOf(rig, what, name).extraMs = Infinity;
  },
);

When(
  'what the terminal of the {word} {string} sends is delayed by {duration}',
  'On top of the usual.',
  (rig, what: string, name: string, delay: string) => {
    terminalOf(rig, what, name).extraMs = rig.milliseconds(delay);
  },
);

When(
  'what the terminal of the {word} {string} sends has a wrong CRC',
  'The rest of each datagram is sound.',
  (rig, what: string, name: string) => {
    terminalOf(rig, what, name).isCorrupt = true;
  },
);

When(
  'what the terminal of the {word} {string} sends echoes a stamp {duration} ahead',
  'One that the centre has not sent.',
  (rig, what: string, name: string, ahead: string) => {
    terminalOf(rig, what, name).aheadMs = Math.round(rig.milliseconds(ahead));
  },
);

When(
  'the terminal of the points {string} takes no call',
  'It goes on reporting the call that it had, and their detection.',
  (rig, name: string) => {
    (terminalOf(rig, 'points', name) as PointsTerminal).fault = 'deaf';
  },
);

When(
  'the terminal of the points {string} cannot move them',
  'It reports each call, and they stay detected where they are.',
  (rig, name: string) => {
    (terminalOf(rig, 'points', name) as PointsTerminal).fault = 'stuck';
  },
);

When(
  'the digital ATC terminal reports the block {string} clear, whatever is in it',
  "As when a shunt is lost. It is any train's terminal, and so can be made to work as usual.",
  (rig, name: string) => {
    const { atc } = rig.use(UtcsSimulator).utcs;
    if (!atc) throw new InputError('only digital-atc terminals report blocks.');
    atc.unshunted.add(named('block', rig.line.railway.line.blocks, name).index);
  },
);

When(
  'the terminal of the crossing {string} is held closed for a train that is not on the line',
  'It heeds no call.',
  (rig, name: string) => {
    rig.line.act(() => (terminalOf(rig, 'crossing', name) as CrossingTerminal).hold(STRANGER));
  },
);

When(
  'the terminal of the crossing {string} also lists a train that is not on the line',
  'Before those that the centre has named, as for one on another track.',
  (rig, name: string) => {
    (terminalOf(rig, 'crossing', name) as CrossingTerminal).strangers = [STRANGER];
  },
  ADDED,
);

When(
  'the latest datagram from the terminal of the {word} {string} is replayed',
  'Twice a second from now on, beside the new ones if there are any.',
  (rig, what: string, name: string) => {
    const [terminal, centre] = [terminalOf(rig, what, name), rig.use(UtcsSimulator)];
    const bytes = terminal.sent;
    if (!bytes) rig.doubt(`The terminal of ${name} had sent nothing to replay.`);
    centre.replay(terminal, CYCLE_MS / 2, () => centre.utcs.network.inject(bytes!));
  },
);

When(
  'the latest command to the train {string} is replayed',
  'The same, to its terminal.',
  (rig, name: string) => {
    const [terminal, { id }] = [terminalOf(rig, 'train', name), rig.use(UtcsSimulator).run(name)];
    const command = terminal.received.findLast((one) => one.name === 'command' && one.id === id);
    if (!command) rig.doubt(`The train ${name} had had no command to replay.`);
    rig.use(UtcsSimulator).replay(terminal, CYCLE_MS / 10, () => terminal.hear(command!));
  },
);

When(
  'the terminal of the {word} {string} works as usual',
  'Ends each of these.',
  (rig, what: string, name: string) => rig.use(UtcsSimulator).mend(terminalOf(rig, what, name)),
);

When(
  'traffic control falls silent',
  'The centre gets no roster and no schedule.',
  (rig) => void (rig.use(UtcsSimulator).utcs.traffic.extraMs = Infinity),
);

When(
  'what traffic control sends is delayed by {duration}',
  'On top of the usual.',
  (rig, delay: string) => void (rig.use(UtcsSimulator).utcs.traffic.extraMs = rig.milliseconds(delay)),
);

When(
  'what traffic control sends has a wrong CRC',
  'The rest of each datagram is sound.',
  (rig) => void (rig.use(UtcsSimulator).utcs.traffic.isCorrupt = true),
);

When('traffic control is heard again', 'Ends each of these.', (rig) =>
  rig.use(UtcsSimulator).utcs.traffic.mend(),
);

Then(
  "the centre's clock has not gone back",
  'No stamp has been lower than the one before by more than the relay time, which allows for one network lagging.',
  (rig) => {
    const centre = rig.use(UtcsSimulator);
    return rig.is(rig.use(CentreSignals).setback(), `at most ${centre.relayMs} ms`);
  },
);

Then(
  'for {duration}, the centre repeats each datagram on each network every second',
  'To traffic control, the field and every train. It may be late by the relay time.',
  async (rig, duration: string) => {
    const centre = rig.use(UtcsSimulator);
    const timing = {
      name: 'longest wait for a datagram',
      limitsMs: [null, CYCLE_MS + centre.relayMs] satisfies Limits,
    };
    const rules = NETWORKS.flatMap((network) =>
      centre.utcs.monitor.cyclic.map((kind): SequenceRule => ({
        spacing: { network, ...kind },
        withEnds: true,
        ...timing,
      })),
    );
    await rig.sequence(
      await centre.listen(() => rig.wait(duration)),
      'each datagram on each network every second',
      rules,
    );
  },
);

Then(
  'the train {string} keeps to a limit before {string} for {duration}',
  'As its own equipment has the path, whatever comes to it.',
  (rig, name: string, place: string, duration: string) =>
    rig.stays(rig.use(CentreSignals).limitBeyond(name, place), 'at most 0 m', duration),
);

Then(
  'on each network a datagram gets to the centre and back within a tenth of the relay time',
  'Fifty probes on each, at seeded moments. The other network may carry no answer, and a probe with a wrong CRC may get none.',
  async (rig) => {
    const centre = rig.use(UtcsSimulator);
    const { terminals, longestMs } = centre.utcs.terms;
    if (terminals === 'cellphone') throw new InputError('a cellphone link has no bound.');
    for (const network of NETWORKS)
      await rig.sequence(
        await centre.probe(network, PROBES),
        `an answer to each probe on network ${network}`,
        [
          {
            each: { name: 'probe' },
            partner: { name: 'probe-answer', network },
            same: { number: 'number' },
            timing: { name: `longest round trip on network ${network}`, limitsMs: [null, longestMs] },
          },
          { never: { name: 'probe-answer', network: { not: network } } },
          { never: { name: 'probe-answer', number: 0 } },
        ],
      );
  },
);
