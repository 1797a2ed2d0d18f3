// Reads a step's table of signals.
import { InputError } from '../rig/core/input-error.js';
import { unquote } from '../rig/core/signals/signal.js';

/** A table of signals and their values, with or without a heading row. */
export function valuesOf(rows: string[][]): Record<string, string> {
  if (rows[0]?.length !== 2) throw new InputError('the table needs two columns: a signal and its value.');
  const pairs = rows
    .slice(rows[0][0]!.toLowerCase() === 'signal' ? 1 : 0)
    .map(([name, value]) => [unquote(name!), value!] as const);
  const repeated = pairs.find(([name], index) => pairs.findIndex(([other]) => other === name) < index);
  if (repeated) throw new InputError(`the table sets "${repeated[0]}" twice.`);
  return Object.fromEntries(pairs);
}
