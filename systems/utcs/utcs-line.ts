// A railway under UTCS: the network and terminal layers, and traffic control, around a centre.
import { every, InputError, type Random } from 'safeside';
import type { Heading, Railway, Train, Way } from 'safeside/line';
import {
  decode,
  MOST_TRAINS,
  WAYS_PER_PART,
  type NetworkName,
  type SitePart,
  type Stamped,
  type Terminals,
} from './datagrams.js';
import { CentreMonitor, type MonitorTerms } from './monitors/centre-monitor.js';
import { Network } from './network.js';
import { Run } from './run.js';
import { crossingIdOf, siteOf } from './site.js';
import { CrossingTerminal, PointsTerminal } from './terminals/field.js';
import { OnBoard } from './terminals/on-board.js';
import type { Terminal } from './terminals/terminal.js';
import { TrafficControl } from './terminals/traffic-control.js';
import { AtcTerminal, RadioTerminal } from './terminals/trains.js';

export const TICK_MS = 100;
/** Train numbers differ only in their high byte, and use all of it. */
const TRAIN_NUMBERS = Array.from({ length: 255 }, (_, index) => 1 + 0x100 * ((67 * index) % 255));
/** A train's number is given to another once nothing that it sent can still be on its way. */
const RESTING_MS = 70_000;
/** Sites that steps send are cut into this many parts, unless they need more. */
const PARTS = 3;

export interface Terms extends MonitorTerms {
  terminals: Terminals;
  /** Differs from that of any site which the centre may still have. */
  siteNumber: number;
  /** The dedicated network's bound. */
  longestMs: number;
  random: Random;
  /** When the centre last got its power back, or Infinity while it has none. */
  poweredMs: () => number;
  /** A link has a fault, or the rig is late. */
  isDisturbed: () => boolean;
  toPort: (network: NetworkName, bytes: Buffer) => void;
}

/** For a centre that is not under test, to which only the path monitor then applies. */
export const NO_INVARIANTS = {
  toleranceM: 0,
  reactionMs: 0,
  relayMs: 0,
  echoMs: 0,
  startMs: 0,
  breach: (): void => {},
  poweredMs: (): number => 0,
  isDisturbed: (): boolean => true,
};

interface Equipment {
  onBoard: OnBoard;
  terminal: Terminal;
}

export class UtcsLine {
  readonly network: Network;
  readonly traffic: TrafficControl;
  readonly points: PointsTerminal[];
  /** By crossing. Those of one road share a terminal. */
  readonly crossings: CrossingTerminal[] = [];
  readonly runs = new Map<Run, Equipment>();
  onEnrol: (run: Run, onBoard: OnBoard) => void = () => {};
  readonly atc: AtcTerminal | undefined;
  readonly monitor: CentreMonitor;
  private poweredMs: number;
  private ticks = 0;
  private readonly enrolled = new WeakMap<Train, Run>();
  private readonly numbered = new Map<number, Run>();
  /** From when each train number may be given again. */
  private readonly freeMs = new Map<number, number>();

  constructor(
    readonly railway: Railway,
    readonly terms: Terms,
  ) {
    const { line } = railway;
    const network = (this.network = new Network(railway, terms.random, terms.longestMs, (name, bytes) =>
      this.toPort(name, bytes),
    ));
    this.poweredMs = terms.poweredMs();
    railway.wayside.retireSignals();
    this.monitor = new CentreMonitor(railway, this.numbered, terms);
    this.traffic = new TrafficControl(
      railway,
      network,
      siteOf(line, terms.terminals, terms.siteNumber),
      this.runs,
    );
    this.atc = terms.terminals === 'digital-atc' ? new AtcTerminal(railway, network) : undefined;
    this.points = line.points.map((points) => new PointsTerminal(railway, network, points));
    const roads = Map.groupBy(line.crossings, (crossing) => crossingIdOf(line, crossing));
    for (const road of roads.values()) {
      const headingOf = (id: number): Heading =>
        this.numbered.get(id)?.route.ways.find((way: Way) => road.includes(way.crossing!))?.heading ?? 'up';
      const terminal = new CrossingTerminal(railway, network, road, headingOf);
      for (const { index } of road) this.crossings[index] = terminal;
    }
    every(railway, TICK_MS, () => this.tick());
  }

  /** Every train on the line is under UTCS from when it is first seen. */
  runOf(train: Train): Run {
    const known = this.enrolled.get(train);
    if (known) return known;
    if (this.runs.size >= MOST_TRAINS)
      throw new InputError(`a centre can have at most ${MOST_TRAINS} trains.`);
    const isFree = (id: number): boolean =>
      this.railway.now() >= (this.freeMs.get(id) ?? -Infinity) && !this.monitor.mayKnow(id);
    const run = new Run(
      TRAIN_NUMBERS.find(isFree) ?? TRAIN_NUMBERS.find((id) => !this.numbered.has(id))!,
      this.railway.move(train),
    );
    this.monitor.forget(run.id);
    this.numbered.set(run.id, run);
    this.freeMs.set(run.id, Infinity);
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
    this.numbered.delete(run.id);
    this.freeMs.set(run.id, this.railway.now() + RESTING_MS);
  }

  /** The line as a site of another number, which is so far from that of the present one. */
  siteAfter(count: number): SitePart[] {
    const { line } = this.railway;
    const perPart = Math.min(WAYS_PER_PART, Math.ceil(line.ways.length / PARTS));
    return siteOf(
      line,
      this.terms.terminals,
      ((this.traffic.site[0]!.number + count - 1) % 0xffffffff) + 1,
      perPart,
    );
  }

  /** Its parts go last first. */
  loadNewSite(): void {
    // A centre that compares only the low half of the number would take it for the same.
    this.traffic.load(this.siteAfter(0x10000).toReversed());
    this.restart();
  }

  /** A datagram has left the centre. */
  fromPort(network: NetworkName, bytes: Buffer): void {
    const [datagram, { monitor, traffic }] = [decode(bytes), this];
    this.noteConditions();
    if (datagram?.name === 'probe-answer') return;
    if (!datagram || !('sent' in datagram))
      return void (
        monitor.inbox.isReliable && this.terms.breach('form', `${bytes.toString('hex')} was sent`)
      );
    traffic.isNamed ||= datagram.name === 'status' && datagram.site === traffic.site[0]!.number;
    // Until it has our site, the centre speaks of another line.
    if (!traffic.isLoaded && datagram.name !== 'status') return;
    monitor.inbox.noteSent(datagram, traffic.isLoaded);
    if (traffic.isLoaded) monitor.fromCentre(network, datagram, bytes, traffic.site[0]!.number);
    const terminal = this.addresseeOf(datagram);
    if (terminal) this.network.fromCentre(network, terminal, datagram);
  }

  private toPort(network: NetworkName, bytes: Buffer): void {
    this.terms.toPort(network, bytes);
    const datagram = decode(bytes);
    if (datagram && 'sent' in datagram) this.monitor.toCentre(datagram);
  }

  private noteConditions(): void {
    if (this.terms.isDisturbed()) this.monitor.inbox.disturbedMs = this.railway.now();
    const poweredMs = this.terms.poweredMs();
    if (poweredMs === Infinity || poweredMs !== this.poweredMs) this.restart();
    this.poweredMs = poweredMs;
  }

  /** The centre then knows of a path only what its train reports. With track circuits, the train must first drop it. */
  private restart(): void {
    this.monitor.restart();
    for (const [run, { onBoard }] of this.runs)
      run.heldM = Math.max(run.train.runM, this.atc ? -Infinity : onBoard.holdsM);
  }

  private addresseeOf({ name, id }: Stamped): Terminal | undefined {
    if (name === 'command') return this.runs.get(this.numbered.get(id)!)?.terminal;
    if (name === 'points-call') return this.points[id - 1];
    if (name === 'crossing-call') return this.crossings[id - 1];
    return name === 'status' ? this.traffic : name === 'occupancy-answer' ? this.atc : undefined;
  }

  private tick(): void {
    const { line, wayside, trains } = this.railway;
    this.noteConditions();
    for (const train of trains.values()) this.runOf(train);
    for (const [run, { onBoard, terminal }] of this.runs) {
      if (run.train.hasLeft) this.dismiss(run);
      else onBoard.supervise();
      run.heldM = Math.max(run.heldM, run.train.runM);
      if (terminal !== this.atc) terminal.tick();
    }
    for (const points of line.points)
      this.monitor.paths.note(points, wayside.points[points.index]!.detected ?? 'neither');
    for (const [index, { allows, trains }] of this.crossings.entries())
      for (const id of allows ? trains : []) this.monitor.paths.note(line.crossings[index]!, id);
    for (const terminal of [this.traffic, this.atc, ...this.points, ...this.crossings]) terminal?.tick();
    // Each datagram is judged as it comes, so a deadline needs no finer look than this.
    if (this.traffic.isLoaded && this.ticks++ % 3 === 0) this.monitor.tick();
  }
}
