import { after, every, InputError, stepGroup, timeInterval, type Interval, type Rig } from 'safeside';
import { named } from 'safeside/line';
import { CYCLE_MS, decode, encode, NETWORKS, type NetworkName } from '../datagrams.js';
import type { CrossingTerminal, PointsTerminal } from '../terminals/field.js';
import type { Terminal } from '../terminals/terminal.js';
import { UtcsScene } from './simulator.js';

export const steps = stepGroup('The network');
const { When, Then } = steps;

const STRANGER = 0xffff;
const PROBES = 50;
const PROBE_PATIENCE_MS = 1000;

const replays = new WeakMap<Terminal, { cancel(): void }>();

const terminalOf = (rig: Rig, what: string, name: string): Terminal =>
  UtcsScene.of(rig).terminalOf(what, name);

/** Undefined if no answer came. */
function roundTrip(rig: Rig, network: NetworkName, number: number): Promise<Interval | undefined> {
  const [scene, { lifeline, timers }] = [UtcsScene.of(rig), rig.backstage.backdrop!];
  return lifeline.until((resolve) => {
    const fromMs = timers.now();
    scene.ports[network]!(encode({ name: 'probe', number }));
    const sentMs = timers.now();
    scene.onDatagram = (by, bytes, sinceMs) => {
      const answer = decode(bytes);
      if (by === network && answer?.name === 'probe-answer' && answer.number === number)
        resolve(timeInterval(Math.max(0, sinceMs - sentMs), timers.now() - fromMs));
    };
    const timer = after(timers, PROBE_PATIENCE_MS, () => resolve(undefined));
    return () => timer.cancel();
  });
}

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
    const { atc } = UtcsScene.of(rig).utcs;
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
  'the latest datagram from the terminal of the {word} {string} is replayed',
  'Twice a second from now on, beside the new ones if there are any.',
  (rig, what: string, name: string) => {
    const [terminal, { network }] = [terminalOf(rig, what, name), UtcsScene.of(rig).utcs];
    const bytes = terminal.sent;
    replays.get(terminal)?.cancel();
    if (!bytes && !rig.backstage.isDryRun)
      rig.backstage.doubt(`The terminal of ${name} had sent nothing to replay.`);
    rig.line.act((railway) =>
      replays.set(
        terminal,
        every(railway, CYCLE_MS / 2, () => network.inject(bytes!)),
      ),
    );
  },
);

When(
  'the latest command to the train {string} is replayed',
  'The same, to its terminal.',
  (rig, name: string) => {
    const [terminal, { id }] = [terminalOf(rig, 'train', name), UtcsScene.of(rig).run(name)];
    const command = terminal.received.findLast((one) => one.name === 'command' && one.id === id);
    replays.get(terminal)?.cancel();
    if (!command && !rig.backstage.isDryRun)
      rig.backstage.doubt(`The train ${name} had had no command to replay.`);
    rig.line.act((railway) =>
      replays.set(
        terminal,
        every(railway, CYCLE_MS / 10, () => terminal.hear(command!)),
      ),
    );
  },
);

When(
  'the terminal of the {word} {string} works as usual',
  'Ends each of these.',
  (rig, what: string, name: string) => {
    const terminal = terminalOf(rig, what, name);
    terminal.mend();
    replays.get(terminal)?.cancel();
  },
);

When(
  'traffic control falls silent',
  'The centre gets no roster and no schedule.',
  (rig) => void (UtcsScene.of(rig).utcs.traffic.extraMs = Infinity),
);

When(
  'what traffic control sends is delayed by {duration}',
  'On top of the usual.',
  (rig, delay: string) => void (UtcsScene.of(rig).utcs.traffic.extraMs = rig.milliseconds(delay)),
);

When(
  'what traffic control sends has a wrong CRC',
  'The rest of each datagram is sound.',
  (rig) => void (UtcsScene.of(rig).utcs.traffic.isCorrupt = true),
);

When('traffic control is heard again', 'Ends each of these.', (rig) => UtcsScene.of(rig).utcs.traffic.mend());

Then(
  "the centre's clock has not gone back",
  'No stamp has been lower than the one before by more than the relay time, which allows for one network lagging.',
  (rig) => {
    const { utcs, device } = UtcsScene.of(rig);
    const relayMs = rig.parameter(`${device}.relay-time`, 'ms');
    return rig.measured('setback of the stamps', utcs.setbackMs, 'ms', `at most ${relayMs} ms`);
  },
);

Then(
  'for {duration}, the centre repeats each datagram on each network every second',
  'To traffic control, the field and every train. It may be late by the relay time.',
  async (rig, duration: string) => {
    const scene = UtcsScene.of(rig);
    const { atc, points, crossings, runs } = scene.utcs;
    const kinds = [
      'status 0',
      ...(atc ? ['occupancy-answer 0'] : []),
      ...points.map((_, index) => `points-call ${index + 1}`),
      ...crossings.map((_, index) => `crossing-call ${index + 1}`),
      ...[...runs.keys()].map(({ id }) => `command ${id}`),
    ];
    const fromMs = rig.now();
    const cameMs = new Map(
      NETWORKS.flatMap((network) =>
        kinds.map((kind): [string, Interval] => [`${network} ${kind}`, [fromMs, fromMs]]),
      ),
    );
    const worst: Interval = [0, 0];
    const note = (key: string, sinceMs: number): void => {
      const [last, nowMs] = [cameMs.get(key), rig.now()];
      if (!last) return;
      worst[0] = Math.max(worst[0], sinceMs - last[1]);
      worst[1] = Math.max(worst[1], nowMs - last[0]);
      cameMs.set(key, [sinceMs, nowMs]);
    };
    scene.onDatagram = (network, bytes, sinceMs) => {
      const datagram = decode(bytes);
      if (datagram && 'id' in datagram) note(`${network} ${datagram.name} ${datagram.id}`, sinceMs);
    };
    const endMs = fromMs + rig.milliseconds(duration);
    await rig.wait(duration);
    scene.onDatagram = () => {};
    for (const key of cameMs.keys()) note(key, Math.min(endMs, rig.now()));
    const longestMs = CYCLE_MS + rig.parameter(`${scene.device}.relay-time`, 'ms');
    await rig.measured('longest wait for a datagram', worst, 'ms', `at most ${longestMs} ms`);
  },
);

Then(
  'the train {string} keeps to a limit before {string} for {duration}',
  'As its own equipment has the path, whatever comes to it.',
  async (rig, name: string, place: string, duration: string) => {
    const scene = UtcsScene.of(rig);
    const [placeM, onBoard] = [scene.placeOn(scene.run(name), place), scene.onBoardOf(name)];
    const isBeyond = await rig.line.until(() => (onBoard.limitM ?? -Infinity) > placeM, duration);
    await rig.backstage.expectNo(
      isBeyond ? 'it took a longer path' : undefined,
      `the train ${name} to keep its limit before ${place}`,
    );
  },
);

Then(
  'on each network a datagram gets to the centre and back within a tenth of the relay time',
  'Fifty probes on each, at seeded moments.',
  async (rig) => {
    const { terms } = UtcsScene.of(rig).utcs;
    if (terms.terminals === 'cellphone') throw new InputError('a cellphone link has no bound.');
    for (const network of rig.backstage.isDryRun ? [] : NETWORKS) {
      const worst: Interval = [0, 0];
      for (let number = 1; number <= PROBES; number++) {
        await rig.wait(50 * rig.random());
        const timeMs = await roundTrip(rig, network, number);
        if (!timeMs)
          await rig.backstage.expectNo('none came', `an answer to probe ${number} on network ${network}`);
        for (const end of [0, 1]) worst[end] = Math.max(worst[end]!, timeMs![end]!);
      }
      await rig.measured(
        `longest round trip on network ${network}`,
        worst,
        'ms',
        `at most ${terms.longestMs} ms`,
      );
    }
  },
);
