// The two ways by which a train is detected, and gets its run commands.
import { chainageOf, isOutside, type Railway } from 'safeside/line';
import { packBits } from 'safeside/protocols';
import { MESSAGE_MS } from '../../digital-atc/layouts.js';
import { CYCLE_MS, NO_WAY, type Contents, type Stamped } from '../datagrams.js';
import type { Network } from '../network.js';
import type { Run } from '../run.js';
import { numberOf, toMm } from '../site.js';
import type { OnBoard } from './on-board.js';
import { Terminal } from './terminal.js';

/** A cellphone has coverage this far from a platform's end. */
const COVERAGE_M = 500;
/** The rails carry a command for this long, and a train bears their silence for the second. */
const [FED_MS, BORNE_MS] = [3000, 2000];

/** On a train. It reports the train's own position. */
export class RadioTerminal extends Terminal {
  private reportedMs = -Infinity;

  constructor(
    railway: Railway,
    network: Network,
    private readonly run: Run,
    private readonly onBoard: OnBoard,
    isCellphone: boolean,
  ) {
    super(railway, network, run.id);
    const stopsM = railway.line.stations.flatMap(({ stops }) => stops.map((way) => chainageOf(way)));
    if (isCellphone)
      this.hasCoverage = () => stopsM.some((stopM) => Math.abs(stopM - run.train.chainageM) <= COVERAGE_M);
  }

  tick(): void {
    const { id, train } = this.run;
    if (this.timers.now() - this.reportedMs < CYCLE_MS - 1) return;
    this.reportedMs = this.timers.now();
    this.centre.say('position', id, {
      way: numberOf(train.way),
      front: toMm(train.intoM),
      holds: toMm(this.onBoard.holdsM - train.runM - 0.001),
      speed: Math.ceil(100 * train.speedMps),
      power: Math.min(0xffff, Math.ceil(1000 * train.stock.effortMps2(train.speedMps))),
    });
  }

  protected obey(datagram: Stamped): void {
    if (datagram.name === 'command') this.onBoard.obey(datagram);
  }
}

/** On the ground. It reports the track circuits, and feeds each command to the rails under its train. */
export class AtcTerminal extends Terminal {
  /** The indexes of blocks that it reports clear, whatever is in them. */
  readonly unshunted = new Set<number>();
  private readonly fed = new Map<number, { command: Contents['command']; atMs: number }>();
  private readonly trains = new Map<Run, { onBoard: OnBoard; heardMs: number }>();
  private fedMs = 0;

  constructor(
    private readonly railway: Railway,
    network: Network,
  ) {
    super(railway, network, 3);
  }

  add(run: Run, onBoard: OnBoard): void {
    this.trains.set(run, { onBoard, heardMs: -Infinity });
  }

  remove(run: Run): void {
    this.trains.delete(run);
    this.fed.delete(run.id);
    this.centre.forget(run.id);
  }

  tick(): void {
    const [{ blocks }, nowMs] = [this.railway.wayside, this.timers.now()];
    this.centre.say('occupancy', 0, {
      clear: packBits(
        blocks.map(({ showsClear }, index) => showsClear || this.unshunted.has(index)),
      ).toString('hex'),
    });
    if (nowMs < this.fedMs + MESSAGE_MS) return;
    this.fedMs = Math.max(this.fedMs + MESSAGE_MS, nowMs - MESSAGE_MS);
    for (const [{ id, train }, state] of this.trains) {
      const fed = this.fed.get(id);
      const isDead = !isOutside(train.way) && blocks[train.way.segment.block!.index]!.isFailed;
      if (fed && nowMs - fed.atMs <= FED_MS && !isDead) {
        state.heardMs = nowMs;
        state.onBoard.obey(fed.command);
      } else if (nowMs - state.heardMs > BORNE_MS) state.onBoard.losePath();
    }
  }

  override mend(): void {
    super.mend();
    this.unshunted.clear();
  }

  protected obey(datagram: Stamped): void {
    if (datagram.name !== 'command') return;
    if (datagram.way === NO_WAY) this.fed.delete(datagram.id);
    else this.fed.set(datagram.id, { command: datagram, atMs: this.timers.now() });
  }
}
