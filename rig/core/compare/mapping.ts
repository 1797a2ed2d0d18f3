// Gives both records the same names and values.
import { InputError, messageOf } from '../input-error.js';
import { BOOLEANS, type Value } from '../signals/signal.js';
import { convert } from '../signals/units.js';
import type { Rules, SideRules } from './rules.js';
import { cut, isKnown, traceOf, type Side, type Trace } from './trace.js';
import { captures, fitting } from './wildcard.js';

export interface Tolerance {
  timeMs: number | undefined;
  value: number;
}

function withValues(trace: Trace, map: (value: Value) => Value): Trace {
  const changes = trace.changes.map((change) =>
    isKnown(change.value) ? { ...change, value: map(change.value) } : change,
  );
  return cut({ ...trace, changes });
}

export function renamed(name: string, { names }: SideRules): string {
  const [[from, to] = [name, name]] = fitting(names, name);
  const parts = captures(from, name)!;
  return to.replaceAll('*', () => parts.shift()!);
}

/** A side in the common names and values. */
export function mapped(side: Side, rules: SideRules): Side {
  const traces = new Map<string, Trace>();
  for (const [own, trace] of Object.entries(side.traces)) {
    const timesMs = trace.changes.map(({ atMs }) => atMs);
    const isSound =
      [trace.fromMs, trace.toMs, ...timesMs].every(Number.isFinite) &&
      trace.fromMs <= trace.toMs &&
      timesMs.every((atMs, index) => atMs >= (timesMs[index - 1] ?? atMs));
    if (!isSound) throw new InputError(`the times of ${own} in ${side.name} are not finite and in order.`);
    const name = renamed(own, rules);
    if (traces.has(name)) throw new InputError(`names: two signals of ${side.name} would be called ${name}.`);
    const table = new Map(
      fitting(rules.values, name)
        .reverse()
        .flatMap(([, values]) => Object.entries(values)),
    );
    traces.set(
      name,
      withValues(trace, (value) => table.get(String(value)) ?? value),
    );
  }
  return { name: side.name, traces: Object.fromEntries(traces) };
}

function inUnit(name: string, amount: number, unit: string, toUnit: string): number {
  try {
    return convert({ amount, unit }, toUnit);
  } catch (error) {
    throw new InputError(`${name}: ${messageOf(error)}`);
  }
}

/** Reads 1 and "on" as true where the model's signal is boolean, and takes the model's units. */
export function likened(side: Side, model: Side): Side {
  const traces = Object.entries(side.traces).map(([name, trace]): [string, Trace] => {
    const { changes = [], unit = trace.unit } = traceOf(model, name) ?? {};
    const isBoolean = changes.some(({ value }) => typeof value === 'boolean');
    const liken = (value: Value): Value => {
      if (isBoolean) return BOOLEANS.get(String(value).toLowerCase()) ?? value;
      return typeof value === 'number' && trace.unit && unit ? inUnit(name, value, trace.unit, unit) : value;
    };
    return [name, { ...withValues(trace, liken), ...(unit && { unit }) }];
  });
  return { name: side.name, traces: Object.fromEntries(traces) };
}

export function toleranceOf(rules: Rules, name: string, unit = ''): Tolerance {
  const entries = fitting(rules.tolerances, name).map(([, entry]) => entry);
  const { amount = 0, unit: given = '' } = entries.find(({ value }) => value)?.value ?? {};
  return {
    timeMs: entries.find(({ time }) => time !== undefined)?.time ?? rules.tolerance,
    value: given ? inUnit(`the tolerance of ${name}`, amount, given, unit) : amount,
  };
}
