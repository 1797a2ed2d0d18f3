import { fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import type { Endpoint } from '../adapters/link-type.js';
import type { Settings } from '../rig/core/device-kind.js';
import { packageFile } from '../rig/core/package-files.js';
import type { Profile } from './profile.js';

export interface EmulatorOrder {
  file: string;
  defects: Record<string, string | undefined>;
}

export type EmulatorReport = { links: Record<string, Settings> } | { failure: string; isTaken: boolean };

export interface Emulator {
  /** Where to dial the links that it serves. Empty when another program already serves them. */
  endpoints: Map<string, Endpoint>;
  stop(): Promise<void>;
}

/** Starts a profile's emulated devices in a second process. */
export async function startEmulator(profile: Profile): Promise<Emulator> {
  const defects = Object.fromEntries([...profile.devices].map(([name, { defect }]) => [name, defect]));
  const order: EmulatorOrder = { file: resolve(profile.file), defects };
  const child = fork(packageFile('dist/hardware-profiles/emulator-process.js'), [JSON.stringify(order)], {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  const report = await Promise.race([
    once(child, 'message').then(([message]) => message as EmulatorReport),
    exited.then(() => ({ failure: 'their process ended', isTaken: false })),
  ]);

  const endpoints = new Map<string, Endpoint>();
  if ('links' in report) {
    for (const { name, type, settings } of profile.emulatedLinks) {
      endpoints.set(name, type.medium.configure({ ...settings, ...report.links[name] }));
    }
    return { endpoints, stop };
  }
  await stop();
  // The user has started `safeside emulate`, or something like it, at the profile's own addresses.
  if (report.isTaken && profile.emulatedLinks.every(({ endpoint }) => endpoint.address))
    return { endpoints, stop };
  throw new Error(`The emulated devices could not be started: ${report.failure}.`);
}
