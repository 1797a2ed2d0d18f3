// Processing units at the slow and the fast end of each allowance of docs/interfaces/tis.md.
import { after } from 'safeside';
import { SubsystemLine } from '../../../dist/systems/tis/unit/subsystem-line.js';
import { add } from './add.mjs';

/** The reference unit with these fields and figures. */
const unit =
  ({ bootMs, periodMs, hungMs, mostMisses, serviceMs, ring }) =>
  (Reference) =>
    class extends Reference {
      bootMs = bootMs;

      constructor(context) {
        super(context);
        const Line = class extends SubsystemLine {
          mostMisses = mostMisses;
        };
        const boards = Object.entries(this.parts)
          .filter(([name]) => name.endsWith('Board'))
          .map(([name, Board]) => [
            name,
            class extends Board {
              periodMs = periodMs;
              hungMs = hungMs;
              Line = Line;
            },
          ]);
        this.parts = { ...this.parts, ...Object.fromEntries(boards) };
      }

      figures(cars) {
        return { ...super.figures(cars), ...ring(super.figures(cars)) };
      }

      serve(request) {
        after(this.timers, serviceMs, () => super.serve(request));
      }
    };

const ends = {
  slow: unit({
    bootMs: 1450,
    periodMs: 104,
    hungMs: 500,
    mostMisses: 5,
    serviceMs: 90,
    ring: ({ holdMs, takeoverMs, cycleMs }) => ({
      holdMs: 1.25 * holdMs,
      takeoverMs: takeoverMs + 40,
      cycleMs: cycleMs + 10,
      processingMs: 2.5,
      copyMs: 260,
    }),
  }),
  fast: unit({
    bootMs: 0,
    periodMs: 96,
    hungMs: 120,
    mostMisses: 3,
    serviceMs: 0,
    ring: ({ holdMs, takeoverMs, cycleMs }) => ({
      holdMs: 0.75 * holdMs,
      takeoverMs: takeoverMs - 40,
      cycleMs: cycleMs - 10,
      processingMs: 0.1,
      copyMs: 240,
      staleCycles: 2.45,
    }),
  }),
};

add('tis-mpu', ends);
add('tis-tpu', ends);
