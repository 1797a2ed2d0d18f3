// Remembers, from one use of manual mode to the next, the outputs that may have been left driven.
import type { Timeline } from './timeline.js';

export class UnsafeOutputs {
  private doubts: { message: string; outputs: string[] }[] = [];

  get messages(): string[] {
    return this.doubts.map(({ message }) => message);
  }

  get outputs(): string[] {
    return this.doubts.flatMap(({ outputs }) => outputs);
  }

  /** For a session that has ended. `wired` are the outputs of the devices that it took. */
  remember({ results, driven }: Timeline, wired: readonly string[]): void {
    const all = [...new Set([...wired, ...driven])];
    for (const message of results?.unsafe ?? []) {
      const named = /^Could not set (.*?) safe on link/.exec(message)?.[1]!.split(', ');
      this.doubts.push({ message, outputs: named?.every((name) => all.includes(name)) ? named : all });
    }
  }

  /** A warning goes once a later session has set every one of its outputs safe. */
  clear({ madeSafe }: Timeline): void {
    this.doubts = this.doubts
      .map((doubt) => ({ ...doubt, outputs: doubt.outputs.filter((name) => !madeSafe.has(name)) }))
      .filter(({ outputs }) => outputs.length > 0);
  }
}
