// Steps of NESCS: the boundary FC's telegrams to the other system.
import { stepGroup, type Rig, type Simulation } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { reportMs } from './field.js';
import { onUnit, UnitUnderTest } from './subject.js';

export const steps = stepGroup('The boundary FC');
const { Then } = steps;

/** Its outputs cannot be sampled while it is silent, so what it does send is judged as messages. */
class OtherSystem {
  readonly telegrams;

  constructor(rig: Rig, simulation: Simulation) {
    const unit = rig.use(UnitUnderTest);
    const signals = [...Object.keys(unit.subject.idle), 'encoder-ats-p'].map((pin) => unit.pin(pin));
    this.telegrams = simulation.messages(unit.pin('telegrams'));
    simulation.overhearSamples(({ values, fromMs }) => {
      for (const signal of signals.filter((one) => one in values))
        this.telegrams.publish({ signal, isPermissive: Number(values[signal]) > 0 }, fromMs);
    });
  }
}

Then(
  'it tells the other system of nothing permissive for {duration}',
  'On any port. It may be silent.',
  async (rig, duration: string) => {
    const since = rig.use(OtherSystem).telegrams.mark();
    await rig.wait(duration);
    await rig.sequence(since, 'nothing permissive', [{ never: { isPermissive: true } }]);
  },
);

Then('it sends the other system nothing for {duration}', 'On any port.', async (rig, duration: string) => {
  const since = rig.use(OtherSystem).telegrams.mark();
  await rig.wait(duration);
  await rig.sequence(since, 'no telegram', [{ never: {} }]);
});

Then(
  'it reports {word} as {value} once that port is stale',
  'A field of its feedback, from its stale time, its input time and a cycle after the latest stimulus.',
  onUnit((unit, _, field: string, value: string) =>
    unit.settles({ [field]: value }, unit.timeOf('stale-time') + reportMs(unit)),
  ),
);

Then(
  'it reports {word} as {value} until that port may be stale',
  'The stale time may be 50 ms short, and the field is seen only once a cycle.',
  onUnit((unit, _, field: string, value: string) =>
    unit.settles({ [field]: value }, 0, unit.timeOf('stale-time') - 50 - CYCLE_MS),
  ),
);
