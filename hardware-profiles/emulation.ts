import type { Listener } from '../adapters/link-type.js';
import { serveLink } from '../adapters/serve-link.js';
import type { Clock, Timers } from '../rig/core/clock.js';
import { Pins } from '../rig/core/pins.js';
import type { Signal, Value } from '../rig/core/signal.js';
import { parseAmount } from '../rig/core/units.js';
import type { ProfileDevice } from './devices.js';
import type { Profile } from './profile.js';

function restingValue({ safe, type, names }: Signal): Value {
  return safe ?? { boolean: false, number: 0, named: names?.[0] ?? '', text: '' }[type];
}

function startDevice(profile: Profile, device: ProfileDevice, timers: Timers): Pins {
  const signals = [...profile.signals.values()].filter((signal) => signal.device === device.name);
  const pins = new Pins(
    Object.fromEntries(
      signals.map((signal) => [signal.name.slice(device.name.length + 1), restingValue(signal)]),
    ),
  );
  const amounts = new Map<string, number>();
  const parameter = (name: string, unit: string): number => {
    const key = `${name} ${unit}`;
    if (!amounts.has(key)) amounts.set(key, parseAmount(device.parameters[name]!.value, unit));
    return amounts.get(key)!;
  };
  new device.emulation!({ timers, pins, parameter }).start();
  return pins;
}

/** Switches on those of the named devices that are emulated. */
export function startDevices(profile: Profile, names: Iterable<string>, timers: Timers): Map<string, Pins> {
  const devices = [...names].map((name) => profile.devices.get(name)!).filter(({ emulated }) => emulated);
  return new Map(devices.map((device) => [device.name, startDevice(profile, device, timers)]));
}

/** Serves every emulated device on real ports. Gives the listener of each link, by its name. */
export async function serveEmulation(
  profile: Profile,
  clock: Clock,
  isDeviceEnd = false,
): Promise<Map<string, Listener>> {
  const pins = startDevices(profile, profile.devices.keys(), clock);
  const listeners = new Map<string, Listener>();
  try {
    for (const { name, endpoint, wiring } of profile.emulatedLinks) {
      listeners.set(
        name,
        await endpoint.listen(clock, (link) => serveLink(link, wiring, clock, pins), isDeviceEnd),
      );
    }
  } catch (error) {
    await closeListeners(listeners);
    throw error;
  }
  return listeners;
}

export async function closeListeners(listeners: ReadonlyMap<string, Listener>): Promise<void> {
  await Promise.all([...listeners.values()].map((listener) => listener.close()));
}
