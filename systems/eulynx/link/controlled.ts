// One element under the rig's control: from its telegrams to signals, and back.
import type { Value, Values } from 'safeside';
import type { Heard, InterlockingEnd, Report } from 'safeside/protocols';
import type { Placed } from './placed.js';

export class Controlled {
  readonly inputs: Placed[];
  private readonly outputs: Placed[];
  private readonly levels = new Map<string, Value>();
  private readonly counts = new Map<string, number>();
  /** The reports that have come since the command that ends each. */
  private readonly standing = new Set<Placed>();

  constructor(
    readonly end: InterlockingEnd,
    placed: readonly Placed[],
  ) {
    this.inputs = placed.filter(({ wire }) => wire.direction === 'from-device');
    this.outputs = placed.filter(({ wire }) => wire.direction === 'to-device');
  }

  /** For a new scenario. */
  forget(): void {
    this.counts.clear();
    this.standing.clear();
  }

  /** A fall is no command, and neither is a level that stood. */
  commandsFor(values: Values): Report[] {
    const commands = new Map<string, Record<string, string | number>>();
    for (const { wire, telegram, field, is } of this.outputs.filter((output) => output.wire.name in values)) {
      const [value, before] = [values[wire.name]!, this.levels.get(wire.name)];
      this.levels.set(wire.name, value);
      if (typeof value === 'boolean' && (!value || before === true)) continue;
      commands.set(telegram!, {
        ...commands.get(telegram!),
        ...(field && { [field]: is ?? Number(wire.scaling.encode(value)) }),
      });
    }
    return [...commands].map(([name, fields]) => {
      // A telegram carries all its fields, so those that were not set now go as they stand.
      const levels = this.outputs.filter((output) => output.telegram === name && output.field && !output.is);
      const stood = levels.map(
        ({ wire, field }) =>
          [field!, Number(wire.scaling.encode(this.levels.get(wire.name) ?? wire.safe!))] as const,
      );
      return [name, { ...(name === 'show' && { darkness: 'lit' }), ...Object.fromEntries(stood), ...fields }];
    });
  }

  sent(command: string): void {
    for (const input of this.standing) if (input.until === command) this.standing.delete(input);
  }

  heard({ name }: Heard): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
    for (const input of this.inputs) if (input.until && input.telegram === name) this.standing.add(input);
  }

  /** Of the observed inputs, leaving out those that it has not reported. */
  valuesOf(observed: ReadonlySet<string>): Values {
    const values = this.inputs.flatMap((input): [string, Value][] => {
      const { wire, telegram, field, is, until, layout } = input;
      const shown = (raw: number): [string, Value][] =>
        observed.has(wire.name) ? [[wire.name, wire.scaling.decode(raw)]] : [];
      if (!field) return shown(until ? Number(this.standing.has(input)) : (this.counts.get(telegram!) ?? 0));
      const value = this.end.latest.get(telegram!)?.[field];
      if (value === undefined) return [];
      if (is !== undefined) return shown(Number(value === is));
      const names = layout!.codec!.fields.get(field)!.values ?? {};
      return shown(Number(Object.keys(names).find((code) => names[code] === value) ?? value));
    });
    return Object.fromEntries(values);
  }
}
