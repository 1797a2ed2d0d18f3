// Runs emulated devices in other processes, behind real ports.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import type { Endpoint } from '../adapters/link-type.js';
import type { Settings } from '../rig/core/device-kind.js';
import { packageFile } from '../rig/core/files/package-files.js';
import type { Profile } from './profile.js';

export interface EmulatorOrder {
  file: string;
  /** The devices that this process plays. */
  names: string[];
  defects: Record<string, string | undefined>;
}

export type EmulatorReport = { links: Record<string, Settings> } | { failure: string; isTaken: boolean };

export interface Emulator {
  /** Where to dial the links that it serves. Empty when another program already serves them. */
  endpoints: Map<string, Endpoint>;
  stop(): Promise<void>;
}

async function startProcess(
  order: EmulatorOrder,
): Promise<{ report: EmulatorReport; stop: () => Promise<void> }> {
  const child = fork(packageFile('dist/hardware-profiles/emulator-process.js'), [JSON.stringify(order)], {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  const report = await Promise.race([
    once(child, 'message').then(([message]) => message as EmulatorReport),
    exited.then(() => ({ failure: 'their process ended', isTaken: false })),
  ]);
  const stop = async (): Promise<void> => {
    if (child.connected) child.disconnect();
    await exited;
  };
  return { report, stop };
}

/** Starts those of the named devices that are emulated, in other processes. */
export async function startEmulator(profile: Profile, wanted: ReadonlySet<string>): Promise<Emulator> {
  const devices = [...profile.devices.values()].filter(({ name, emulated }) => emulated && wanted.has(name));
  const defects = Object.fromEntries(devices.map(({ name, defect }) => [name, defect]));
  const endpoints = new Map<string, Endpoint>();
  const stops: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => void (await Promise.all(stops.map((one) => one())));

  for (const group of new Set(devices.map(({ process }) => process))) {
    const names = devices.filter(({ process }) => process === group).map(({ name }) => name);
    const links = profile.emulatedLinks.filter((link) => names.some((name) => link.devices.has(name)));
    const { report, stop: stopIt } = await startProcess({ file: resolve(profile.file), names, defects });
    stops.push(stopIt);
    if ('links' in report) {
      for (const { name, type, settings } of links)
        endpoints.set(name, type.medium.configure({ ...settings, ...report.links[name] }));
      continue;
    }
    await stopIt();
    // The user has started `safeside emulate`, or something like it, at the profile's own addresses.
    if (report.isTaken && links.every(({ endpoint }) => endpoint.address)) continue;
    await stop();
    throw new Error(`The emulated devices could not be started: ${report.failure}.`);
  }
  return { endpoints, stop };
}
