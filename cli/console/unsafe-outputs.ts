// Remembers, from one use of manual mode to the next, the outputs that may have been left driven.
import type { Timeline } from './timeline.js';

export class UnsafeOutputs {
  private doubts: { messages: string[]; outputs: string[] }[] = [];

  get messages(): string[] {
    return this.doubts.flatMap(({ messages }) => messages);
  }

  get outputs(): string[] {
    return this.doubts.flatMap(({ outputs }) => outputs);
  }

  /** For a session that has ended. `wired` are the outputs of the devices that it took. */
  remember({ results, driven }: Timeline, wired: readonly string[]): void {
    const messages = results?.unsafe ?? [];
    if (messages.length > 0) this.doubts.push({ messages, outputs: [...new Set([...wired, ...driven])] });
  }

  /** A warning goes once a later session has set every one of its outputs safe. */
  clear({ madeSafe }: Timeline): void {
    this.doubts = this.doubts
      .map((doubt) => ({ ...doubt, outputs: doubt.outputs.filter((name) => !madeSafe.has(name)) }))
      .filter(({ outputs }) => outputs.length > 0);
  }
}
