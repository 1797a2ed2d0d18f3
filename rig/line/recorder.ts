// Journals what happens on a line.
import { toMicrosecond } from '../core/time/clock.js';
import type { LineEntry } from '../core/journal/line-events.js';
import type { Simulation } from '../core/scenario/simulation.js';
import { drawingOf, senseOf, spansOf } from './drawing.js';
import type { Track } from './model/line.js';
import type { Railway, RailwayListener } from './running/railway.js';
import type { Train } from './running/train.js';

/** A train is recorded when its acceleration has changed by this much, or after this long. */
const CHANGE_MPS2 = 0.1;
const LONGEST_MS = 5000;

const round = (value: number): number => Math.round(value * 1000) / 1000;

/** Puts what the charts need into a journal. `finish` records where every train has got to. */
export function recorder(
  railway: Railway,
  journal: Pick<Simulation, 'record'>,
): RailwayListener & { finish(): void } {
  const { wayside } = railway;
  const record = (entry: LineEntry): void => journal.record(entry, toMicrosecond(railway.now()));
  const note = (
    element: 'block' | 'signal' | 'points' | 'crossing' | 'route',
    name: string,
    state: string,
  ): void => record({ type: 'wayside', element, name, state });
  const latest = new WeakMap<
    Train,
    {
      atMs: number;
      isStill: boolean;
      mps2: number;
      limitMps: number;
      target?: object;
      track: Track;
    } & Record<'chainageM' | 'runM' | 'sense', number>
  >();
  const sample = (train: Train): void => {
    const { name, mps2, limitMps } = train;
    const { track } = train.way.segment;
    const target = train.braking ? undefined : train.driver?.target;
    const isNew = target && target !== latest.get(train)?.target;
    latest.set(train, {
      atMs: railway.now(),
      isStill: train.speedMps === 0 && mps2 === 0,
      mps2,
      limitMps,
      target,
      track,
      ...{ chainageM: train.chainageM, runM: train.runM, sense: senseOf(train.way) },
    });
    record({
      type: 'train',
      name,
      runM: round(train.runM),
      chainageM: round(train.chainageM),
      track: railway.line.tracks.indexOf(track),
      sense: senseOf(train.way),
      hasLeft: train.hasLeft || undefined,
      speedMps: round(train.speedMps),
      mps2: round(mps2),
      limitMps: round(limitMps),
      target: isNew
        ? { runM: round(target.runM), speedMps: round(target.speedMps), mps2: round(target.mps2) }
        : undefined,
    });
  };
  record({ type: 'line', drawing: drawingOf(railway.line) });

  const listener: RailwayListener & { finish(): void } = {
    train(train) {
      const last = latest.get(train);
      const isAlike =
        last &&
        Math.abs(last.mps2 - train.mps2) < CHANGE_MPS2 &&
        (last.mps2 === 0) === (train.mps2 === 0) &&
        !(last.isStill && train.speedMps > 0) &&
        last.limitMps === train.limitMps &&
        last.track === train.way.segment.track &&
        // Where a loop closes or a train turns back, its chainage cannot be worked out from the last sample.
        Math.abs(train.chainageM - last.chainageM - last.sense * (train.runM - last.runM)) < 1 &&
        last.sense === senseOf(train.way);
      if (!isAlike || train.hasLeft || railway.now() - last.atMs >= LONGEST_MS) sample(train);
    },
    block: ({ index, name }) => note('block', name, wayside.blocks[index]!.showsClear ? 'clear' : 'occupied'),
    signal: ({ index, name }) => note('signal', name, wayside.signals[index]!.shown),
    points: ({ index, name }) =>
      note(
        'points',
        name,
        `lie ${wayside.points[index]!.truth ?? 'open'}, detected ${wayside.points[index]!.detected ?? 'neither'}`,
      ),
    crossing: ({ index, name }) =>
      note(
        'crossing',
        name,
        `${wayside.crossings[index]!.isDown ? 'down' : 'not down'}, passing ${wayside.crossings[index]!.allowsPassing ? 'allowed' : 'not allowed'}`,
      ),
    route: ({ name }, state) => note('route', name, state),
    released({ name, ways, blocks }, count) {
      const locked = ways.filter(({ segment }) => !blocks.slice(0, count).includes(segment.block!));
      const held = spansOf(
        railway.line,
        locked.map((way) => ({ way })),
      );
      record({ type: 'wayside', element: 'route', name, state: 'entered', held });
    },
    finish() {
      for (const train of railway.trains.values()) if (!train.hasLeft) sample(railway.move(train));
    },
  };
  // Blocks begin clear and signals at stop, unless this says otherwise.
  const { signals, points, crossings } = railway.line;
  for (const signal of signals) if (wayside.signals[signal.index]!.shown !== 'stop') listener.signal!(signal);
  for (const one of points) listener.points!(one);
  for (const crossing of crossings) listener.crossing!(crossing);
  return listener;
}
