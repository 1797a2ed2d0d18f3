// A scenario's line under a centre, with the signals and messages that the rig decodes from the centre's datagrams.
import {
  every,
  flipBit,
  InputError,
  randomOf,
  type MessageMark,
  type MessageStream,
  type Rig,
  type Simulation,
  type Timer,
} from 'safeside';
import { named, positionsOf, type Position } from 'safeside/line';
import { cabRecorder } from '../../supervision/cab.js';
import { CYCLE_MS, decode, encode, NETWORKS, type NetworkName, type Terminals } from '../datagrams.js';
import { invariants, KEPT, rules, type Breach } from '../invariants.js';
import type { Spoiler } from '../spoilers.js';
import type { Run } from '../run.js';
import type { OnBoard } from '../terminals/on-board.js';
import type { Terminal } from '../terminals/terminal.js';
import type { Traffic } from '../traffic.js';
import { TICK_MS, UtcsLine, type Terms } from '../utcs-line.js';

const POWER_CUT = '200 ms';
const PROBE_CRC_BYTE = 5;
const PROBE_PATIENCE_MS = 1000;
/** A command that has not been repeated for so long no longer says what the centre holds. */
const STALE_MS = 3 * CYCLE_MS;

export class UtcsSimulator {
  traffic: Traffic | undefined;
  private controlled: { device: string; utcs: UtcsLine; datagrams: MessageStream } | undefined;
  private readonly ports: Partial<Record<NetworkName, (bytes: Buffer) => void>> = {};
  private readonly onBoards = new WeakMap<Run, OnBoard>();
  private readonly replays = new Map<Terminal, Timer>();
  /** Datagrams are decoded into the journal only while a step listens, since a long run has millions. */
  private isListening = false;
  private answered = '';
  private spoiling: Timer | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  get utcs(): UtcsLine {
    return this.centre.utcs;
  }

  get device(): string {
    return this.centre.device;
  }

  get relayMs(): number {
    return this.rig.parameter(`${this.device}.relay-time`, 'ms');
  }

  /** The limits of a path's end before what it must keep clear of. */
  get margin(): string {
    const { marginM, toleranceM } = this.utcs.terms;
    return `between ${marginM} m and ${marginM + toleranceM} m`;
  }

  private get centre(): NonNullable<UtcsSimulator['controlled']> {
    if (!this.controlled)
      throw new InputError('no centre controls the line yet. Add: Given "utcs-centre" controls the line');
    return this.controlled;
  }

  /** Restarts the centre, and waits until it has this line's site. */
  async open(reference: string, terminals?: Terminals): Promise<void> {
    const { rig, simulation } = this;
    const { name: device, kind, parameters } = rig.device(reference);
    if (kind !== 'utcs-centre') throw new InputError(`"${device}" is not a utcs-centre.`);
    if (this.controlled) throw new InputError('a centre controls the line already.');
    await rig.faults.powerCycle(device, POWER_CUT);

    const { railway } = rig.line;
    terminals ??= parameters.terminals!.value as Terminals;
    const ms = (name: string): number => rig.parameter(`${device}.${name}`, 'ms');
    const links = { a: rig.link(device).name, b: rig.link(`${device}.network-b`).name };
    const terms: Terms = {
      terminals,
      // A real centre keeps its site from one run to the next, and seeds repeat.
      siteNumber:
        Math.floor(randomOf(railway.line.name, terminals, rig.now(), rig.random())() * 0xfffffffe) + 1,
      marginM: rig.parameter(`${device}.safety-margin`, 'm'),
      toleranceM: rig.parameter(`${device}.path-tolerance`, 'm'),
      longestMs: ms('relay-time') / 10,
      relayMs: ms('relay-time'),
      reactionMs: ms('reaction-time'),
      echoMs: ms('echo-tolerance'),
      startMs: ms('start-time'),
      breach: this.watchInvariants(device),
      poweredMs: () => simulation.poweredMs(links.a),
      isDisturbed: () =>
        rig.now() - railway.now() > terms.relayMs / 2 ||
        simulation.isFaulted(links.a) ||
        simulation.isFaulted(links.b),
      random: randomOf(rig.random()),
      toPort: (network: NetworkName, bytes: Buffer) => this.ports[network]?.(bytes),
    };
    const utcs = rig.line.act(() => new UtcsLine(railway, terms));
    this.controlled = { device, utcs, datagrams: simulation.messages(`${device}.datagrams`) };
    for (const what of ['train', 'points', 'crossing']) rig.line.decidedBy(device, what);
    for (const network of NETWORKS)
      this.ports[network] = simulation.port(links[network], (bytes, sinceMs) =>
        this.hear(network, bytes, sinceMs),
      );
    utcs.onEnrol = (run, onBoard) => {
      this.onBoards.set(run, onBoard);
      const toStopM = (): number | undefined =>
        onBoard.limitM === undefined ? undefined : onBoard.limitM - run.train.runM;
      onBoard.onCab = cabRecorder(railway, run.train, simulation, toStopM);
    };
    await this.loading();
  }

  async loading(): Promise<void> {
    const { rig, utcs } = this;
    const { startMs, relayMs, reactionMs } = utcs.terms;
    const stages: [string, number, () => boolean][] = [
      ['take the site', startMs + TICK_MS + relayMs, () => utcs.traffic.isNamed],
      ['echo traffic control', 2 * (CYCLE_MS + reactionMs), () => utcs.traffic.isLoaded],
    ];
    for (const [what, ms, isSo] of stages) {
      const isDone = await rig.line.until(isSo, `${ms} ms`);
      await rig.require(isDone, `the centre to ${what} within ${ms} ms`, isDone ? 'it did' : 'it did not');
    }
  }

  /** Gives the mark from which the datagrams of that time are in the journal. */
  async listen(during: () => Promise<void>): Promise<MessageMark> {
    const since = this.centre.datagrams.mark();
    this.isListening = true;
    await during();
    this.isListening = false;
    return since;
  }

  /** Sends probes one by one, at seeded moments, until one goes unanswered. Number 0 goes first, with a wrong CRC. */
  probe(network: NetworkName, count: number): Promise<MessageMark> {
    const { rig, simulation } = this;
    return this.listen(async () => {
      this.ports[network]!(flipBit(encode({ name: 'probe', number: 0 }), () => 0, PROBE_CRC_BYTE));
      for (let index = 1; index <= count; index++) {
        // It fills all four bytes.
        const number = Math.floor((index / count) * 0xffffffff);
        await rig.wait(50 * rig.random());
        const fromMs = rig.now();
        this.ports[network]!(encode({ name: 'probe', number }));
        this.centre.datagrams.publish({ network, name: 'probe', number }, fromMs);
        if (!(await simulation.until(() => this.answered === `${network} ${number}`, PROBE_PATIENCE_MS)))
          return;
      }
    });
  }

  replay(terminal: Terminal, periodMs: number, send: () => void): void {
    this.replays.get(terminal)?.cancel();
    this.rig.line.act((railway) => this.replays.set(terminal, every(railway, periodMs, send)));
  }

  /** Takes the place of any before it. */
  spoil(make: (utcs: UtcsLine) => [Spoiler?, Timer?]): void {
    this.spoiling?.cancel();
    [this.utcs.network.spoiler, this.spoiling] = this.rig.line.act(() => make(this.utcs));
  }

  mend(terminal: Terminal): void {
    terminal.mend();
    this.replays.get(terminal)?.cancel();
  }

  /** With its train brought up to now. */
  run(name: string): Run {
    const train = this.rig.line.train(name);
    return this.rig.line.act(() => this.utcs.runOf(train));
  }

  /** It outlasts the train's leaving the line. */
  onBoardOf(name: string): OnBoard {
    return this.onBoards.get(this.run(name))!;
  }

  /** Where a place lies along a train's route. Points are a place too. */
  placeOn(run: Run, text: string): number {
    const { line } = this.rig.line.railway;
    const positions: Position[] = line.points.some(({ name }) => name === text)
      ? line.ways.filter(({ points }) => points?.name === text).map((way) => ({ way, intoM: way.lengthM }))
      : positionsOf(line, text);
    for (const { way, intoM } of positions) {
      const startM = run.route.startOf(way);
      if (startM !== undefined) return startM + intoM;
    }
    throw new InputError(`"${text}" is not on the route of the train "${run.train.name}".`);
  }

  /** `what` is `train`, `points` or `crossing`. */
  terminalOf(what: string, name: string): Terminal {
    const { line } = this.rig.line.railway;
    if (what === 'points') return this.utcs.points[named(what, line.points, name).index]!;
    if (what === 'crossing') return this.utcs.crossings[named(what, line.crossings, name).index]!;
    if (what !== 'train') throw new InputError('a terminal is that of a train, of points or of a crossing.');
    const enrolled = this.utcs.runs.get(this.run(name));
    if (!enrolled) throw new InputError(`the train "${name}" has left the line, and has no terminal now.`);
    return enrolled.terminal;
  }

  /** Whether the centre has gone on saying what this train's path is. */
  isCommanded({ commandedMs = Infinity }: Run): boolean {
    return this.rig.now() - commandedMs <= STALE_MS;
  }

  /** Gives each rule a signal, which keeps the first breach. */
  private watchInvariants(device: string): Breach {
    const { rig, simulation } = this;
    const values = Object.fromEntries(rules.map((rule) => [`${device}.${rule}`, KEPT]));
    for (const name in values) simulation.derive(name, { type: 'text', maxGapMs: STALE_MS });
    rig.always(device, invariants);
    simulation.publish(values);
    every(simulation.timers, CYCLE_MS, () => simulation.publish(values));
    return (rule, seen) => {
      if (values[`${device}.${rule}`] !== KEPT) return;
      values[`${device}.${rule}`] = seen;
      simulation.publish(values);
    };
  }

  private hear(network: NetworkName, bytes: Buffer, sinceMs: number): void {
    const datagram = this.isListening && decode(bytes);
    if (datagram) {
      const { name, id, number } = datagram as { name: string; id?: number; number?: number };
      if (name === 'probe-answer') this.answered = `${network} ${number}`;
      if (name !== 'probe') this.centre.datagrams.publish({ network, name, id, number }, sinceMs);
    }
    this.rig.line.react(() => this.utcs.fromPort(network, bytes));
  }
}
