// The command that works out a ring's budget of time.
import {
  drawPlot,
  EXIT,
  formatDuration,
  InputError,
  messageOf,
  parseAmount,
  put,
  say,
  type Command,
} from 'safeside';
import { budgetOf, checkDesign, cyclePlot, RING_NAMES } from './ring/analysis.js';
import { PAPER, RINGS } from './ring/budget.js';

type Options = Record<'cars' | 'tries' | 'frame', number> &
  Record<'bitRate' | 'cycle' | 'processing', string> & { chart?: string; json?: boolean };

function amount(flag: string, text: string, unit: string): number {
  try {
    return parseAmount(text, unit);
  } catch (error) {
    throw new InputError(`${flag}: ${messageOf(error)}`);
  }
}

function budget({ cars, tries, frame, bitRate, cycle, processing, chart, json }: Options): number {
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

export const commands: Command[] = [
  { name: 'tis', description: 'work with train information systems' },
  {
    name: 'tis budget',
    description: 'find the largest frame that meets the deadline, on a ring with bypass modules and without',
    options: [
      { flags: '--cars <n>', description: 'from 2 to 256', type: 'whole number', usual: 32 },
      { flags: '--tries <n>', description: 'from 1 to 20', type: 'whole number', usual: 3 },
      { flags: '--bit-rate <rate>', description: 'of the fibres', usual: '1 Mbit/s' },
      { flags: '--cycle <time>', description: 'in which every car must be polled', usual: '1 s' },
      { flags: '--processing <time>', description: 'to make or take one frame', usual: '1 ms' },
      { flags: '--frame <bytes>', description: 'the frame to judge', type: 'whole number', usual: 100 },
      { flags: '--chart <file>', description: 'draw cycle time against cars, as SVG' },
      { flags: '--json', description: 'print JSON' },
    ],
    run: budget,
  },
];
