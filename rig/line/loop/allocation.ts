// Checks the allocation of a line's element to a device.
import type { BenchPlan, Allocation } from '../../core/bench.js';
import { InputError, unknown } from '../../core/input-error.js';
import { isWired, type Signal } from '../../core/signals/signal.js';
import type { Line } from '../model/line.js';
import { named } from '../model/lookup.js';
import { couplings, type Sort } from './couplings.js';

/** Checks an allocation, and gives the signal behind each pin. A pin that the coupling needs may still have no wire. */
export function signalsOf(
  { sort, element, to }: Allocation,
  line: Line,
  bench: Pick<BenchPlan, 'devices' | 'signals'>,
): Map<string, Signal> {
  const { what, needs, takes } = couplings.get(sort);
  if (sort !== 'readers')
    named<{ index: number; name: string }>(what, line[sort as Exclude<Sort, 'readers'>], element);
  if (typeof to === 'string' && !bench.devices.has(to))
    throw new InputError(unknown('device', to, bench.devices.keys()));

  const pins = [...needs, ...takes];
  const names =
    typeof to === 'string'
      ? pins.map((pin) => [pin, `${to}.${pin}`] as const).filter(([, name]) => bench.signals.has(name))
      : Object.entries(to);
  const signals = new Map<string, Signal>();
  for (const [pin, name] of names) {
    const signal = bench.signals.get(name);
    if (!pins.includes(pin)) throw new InputError(unknown(`signal of the ${what}`, pin, pins));
    if (!signal) throw new InputError(unknown('signal', name, bench.signals.keys()));
    if (signal.manual !== undefined && needs.includes(pin))
      throw new InputError(`"${name}" is set by hand, which cannot keep up with a running line.`);
    if (needs.includes(pin) || (isWired(signal) && signal.manual === undefined)) signals.set(pin, signal);
  }
  const missing = needs.filter((pin) => !signals.has(pin));
  if (missing.length > 0)
    throw new InputError(
      `to work the ${what} "${element}", a device needs the signals ${missing.join(', ')}.`,
    );
  return signals;
}
