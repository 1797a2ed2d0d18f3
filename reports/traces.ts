import { LookReader, type JournalEvent } from '../rig/core/journal.js';
import type { Value } from '../rig/core/signal.js';

/** A value, from the first look that showed it to the last. */
export interface Stretch {
  fromMs: number;
  toMs: number;
  value: Value;
}

/** A longer time between looks is drawn as a break in the line. */
const BLIND_MS = 600;

/** What one attempt's signals did, for drawing. */
export class Traces {
  readonly inputs = new Map<string, Stretch[]>();
  readonly outputs = new Map<string, Stretch[]>();
  /** The outputs that a step set. */
  readonly stimulated = new Set<string>();
  /** The inputs that a measuring step asked about. */
  readonly tried = new Set<string>();
  readonly faults: { link: string; text: string; fromMs: number; toMs: number }[] = [];
  private readonly looks = new LookReader();

  add(event: JournalEvent): void {
    if (event.type === 'look') {
      const { values } = this.looks.read(event);
      for (const name in values) this.extend(name, values[name]!, event.t);
    } else if (event.type === 'stimulus') {
      for (const [name, value] of Object.entries(event.values)) {
        const stretches = this.outputs.get(name) ?? [];
        if (stretches.length > 0) stretches.at(-1)!.toMs = event.fromMs;
        stretches.push({ fromMs: event.fromMs, toMs: Infinity, value });
        this.outputs.set(name, stretches);
        if (!event.safe) this.stimulated.add(name);
      }
    } else if (event.type === 'check' && event.role === 'trial' && 'condition' in event.check) {
      this.tried.add(event.check.condition.signal);
    } else if (event.type === 'fault' && event.state === 'on') {
      this.faults.push({ link: event.link, text: event.text, fromMs: event.t, toMs: Infinity });
    } else if (event.type === 'fault') {
      for (const fault of this.faults)
        if (fault.link === event.link) fault.toMs = Math.min(fault.toMs, event.t);
    }
  }

  private extend(name: string, value: Value, timeMs: number): void {
    if (!this.inputs.has(name)) this.inputs.set(name, []);
    const stretches = this.inputs.get(name)!;
    const last = stretches.at(-1);
    const isJoined = last !== undefined && timeMs - last.toMs <= BLIND_MS;
    if (isJoined) last.toMs = timeMs;
    if (!isJoined || last.value !== value) stretches.push({ fromMs: timeMs, toMs: timeMs, value });
  }
}
