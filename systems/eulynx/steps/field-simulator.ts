// Plays the object controllers of a scenario's line toward the interlockings under test.
import { InputError, type Rig, type Simulation } from 'safeside';
import { named } from 'safeside/line';
import { Field, type Sort } from '../field.js';
import { linkSettingsOf } from './simulator.js';

export class FieldSimulator {
  /** By link. */
  private readonly fields = new Map<string, Field>();
  private readonly signals: string[] = [];

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  /** For each device, the signal that lists the elements which it has yet to initialise. */
  get uninitialised(): string[] {
    if (this.signals.length === 0) throw new InputError('no element is controlled over SCI yet.');
    return this.signals;
  }

  play(reference: string, sort: Sort, name: string): void {
    const { rig } = this;
    const [device, link, { line }] = [rig.device(reference).name, rig.link(reference).name, rig.line.railway];
    const elements = { points: line.points, signal: line.signals, block: line.blocks };
    if (!Object.hasOwn(elements, sort)) throw new InputError('SCI has no telegrams here for a crossing.');
    named<{ index: number; name: string }>(sort, elements[sort], name);
    rig.observe(`${device}.datagrams`);
    if (sort !== 'block') rig.line.decidedBy(device, sort, name);
    const signal = `${device}.uninitialised`;
    if (!this.signals.includes(signal)) {
      const read = (): string => this.fields.get(link)!.waiting.join(', ') || 'none';
      this.simulation.derive(signal, {
        type: 'text',
        label: `the elements that ${device} has yet to initialise`,
        read,
      });
      this.signals.push(signal);
    }
    if (!rig.isDryRun) rig.line.act(() => (this.fields.get(link) ?? this.open(link)).play(sort, name));
  }

  private open(link: string): Field {
    const { rig, simulation } = this;
    const field: Field = new Field(rig.line.railway, linkSettingsOf(rig, link), {
      timers: simulation.timers,
      random: () => rig.random(),
      toLink: simulation.port(link, (frame) => field.hearFrame(frame)),
      act: (action) => rig.line.react(action),
    });
    simulation.onEnd(() => field.close());
    this.fields.set(link, field);
    return field;
  }
}
