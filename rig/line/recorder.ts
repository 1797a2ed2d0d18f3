import { toMicrosecond } from '../core/clock.js';
import type { Journal } from '../core/journal.js';
import type { LineEntry } from '../core/line-events.js';
import { drawingOf } from './drawing.js';
import type { Railway, RailwayListener } from './running/railway.js';
import type { Train } from './running/train.js';

/** A train is recorded when its acceleration has changed by this much, or after this long. */
const CHANGE_MPS2 = 0.1;
const LONGEST_MS = 5000;

const round = (value: number): number => Math.round(value * 1000) / 1000;

/** Puts what the charts need into a journal. `finish` records where every train has got to. */
export function recorder(railway: Railway, journal: Journal): RailwayListener & { finish(): void } {
  const { wayside } = railway;
  const record = (entry: LineEntry): void => journal.record(entry, toMicrosecond(railway.now()));
  const note = (
    element: 'block' | 'signal' | 'points' | 'crossing' | 'route',
    name: string,
    state: string,
  ): void => record({ type: 'wayside', element, name, state });
  const latest = new WeakMap<
    Train,
    { atMs: number; isStill: boolean; mps2: number; limitMps: number; target?: object }
  >();
  const sample = (train: Train): void => {
    const { name, mps2, limitMps } = train;
    const target = train.braking ? undefined : train.driver?.target;
    const isNew = target && target !== latest.get(train)?.target;
    latest.set(train, {
      atMs: railway.now(),
      isStill: train.speedMps === 0 && mps2 === 0,
      mps2,
      limitMps,
      target,
    });
    record({
      type: 'train',
      name,
      runM: round(train.runM),
      chainageM: round(train.chainageM),
      speedMps: round(train.speedMps),
      mps2: round(mps2),
      limitMps: round(limitMps),
      target: isNew
        ? { runM: round(target.runM), speedMps: round(target.speedMps), mps2: round(target.mps2) }
        : undefined,
    });
  };
  record({ type: 'line', drawing: drawingOf(railway.line) });

  return {
    train(train) {
      const last = latest.get(train);
      const isAlike =
        last &&
        Math.abs(last.mps2 - train.mps2) < CHANGE_MPS2 &&
        (last.mps2 === 0) === (train.mps2 === 0) &&
        !(last.isStill && train.speedMps > 0) &&
        last.limitMps === train.limitMps;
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
    finish() {
      for (const train of railway.trains.values()) if (!train.hasLeft) sample(railway.move(train));
    },
  };
}
