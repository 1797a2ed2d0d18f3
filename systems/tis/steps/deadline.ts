// Steps of the train information system: deadlines, by simulation.
import { InputError, stepGroup, timeInterval, unknown, type Rig } from 'safeside';
import { budgetOf, checkDesign, cyclePlot } from '../ring/analysis.js';
import { PAPER, RINGS, type Design, type RingSort } from '../ring/budget.js';
import { USUAL } from '../ring/figures.js';
import { worstFailure } from '../ring/trials.js';
import { sortOf } from './master.js';

export const steps = stepGroup('Deadlines, by simulation');
const { Given, Then } = steps;

class PlannedRing {
  design: Design | undefined;
}

function designOf(rig: Rig, bytes: number): Design {
  const { design } = rig.use(PlannedRing);
  if (!design)
    throw new InputError(
      'there is no ring yet. Begin with: Given a ring of 32 cars, with 3 tries, 1 Mbit/s and a cycle of 1 s',
    );
  checkDesign(design, bytes);
  return design;
}

Given(
  'a ring of {int} cars, with {int} tries, {value} and a cycle of {duration}',
  'The value is its bit rate. No device is in it.',
  (rig, cars: number, tries: number, rate: string, cycle: string) => {
    rig.use(PlannedRing).design = {
      ...PAPER,
      cars,
      tries,
      bitsPerSecond: rig.amount(rate, 'bit/s'),
      cycleMs: rig.milliseconds(cycle),
    };
  },
);

Then(
  'on the {word} ring, frames of {int} bytes need a cycle of {limits}',
  'The `bypass` or the `ordinary` ring, in the worst case. Formula and simulation are both judged, and must agree to 0.1 %.',
  async (rig, ring: string, bytes: number, limits: string) => {
    const design = designOf(rig, bytes);
    if (!RINGS.includes(ring as RingSort)) throw new InputError(unknown('ring', ring, RINGS));
    if (rig.isDryRun) return rig.measured('', 0, 'ms', limits);
    const { neededCycleMs, simulatedCycleMs } = budgetOf(ring as RingSort, design, bytes);
    await rig.measured(`cycle of the ${ring} ring by formula`, neededCycleMs, 'ms', limits);
    await rig.measured('the same by simulation', simulatedCycleMs, 'ms', limits);
    await rig.measured(
      'their difference',
      Number((100 * Math.abs(simulatedCycleMs / neededCycleMs - 1)).toFixed(4)),
      '%',
      'at most 0.1 %',
    );
  },
);

Then(
  'the report plots cycle time against cars for frames of {int} bytes',
  'For both rings. This is no check.',
  (rig, bytes: number) => {
    const design = designOf(rig, bytes);
    if (!rig.isDryRun) rig.plot(cyclePlot(design, bytes));
  },
);

Then(
  'in a simulated train, every healthy car reports in every cycle with each {string} in turn',
  'Of 32 cars, with the usual figures and no device. The master fails too. Each failure is tried at four moments of a cycle.',
  async (rig, text: string) => {
    const sort = sortOf(text);
    if (rig.isDryRun) return;
    const { count, timeMs, failure } = worstFailure(USUAL, sort);
    await rig.fact(
      timeMs < Infinity,
      `every healthy car to be heard in ${count} runs`,
      timeMs < Infinity ? 'each was' : `one was not, with ${failure}`,
    );
    await rig.measured(
      `longest wait for a report, with ${failure}`,
      timeInterval(timeMs, timeMs),
      'ms',
      `at most ${USUAL.cycleMs} ms`,
    );
  },
);
