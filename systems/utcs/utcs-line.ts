// A railway under UTCS: the network and terminal layers, and traffic control, around a centre.
import { every, InputError, type Random } from 'safeside';
import type { Heading, Railway, Train, Way } from 'safeside/line';
import { decode, MOST_TRAINS, type NetworkName, type Stamped, type Terminals } from './datagrams.js';
import { Network } from './network.js';
import { PathMonitor } from './path-monitor.js';
import { Run } from './run.js';
import { siteOf } from './site.js';
import { CrossingTerminal, PointsTerminal } from './terminals/field.js';
import { OnBoard } from './terminals/on-board.js';
import type { Terminal } from './terminals/terminal.js';
import { TrafficControl } from './terminals/traffic-control.js';
import { AtcTerminal, RadioTerminal } from './terminals/trains.js';

const TICK_MS = 100;

export interface Terms {
  terminals: Terminals;
  /** Differs from that of any site which the centre may still have. */
  siteNumber: number;
  marginM: number;
  /** The dedicated network's bound. */
  longestMs: number;
  random: Random;
  toPort: (network: NetworkName, bytes: Buffer) => void;
}

interface Equipment {
  onBoard: OnBoard;
  terminal: Terminal;
}

export class UtcsLine {
  readonly network: Network;
  readonly traffic: TrafficControl;
  readonly points: PointsTerminal[];
  readonly crossings: CrossingTerminal[];
  readonly runs = new Map<Run, Equipment>();
  onEnrol: (run: Run, onBoard: OnBoard) => void = () => {};
  readonly atc: AtcTerminal | undefined;
  /** The most by which a stamp of the centre's has been lower than one before it. */
  setbackMs = 0;
  private readonly monitor: PathMonitor;
  private readonly enrolled = new WeakMap<Train, Run>();
  /** The latest of each kind of datagram, so that a copy is not judged against what has followed it. */
  private readonly judged = new Map<string, { sent: number; bytes: Buffer }>();
  private count = 0;

  constructor(
    readonly railway: Railway,
    readonly terms: Terms,
  ) {
    const { line } = railway;
    const network = (this.network = new Network(railway, terms.random, terms.longestMs, terms.toPort));
    railway.wayside.retireSignals();
    this.monitor = new PathMonitor(railway, () => [...this.runs.keys()], terms.marginM);
    this.traffic = new TrafficControl(
      railway,
      network,
      siteOf(line, terms.terminals, terms.siteNumber),
      this.runs,
    );
    this.atc = terms.terminals === 'digital-atc' ? new AtcTerminal(railway, network) : undefined;
    this.points = line.points.map((points) => new PointsTerminal(railway, network, points));
    this.crossings = line.crossings.map((crossing) => {
      const headingOf = (id: number): Heading =>
        this.byId(id)?.route.ways.find((way: Way) => way.crossing === crossing)?.heading ?? 'up';
      return new CrossingTerminal(railway, network, crossing, headingOf);
    });
    every(railway, TICK_MS, () => this.tick());
  }

  /** Every train on the line is under UTCS from when it is first seen. */
  runOf(train: Train): Run {
    const known = this.enrolled.get(train);
    if (known) return known;
    if (this.runs.size >= MOST_TRAINS)
      throw new InputError(`a centre can have at most ${MOST_TRAINS} trains.`);
    const run = new Run((this.count++ % 0xffff) + 1, this.railway.move(train));
    const onBoard = new OnBoard(this.railway, run);
    const terminal =
      this.atc ??
      new RadioTerminal(this.railway, this.network, run, onBoard, this.terms.terminals === 'cellphone');
    this.atc?.add(run, onBoard);
    this.runs.set(run, { onBoard, terminal });
    this.enrolled.set(train, run);
    this.onEnrol(run, onBoard);
    return run;
  }

  /** Takes a train off the roster. */
  dismiss(run: Run): void {
    this.runs.delete(run);
    this.traffic.remove(run);
    this.atc?.remove(run);
    this.judged.delete(`command ${run.id}`);
  }

  /** A datagram has left the centre. */
  fromPort(network: NetworkName, bytes: Buffer): void {
    const datagram = decode(bytes);
    // Until it has our site, the centre speaks of another line.
    if (!datagram || !('sent' in datagram) || (!this.traffic.isLoaded && datagram.name !== 'status')) return;
    const terminal = this.addresseeOf(datagram);
    if (!terminal) return;
    this.judge(datagram, bytes);
    this.network.fromCentre(network, terminal, datagram);
  }

  private byId(id: number): Run | undefined {
    return [...this.runs.keys()].find((run) => run.id === id);
  }

  private addresseeOf({ name, id }: Stamped): Terminal | undefined {
    if (name === 'command') return this.runs.get(this.byId(id)!)?.terminal;
    if (name === 'points-call') return this.points[id - 1];
    if (name === 'crossing-call') return this.crossings[id - 1];
    return name === 'status' ? this.traffic : name === 'occupancy-answer' ? this.atc : undefined;
  }

  private judge(datagram: Stamped, bytes: Buffer): void {
    const { name, id, sent } = datagram;
    const last = this.judged.get(`${name} ${id}`);
    this.setbackMs = Math.max(this.setbackMs, (last?.sent ?? 0) - sent);
    // Of two that differ under one stamp, a terminal could take either.
    if (last && (sent < last.sent || bytes.equals(last.bytes))) return;
    this.judged.set(`${name} ${id}`, { sent, bytes });
    if (name === 'command') this.byId(id)!.commandedMs = this.railway.now();
    if (name === 'command') this.monitor.judgeCommand(this.byId(id)!, datagram);
    else if (name === 'points-call') this.monitor.judgePointsCall(id, datagram);
    else if (name === 'crossing-call') this.monitor.judgeCrossingCall(id, datagram);
  }

  private tick(): void {
    const { line, wayside, trains } = this.railway;
    for (const train of trains.values()) this.runOf(train);
    for (const [run, { onBoard, terminal }] of this.runs) {
      if (run.train.hasLeft) this.dismiss(run);
      else onBoard.supervise();
      if (terminal !== this.atc) terminal.tick();
    }
    for (const points of line.points)
      this.monitor.note(points, wayside.points[points.index]!.detected ?? 'neither');
    for (const [index, { allows, trains }] of this.crossings.entries())
      for (const id of allows ? trains : []) this.monitor.note(line.crossings[index]!, id);
    for (const terminal of [this.traffic, this.atc, ...this.points, ...this.crossings]) terminal?.tick();
  }
}
