// Turns a train's samples into the points of a chart.
import type { TrainSample } from '../../rig/core/journal/line-events.js';
import type { Scale } from './svg.js';

/** Points to each stretch of constant acceleration. */
const PIECES = 6;

export type Sample = TrainSample & { t: number };

export interface Point {
  s: number;
  runM: number;
  chainageM: number;
  kmh: number;
  limitKmh: number;
  /** The chainage jumps here, as where a loop closes. */
  isJump?: boolean;
}

/** A train's course, in enough points to draw it with straight lines. */
export function pointsOf(samples: Sample[], startMs: number): Point[] {
  return samples.flatMap((sample, index) => {
    const next = samples[index + 1] ?? sample;
    const [seconds, runM, alongM] = [
      (next.t - sample.t) / 1000,
      next.runM - sample.runM,
      next.chainageM - sample.chainageM,
    ];
    const pieces = samples.length < 300 && Math.abs(next.speedMps - sample.speedMps) > 2 ? PIECES : 1;
    const before = samples[index - 1];
    return Array.from({ length: pieces }, (_, piece) => {
      const speedMps = sample.speedMps + ((next.speedMps - sample.speedMps) * piece) / pieces;
      const share =
        piece === 0
          ? 0
          : ((piece / pieces) * (sample.speedMps + speedMps)) / (sample.speedMps + next.speedMps);
      const isJump =
        piece === 0 &&
        before &&
        Math.abs(sample.chainageM - before.chainageM) > 2 * (sample.runM - before.runM) + 100;
      const chainageM = sample.chainageM + share * (Math.abs(alongM) > 2 * runM + 100 ? 0 : alongM);
      return {
        s: (sample.t - startMs) / 1000 + (seconds * piece) / pieces,
        runM: sample.runM + share * runM,
        chainageM,
        kmh: 3.6 * speedMps,
        limitKmh: 3.6 * sample.limitMps,
        isJump,
      };
    });
  });
}

export function limitSteps(points: Point[], x: Scale, y: Scale): [number, number][] {
  return points.flatMap(({ runM, limitKmh }, index): [number, number][] => [
    [x(runM), y(points[index - 1]?.limitKmh ?? limitKmh)],
    [x(runM), y(limitKmh)],
  ]);
}
