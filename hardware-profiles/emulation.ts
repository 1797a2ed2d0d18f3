// Starts a profile's emulated devices, and serves them on their links.
import type { Listener } from '../adapters/link-type.js';
import { serveLink } from '../adapters/serve-link.js';
import type { Clock, Timers } from '../rig/core/time/clock.js';
import type { Pins } from '../rig/core/signals/pins.js';
import { contextOf } from '../rig/device/device-context.js';
import type { ProfileDevice } from './devices.js';
import type { Profile } from './profile.js';

function startDevice(device: ProfileDevice, timers: Timers): Pins {
  const context = contextOf(
    timers,
    device.signals
      .filter(({ refused }) => !refused)
      .map((signal) => [signal.name.slice(device.name.length + 1), signal]),
    device.parameters,
    device.files,
  );
  new device.emulation!(context).start();
  return context.pins;
}

/** Switches on those of the named devices that are emulated. */
export function startDevices(profile: Profile, names: Iterable<string>, timers: Timers): Map<string, Pins> {
  const devices = [...names].map((name) => profile.devices.get(name)!).filter(({ emulated }) => emulated);
  return new Map(devices.map((device) => [device.name, startDevice(device, timers)]));
}

/** Serves those of the named devices that are emulated on real ports. Gives the listener of each link. */
export async function serveEmulation(
  profile: Profile,
  clock: Clock,
  names: Iterable<string>,
  isDeviceEnd = false,
): Promise<Map<string, Listener>> {
  const pins = startDevices(profile, names, clock);
  const listeners = new Map<string, Listener>();
  try {
    for (const { name, endpoint, wiring, devices } of profile.emulatedLinks) {
      if (![...devices].some((device) => pins.has(device))) continue;
      listeners.set(
        name,
        await endpoint.listen(clock, (link) => serveLink(link, wiring, clock, pins), isDeviceEnd),
      );
    }
  } catch (error) {
    await closeListeners(listeners);
    throw error;
  }
  for (const listener of listeners.values()) listener.release?.();
  return listeners;
}

export async function closeListeners(listeners: ReadonlyMap<string, Listener>): Promise<void> {
  await Promise.all([...listeners.values()].map((listener) => listener.close()));
}
