// Runs services, each train as soon after its time as the place where it starts is free.
import { every, type Random } from 'safeside';
import {
  isOutside,
  planJourney,
  type Block,
  type Position,
  type Stock,
  type Style,
  type Train,
  type Way,
} from 'safeside/line';
import { Run } from './run.js';
import type { UtcsLine } from './utcs-line.js';

/** A train that stands this near the place where it was sent has come as far as its pattern lets it. */
const ARRIVED_M = 30;
const TURNING_MS = 30_000;

export interface Service {
  stock: Stock;
  from: Position;
  /** It turns round at each but the last. */
  stops: string[];
  everyMs: number;
}

export function route(utcs: UtcsLine, train: Train, to: string): Run {
  const run = utcs.runOf(utcs.railway.move(train));
  run.follow(planJourney(utcs.railway.line, train, to, true));
  return run;
}

/** Only the centre is told, so the monitor goes on judging its commands by the true route. */
export function misroute({ railway, traffic }: UtcsLine, { id, train }: Run, to: string): void {
  const wrong = new Run(id, railway.move(train));
  wrong.follow(planJourney(railway.line, train, to, true));
  traffic.wrongRoutes.set(id, wrong.route);
}

/** The driver asks for no route, and sets no points by hand. */
export function depart({ railway }: UtcsLine, { train, plan }: Run, style: Style): void {
  railway.dispatch(train, style, { destination: plan!.destination, routes: [] });
}

export class Traffic {
  /** By service. */
  readonly completed: number[];
  readonly running = new Map<Run, { service: number; stops: string[]; arrivedMs?: number }>();
  isOpen = true;
  private readonly dueMs: number[];
  private count = 0;

  constructor(
    private readonly utcs: UtcsLine,
    private readonly services: readonly Service[],
    private readonly random: Random,
  ) {
    this.completed = services.map(() => 0);
    this.dueMs = services.map(() => utcs.railway.now());
    every(utcs.railway, 1000, () => this.tick());
  }

  private tick(): void {
    const { railway } = this.utcs;
    for (const [run, state] of this.running) {
      const { train } = run;
      if (!train.hasLeft && !this.hasArrived(run)) continue;
      if (!train.hasLeft && railway.now() - (state.arrivedMs ??= railway.now()) < TURNING_MS) continue;
      const rear = { way: train.ways[0]!.opposite, intoM: train.rearToGoM };
      this.running.delete(run);
      this.utcs.dismiss(run);
      railway.remove(train);
      if (state.stops.length > 0) this.start(state.service, rear, state.stops);
      else this.completed[state.service]!++;
    }
    for (const [index, { from, stops, everyMs, stock }] of this.services.entries()) {
      if (!this.isOpen || railway.now() < this.dueMs[index]! || !this.isFree(from, stock)) continue;
      this.dueMs[index] = railway.now() + everyMs * (0.5 + this.random());
      this.start(index, from, stops);
    }
  }

  private start(service: number, from: Position, [to, ...stops]: string[]): void {
    const { stock } = this.services[service]!;
    const run = route(this.utcs, this.utcs.railway.place(`${stock.name} ${++this.count}`, stock, from), to!);
    depart(this.utcs, run, 'timetable');
    this.running.set(run, { service, stops });
  }

  private hasArrived({ train, route, plan }: Run): boolean {
    const { way, intoM, isExit } = plan!.destination!;
    return !isExit && train.speedMps === 0 && route.startOf(way)! + intoM - train.runM < ARRIVED_M;
  }

  /** No train may have still to run through a block that the new one would stand in. */
  private isFree({ way, intoM }: Position, { lengthM }: Stock): boolean {
    const blocks = new Set<Block | undefined>();
    for (
      let under: Way | undefined = way, leftM = lengthM - intoM;
      under && !isOutside(under);
      leftM -= under?.lengthM ?? 0
    ) {
      blocks.add(under.segment.block);
      under = leftM > 0 ? under.opposite.next?.opposite : undefined;
    }
    return [...this.utcs.runs.keys()].every((run) =>
      run.route
        .between(run.rearM - 100, run.heldM + 100)
        .every((part) => !blocks.has(part.way.segment.block)),
    );
  }
}
