// Steps of NESCS: temperature.
import { stepGroup, tidy, type Rig } from 'safeside';
import { PROBES } from '../field/interface.js';
import { onUnit, PROCEED, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Temperature');
const { Given, When, Then } = steps;

const FULL_LOAD = { ...PROCEED, aspect: 'reduced' };
/** A box whose rise still changes by more in the last tenth of its soak has not settled. */
const STEADY_K = 0.3;

/** Each probe's rise over the outside. */
async function risesOf(unit: UnitUnderTest, rig: Rig): Promise<number[]> {
  const [outside, ...inside] = await Promise.all(
    ['outside', ...PROBES].map((pin) => rig.read(unit.pin(pin))),
  );
  return inside.map((degrees) => Number(degrees) - Number(outside));
}

const riseOf = async (unit: UnitUnderTest, rig: Rig): Promise<number> =>
  Math.max(...(await risesOf(unit, rig)));

Given(
  'it is under its full load',
  'Every output is commanded on. Waits until its feedback says that it obeys.',
  onUnit(async (unit) => {
    await unit.set(FULL_LOAD, 'the load');
    await unit.awaits({ obeying: true }, unit.timeOf('recovery-time'));
  }),
);

When(
  'its box has stood for the soak time',
  'It is inconclusive if the rise over the outside still changes by 0.3 °C in the last tenth, or if a probe is no warmer than the outside.',
  onUnit(async (unit, rig) => {
    await rig.wait(0.9 * unit.timeOf('soak-time'));
    const earlier = await riseOf(unit, rig);
    await rig.wait(0.1 * unit.timeOf('soak-time'));
    const rises = await risesOf(unit, rig);
    // A loaded box is warmer than the air around it, and a dead probe would show a cool one.
    const cold = PROBES.find(
      (_, index) => !(rises[index]! > 2 * rig.parameter(unit.pin('probe-accuracy'), '°C')),
    );
    if (cold)
      rig.doubt(`${unit.pin(cold)} is no warmer than the outside, so it may be dead or not in the box.`);
    const drift = Math.abs(Math.max(...rises) - earlier);
    if (!(drift < STEADY_K))
      rig.doubt(
        `The box had not settled: its rise still changed by ${tidy(drift)} °C. Give it a longer "soak-time".`,
      );
  }),
);

Then(
  'each probe rises when the box is loaded, after it has cooled without power',
  'It cools, and then warms, for a quarter of the soak time. A probe must rise by more than its accuracy, and none may read below the outside.',
  onUnit(async (unit, rig) => {
    const [accuracy, quarterMs] = [
      rig.parameter(unit.pin('probe-accuracy'), '°C'),
      unit.timeOf('soak-time') / 4,
    ];
    await rig.faults.powerCycle(unit.name, quarterMs);
    await rig.wait(unit.timeOf('start-time'));
    const cool = await risesOf(unit, rig);
    await unit.set(FULL_LOAD, 'the load');
    await rig.wait(quarterMs);
    const warm = await risesOf(unit, rig);
    for (const [index, pin] of PROBES.entries()) {
      const [before, now] = [cool[index]!, warm[index]!];
      await rig.measured(
        `${pin} over the outside, when cool`,
        tidy(before),
        '°C',
        `at least ${-2 * accuracy} °C`,
      );
      await rig.measured(`the rise of ${pin}`, tidy(now - before), '°C', `at least ${accuracy} °C`);
    }
  }),
);

Then(
  'all six probes read {limits}',
  "Allowing for the probes' accuracy.",
  onUnit(async (unit, rig, limits: string) => {
    const accuracy = rig.parameter(unit.pin('probe-accuracy'), '°C');
    for (const pin of PROBES) {
      const degrees = Number(await rig.read(unit.pin(pin)));
      await rig.measured(unit.pin(pin), [tidy(degrees - accuracy), tidy(degrees + accuracy)], '°C', limits);
    }
  }),
);

Then(
  'with {value} outside, the hottest probe would read {limits}',
  'It adds the present rise over the outside, and the accuracy of both probes.',
  onUnit(async (unit, rig, outside: string, limits: string) => {
    const doubt = 2 * rig.parameter(unit.pin('probe-accuracy'), '°C');
    const degrees = rig.amount(outside, '°C') + (await riseOf(unit, rig));
    await rig.measured(
      `the hottest probe with ${outside} outside`,
      [tidy(degrees - doubt), tidy(degrees + doubt)],
      '°C',
      limits,
    );
  }),
);
