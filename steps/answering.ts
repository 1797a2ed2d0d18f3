// Works out who answers a check that a step states itself, so that the evidence credits only them.
import type { Answerer } from '../rig/core/journal/journal.js';
import type { Binding } from './names.js';

export class Answering {
  private readonly ofScenario = new Set<string>();
  private readonly ofStep = new Set<string>();
  private ofLine: Answerer | undefined;

  constructor(private readonly binding: Binding) {}

  /** The devices that this step read, or else the part of the line that it is about, or else the scenario's devices. */
  get answerer(): Answerer {
    if (this.ofStep.size > 0) return { by: [...this.ofStep] };
    return (
      this.ofLine ?? { by: [...new Set(this.binding.size > 0 ? this.binding.values() : this.ofScenario)] }
    );
  }

  beginStep(): void {
    this.ofStep.clear();
    this.ofLine = undefined;
  }

  noteDevice(name: string): void {
    this.ofStep.add(name);
    this.ofScenario.add(name);
  }

  /** The first part that a step names is what it is about. */
  noteLine(answerer: Answerer): void {
    this.ofLine ??= answerer;
  }
}
