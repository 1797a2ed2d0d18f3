import { drawPlot } from '../reports/charts/plot.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { formatDuration, parseAmount } from '../rig/core/signals/units.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { budgetOf, checkDesign, cyclePlot, RING_NAMES } from '../rig/systems/tis/ring/analysis.js';
import { PAPER, RINGS } from '../rig/systems/tis/ring/budget.js';
import { put, say } from './output.js';

type Options = Record<'cars' | 'tries' | 'frame', number> &
  Record<'bitRate' | 'cycle' | 'processing', string> & { chart?: string; json?: boolean };

function amount(flag: string, text: string, unit: string): number {
  try {
    return parseAmount(text, unit);
  } catch (error) {
    throw new InputError(`${flag}: ${messageOf(error)}`);
  }
}

export function budget({ cars, tries, frame, bitRate, cycle, processing, chart, json }: Options): number {
  const design = {
    ...PAPER,
    cars,
    tries,
    bitsPerSecond: amount('--bit-rate', /^\d+$/.test(bitRate) ? `${bitRate} bit/s` : bitRate, 'bit/s'),
    cycleMs: amount('--cycle', cycle, 'ms'),
    processingMs: amount('--processing', processing, 'ms'),
  };
  checkDesign(design, frame);
  const budgets = RINGS.map((ring) => [ring, budgetOf(ring, design, frame)] as const);
  if (chart !== undefined) put(drawPlot(cyclePlot(design, frame)), chart);
  if (json) return put(`${JSON.stringify(Object.fromEntries(budgets))}\n`, undefined);
  say(
    budgets.flatMap(
      ([
        ring,
        { largestFrameBytes: bytes, largestFrameMs, neededCycleMs, simulatedCycleMs, meetsDeadline },
      ]) => [
        `${RING_NAMES[ring]}: ${bytes > 0 ? `frames of up to ${bytes} bytes (under ${largestFrameMs} ms)` : 'no frame is short enough'}.`,
        `  With ${frame} bytes the worst case needs ${formatDuration(neededCycleMs)} (simulated: ${formatDuration(simulatedCycleMs)}), ` +
          `which ${meetsDeadline ? 'meets' : 'misses'} the deadline of ${formatDuration(design.cycleMs)}.`,
      ],
    ),
  );
  return EXIT.pass;
}
