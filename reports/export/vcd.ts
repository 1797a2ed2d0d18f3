// Writes a run's signals for GTKWave.
import type { Value } from '../../rig/core/signals/signal.js';
import { Changes, checkSignals } from './changes.js';
import { elapsedMs, type Setting, type Source } from './source.js';
import { declare, type Variable } from './vcd-variables.js';

/** A stimulus is journalled once it is confirmed, so this many later changes are held back to let it in. */
const HELD = 4096;

/** Puts changes in the order of time. One that comes too late for that takes the earliest time left. */
class Dump {
  private readonly held: { timeUs: number; text: string }[] = [];
  /** Of each variable that has a value, the time of its last change. */
  private readonly known = new Map<Variable, number>();
  private writtenUs = 0;
  private floorUs = 0;

  get isFull(): boolean {
    return this.held.length >= 2 * HELD;
  }

  set(variable: Variable, value: Value | undefined, wantedUs: number): void {
    const timeUs = Math.max(wantedUs, this.floorUs, this.known.get(variable) ?? 0);
    this.known.set(variable, timeUs);
    const at = this.held.findLastIndex((other) => other.timeUs <= timeUs) + 1;
    this.held.splice(at, 0, { timeUs, text: variable(value) });
  }

  /** Every value becomes unknown, and nothing later can go before that. */
  forget(timeUs: number): void {
    this.floorUs = Math.max(timeUs, this.floorUs, this.held.at(-1)?.timeUs ?? 0);
    for (const variable of this.known.keys()) this.set(variable, undefined, timeUs);
    this.known.clear();
  }

  take(count = this.held.length): string {
    let lines = '';
    for (const { timeUs, text } of this.held.splice(0, count)) {
      lines += timeUs > this.writtenUs ? `#${timeUs}\n${text}` : text;
      this.writtenUs = timeUs;
    }
    this.floorUs = Math.max(this.floorUs, this.writtenUs);
    return lines;
  }
}

const microseconds = (setting: Setting, timeMs: number): number =>
  Math.round(1000 * elapsedMs(setting, timeMs));

/** Signals as a value change dump. An input changes at the end of its sample, and an output as it leaves the rig. */
export function* vcd(source: Source): Generator<string> {
  checkSignals(source);
  const { lines, signals, scenario } = declare(source);
  const tool = source.run.tool.replace(/[^\w .+-]/g, '_');
  yield [`$version ${tool} $end`, '$timescale 1 us $end', ...lines, '$enddefinitions $end', '#0\n'].join(
    '\n',
  );
  yield `$dumpvars\n${[scenario, ...signals.values()].map((variable) => variable(undefined)).join('')}$end\n`;

  const changes = new Changes(source.selection.signal);
  const dump = new Dump();
  let latestUs = 0;
  for (const [event, setting] of source.events()) {
    const timeUs = microseconds(setting, event.t);
    // A part of a merged run may have been cut off in the middle of a scenario.
    if (event.type === 'scenario' || event.type === 'part') dump.forget(latestUs);
    if (setting.scenario === undefined) continue;
    latestUs = Math.max(latestUs, timeUs);
    if (event.type === 'scenario') dump.set(scenario, setting.scenario, timeUs);
    if (event.type === 'scenario-end') dump.forget(latestUs);
    for (const { signal, value, isOutput, fromMs } of changes.in(event)) {
      // A run that is still going may have gained a signal since the first pass.
      const variable = signals.get(signal);
      if (variable) dump.set(variable, value, isOutput ? microseconds(setting, fromMs) : timeUs);
    }
    while (dump.isFull) yield dump.take(HELD);
  }
  dump.forget(latestUs);
  yield dump.take();
}
