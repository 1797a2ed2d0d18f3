import { InputError, randomOf, type Rig } from 'safeside';
import { named, positionsOf, type Position } from 'safeside/line';
import { cabRecorder } from '../../supervision/cab.js';
import type { NetworkName, Terminals } from '../datagrams.js';
import type { Run } from '../run.js';
import type { OnBoard } from '../terminals/on-board.js';
import type { Terminal } from '../terminals/terminal.js';
import { UtcsLine } from '../utcs-line.js';

const POWER_CUT = '200 ms';
const WAKING = '5 s';
const scenes = new WeakMap<Rig, UtcsScene>();

/** A scenario's line, once a centre controls it. */
export class UtcsScene {
  readonly utcs: UtcsLine;
  /** Hears every datagram from the centre, for a step that times one. */
  onDatagram: (network: NetworkName, bytes: Buffer, sinceMs: number) => void = () => {};
  readonly ports: Partial<Record<NetworkName, (bytes: Buffer) => void>> = {};
  private readonly onBoards = new WeakMap<Run, OnBoard>();

  private constructor(
    private readonly rig: Rig,
    readonly device: string,
    terminals: Terminals,
  ) {
    const { backstage, line } = rig;
    const terms = {
      terminals,
      // A real centre keeps its site from one run to the next, and seeds repeat.
      siteNumber:
        Math.floor(randomOf(line.railway.line.name, terminals, rig.now(), rig.random())() * 0xfffffffe) + 1,
      marginM: rig.parameter(`${device}.safety-margin`, 'm'),
      longestMs: rig.parameter(`${device}.relay-time`, 'ms') / 10,
      random: randomOf(rig.random()),
      toPort: (network: NetworkName, bytes: Buffer) => this.ports[network]?.(bytes),
    };
    this.utcs = line.act((railway) => new UtcsLine(railway, terms));
    for (const what of ['train', 'points', 'crossing']) line.decidedBy(backstage.device(device).name, what);
    for (const [network, name] of [
      ['a', device],
      ['b', `${device}.network-b`],
    ] as const) {
      const link = backstage.link(name);
      this.ports[network] = backstage.backdrop?.tap(link, (bytes, sinceMs) => {
        this.onDatagram(network, bytes, sinceMs);
        line.react(() => this.utcs.fromPort(network, bytes));
      });
    }
    this.utcs.onEnrol = (run, onBoard) => {
      this.onBoards.set(run, onBoard);
      const { journal } = backstage;
      const toStopM = (): number | undefined =>
        onBoard.limitM === undefined ? undefined : onBoard.limitM - run.train.runM;
      if (journal) onBoard.onCab = cabRecorder(line.railway, run.train, journal, toStopM);
    };
  }

  static of(rig: Rig): UtcsScene {
    const scene = scenes.get(rig);
    if (!scene)
      throw new InputError('no centre controls the line yet. Add: Given "utcs-centre" controls the line');
    return scene;
  }

  /** Restarts the centre, and waits until it has this line's site. */
  static async open(rig: Rig, device: string, terminals?: Terminals): Promise<void> {
    const { name, kind, parameters } = rig.backstage.device(device);
    if (kind !== 'utcs-centre') throw new InputError(`"${name}" is not a utcs-centre.`);
    if (scenes.has(rig)) throw new InputError('a centre controls the line already.');
    await rig.faults.powerCycle(device, POWER_CUT);
    const scene = new UtcsScene(rig, device, terminals ?? (parameters.terminals!.value as Terminals));
    scenes.set(rig, scene);
    const isLoaded = await rig.line.until(() => scene.utcs.traffic.isLoaded, WAKING);
    await rig.backstage.expect(
      isLoaded,
      `the centre to take the site within ${WAKING}`,
      isLoaded ? 'it did' : 'it did not',
      'wait',
    );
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
}
