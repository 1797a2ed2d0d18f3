// What an emulated device is made with, from its signals by pin and its parameters.
import type { Timers } from '../core/time/clock.js';
import type { DeviceContext } from '../core/device-kind.js';
import { Pins } from '../core/signals/pins.js';
import type { SignalType, Value } from '../core/signals/signal.js';
import { parseAmount } from '../core/signals/units.js';

type Resting = SignalType & { safe?: Value };

const restingValue = ({ safe, type, names }: Resting): Value =>
  safe ?? { boolean: false, number: 0, named: names?.[0] ?? '', text: '' }[type];

export function contextOf(
  timers: Timers,
  signals: [pin: string, signal: Resting][],
  parameters: Readonly<Record<string, { value: string }>>,
  files: Readonly<Record<string, string>> = {},
): DeviceContext {
  const pins = new Pins(Object.fromEntries(signals.map(([pin, signal]) => [pin, restingValue(signal)])));
  const amounts = new Map<string, number>();
  const parameter = (name: string, unit: string): number => {
    const key = `${name} ${unit}`;
    if (!amounts.has(key)) amounts.set(key, parseAmount(parameters[name]!.value, unit));
    return amounts.get(key)!;
  };
  return { timers, pins, parameter, file: (name) => files[name] ?? parameters[name]!.value };
}
