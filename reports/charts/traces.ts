// What one attempt's signals did, for drawing, in memory that does not grow with its length.
import { SampleReader, type JournalEvent } from '../../rig/core/journal/journal.js';
import { conditionsOf, type Check } from '../../rig/core/checks/check.js';
import { FaultSpans } from './fault-spans.js';
import { Shelf } from './thinning.js';
import { Trace } from './trace.js';

export type { Stretch } from './trace.js';

export const MOST_LANES = 40;

export function signalsOf(check: Check): string[] {
  return conditionsOf(check).map(({ signal }) => signal);
}

export class Traces {
  readonly inputs = new Map<string, Trace>();
  readonly outputs = new Map<string, Trace>();
  /** The outputs that a step set. */
  readonly stimulated = new Set<string>();
  /** The inputs that a measuring step asked about. */
  readonly tried = new Set<string>();
  readonly faults = new FaultSpans();
  private readonly samples = new SampleReader();
  private readonly shelf = new Shelf();
  /** The first inputs that checks name are sure of a lane, so they keep their detail however many others there are. */
  private readonly checked = new Set<string>();

  /** Whether anything has been left out. */
  get isThinned(): boolean {
    return [this.faults, ...this.inputs.values(), ...this.outputs.values()].some(
      ({ isThinned }) => isThinned,
    );
  }

  add(event: JournalEvent): void {
    if (event.type === 'look') {
      const { values } = this.samples.read(event);
      for (const name in values) this.traceOf(this.inputs, name).see(values[name]!, event.t);
    } else if (event.type === 'stimulus') {
      for (const [name, value] of Object.entries(event.values)) {
        const trace = this.traceOf(this.outputs, name);
        if (event.stopped) trace.end(event.fromMs);
        else trace.set(value, event.fromMs);
        if (!event.safe) this.stimulated.add(name);
      }
    } else if (event.type === 'check') {
      if (event.role === 'trial' && 'condition' in event.check) this.tried.add(event.check.condition.signal);
      for (const name of signalsOf(event.check))
        if (this.checked.size < MOST_LANES && this.checked.add(name))
          this.shelf.series.delete(this.traceOf(this.inputs, name));
    } else if (event.type === 'fault') {
      this.faults.add(event);
    }
  }

  private traceOf(traces: Map<string, Trace>, name: string): Trace {
    return traces.get(name) ?? traces.set(name, new Trace(this.shelf)).get(name)!;
  }
}
