// Steps of NESCS: single commands, timed between the cycles, that try an FC's limits from both sides.
import { formatDuration, stepGroup, type Fault, type Rig, type Simulation } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { echoing, pausing } from '../threats.js';
import { sidesOf } from './field.js';
import { onUnit, UnitUnderTest } from './subject.js';

export const steps = stepGroup('The limits of a conversation');
const { When, Then } = steps;

/** The scenarios keep this far from the ends of each tolerance. */
const MOST_LATE_MS = 10;

class SingleCommand {
  private readonly unit: UnitUnderTest;
  private readonly answers;
  private since;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {
    this.unit = rig.use(UnitUnderTest);
    this.answers = simulation.messages(this.unit.pin('answers'));
    this.since = this.answers.mark();
    simulation.overhear(rig.link(this.unit.name).name, (_, direction, fromMs) => {
      if (direction === 'from-device') this.answers.publish({ datagram: 'feedback' }, fromMs);
    });
  }

  /** Waits until the fault has sent it, which is then the stimulus. */
  async send(withinMs: number, faultOf: (onSent: (lateMs: number) => void) => Fault): Promise<void> {
    const { rig, unit } = this;
    const { name, latencyMs = 0 } = rig.link(unit.name);
    let [sentMs, lateMs] = [NaN, 0];
    rig.faults.inject(
      name,
      faultOf((ms) => ([sentMs, lateMs, this.since] = [rig.now(), ms, this.answers.mark()])),
    );
    if (!(await this.simulation.until(() => sentMs >= 0, withinMs + 5 * CYCLE_MS)))
      rig.doubt('No answer came, from which to time the command.');
    if (lateMs + 2 * latencyMs > MOST_LATE_MS)
      rig.doubt(`The command may have come ${formatDuration(lateMs + 2 * latencyMs)} later than was meant.`);
    rig.mark('that command', { fromMs: sentMs, toMs: sentMs + latencyMs });
  }

  async expect(isAnswered: boolean): Promise<void> {
    await this.rig.wait(2 * CYCLE_MS);
    await this.rig.sequence(this.since, isAnswered ? 'an answer' : 'no answer', [
      { count: { datagram: 'feedback' }, limits: isAnswered ? [1, null] : [null, 0] },
    ]);
  }
}

When(
  'one permissive command comes whose echo is {duration} old',
  'Between the true ones, and timed from the answer that it echoes.',
  onUnit((unit, rig, age: string) => {
    const [{ subject }, ageMs] = [unit, rig.milliseconds(age)];
    const values = unit.named(subject.permissive);
    return rig.use(SingleCommand).send(ageMs, (onSent) => echoing(subject, ageMs, values, onSent));
  }),
);

When(
  'its partner is silent for {duration}, and then sends one command',
  'The silence is timed from a valid command. The echo is no longer fresh.',
  (rig, silence: string) => {
    const silenceMs = rig.milliseconds(silence);
    return rig.use(SingleCommand).send(silenceMs, (onSent) => pausing(silenceMs, onSent));
  },
);

Then(
  'it obeys that command',
  'Its first output relay picks up within a cycle.',
  onUnit((unit, rig) =>
    rig.together(...sidesOf(unit).map((side) => rig.becomes(unit.pin(`${side}output-1`), true, CYCLE_MS))),
  ),
);

Then('it answers that command', 'Within two cycles.', (rig) => rig.use(SingleCommand).expect(true));

Then('it does not answer that command', 'The same.', (rig) => rig.use(SingleCommand).expect(false));
