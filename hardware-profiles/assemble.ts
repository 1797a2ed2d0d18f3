// Builds a bench from a checked profile.
import { serveLink } from '../adapters/serve-link.js';
import type { Bench, Connection } from '../rig/core/bench.js';
import { Channel } from '../rig/core/links/channel.js';
import { TimerScope, type Clock, type Timers } from '../rig/core/time/clock.js';
import type { Journal } from '../rig/core/journal/journal.js';
import type { Link } from '../rig/core/links/link.js';
import { memoryLinkPair } from '../rig/core/links/memory-link.js';
import { startDevices } from './emulation.js';
import { startEmulator, type Emulator } from './emulator.js';
import type { ProfileLink } from './links.js';
import type { Profile } from './profile.js';

const serves = (link: ProfileLink, devices: ReadonlySet<string>): boolean =>
  [...link.devices].some((name) => devices.has(name));

interface Connecting {
  timers: Timers;
  journal: Journal;
  /** Those whose outputs are to be made safe. */
  devices: ReadonlySet<string>;
  /** Nothing is sent for any other device on the link. */
  isAlone?: boolean;
  dial: () => Promise<Link>;
  onLost: (message: string) => void;
}

/** The rig's end of one link, not yet open. */
export function connectionOf(
  profile: Profile,
  link: ProfileLink,
  { devices, isAlone, ...options }: Connecting,
): Connection {
  const { name, wiring, settings } = link;
  const lostAfterMs = settings['lost-after'];
  const channel = new Channel({
    ...options,
    name,
    framer: () => wiring.framer('rig', options.timers),
    describe: wiring.describe?.bind(wiring),
    lostAfterMs,
    reconnects: link.endpoint.reconnects,
  });
  const outputs = [...link.devices]
    .flatMap((device) => (devices.has(device) ? profile.devices.get(device)!.signals : []))
    .filter((signal) => signal.link === name && signal.direction === 'to-device');
  const driver = wiring.driver(channel, options.timers);
  if (isAlone) driver.keepTo?.(devices);
  return { channel, driver, forger: driver.forger, outputs, lostAfterMs };
}

/**
 * Outside links last for the whole run. Devices emulated in this process are made anew for each
 * scenario that uses them, so that a scenario runs the same alone as among others.
 */
class AssembledBench implements Bench {
  private readonly outside: Connection[];
  private inMemory: Connection[] = [];
  private scope: TimerScope | undefined;
  private onLost: (message: string) => void = () => {};

  constructor(
    readonly plan: Profile,
    readonly clock: Clock,
    readonly journal: Journal,
    present: ReadonlySet<string>,
    private readonly emulator: Emulator | undefined,
    private readonly isAlone: boolean,
  ) {
    const isWanted = (link: ProfileLink): boolean =>
      [link, plan.wired.get(link.settings.bridge ?? '')].some((one) => one && serves(one, present));
    const links = [...plan.wired.values()].filter((link) =>
      plan.emulatedLinks.includes(link)
        ? !plan.isInProcess && serves(link, present)
        : !isAlone || isWanted(link),
    );
    this.outside = links.map((link) => {
      const endpoint = emulator?.endpoints.get(link.name) ?? link.endpoint;
      return this.connectionOf(link, clock, present, () => endpoint.dial(clock));
    });
    for (const connection of this.outside) {
      const other = this.outside.find(
        ({ channel }) => channel.name === plan.links.get(connection.channel.name)!.bridge,
      );
      if (other) [connection.channel.bridge, connection.forger] = [other.channel, other.driver.forger];
    }
  }

  get lasting(): Connection[] {
    return this.outside.filter(({ channel }) => !this.emulator?.endpoints.has(channel.name));
  }

  connect(devices: ReadonlySet<string>, onLost: (message: string) => void): Connection[] {
    this.onLost = onLost;
    if (!this.plan.isInProcess) return this.outside;
    const scope = (this.scope = new TimerScope(this.clock));
    const pins = startDevices(this.plan, devices, scope);
    const links = this.plan.emulatedLinks.filter((link) => serves(link, devices));
    this.inMemory = links.map((link) =>
      this.connectionOf(link, scope, devices, () => {
        const [rigEnd, deviceEnd] = memoryLinkPair(scope, link.endpoint.wireTime);
        serveLink(deviceEnd, link.wiring, scope, pins);
        return Promise.resolve(rigEnd);
      }),
    );
    return [...this.outside, ...this.inMemory];
  }

  async release(): Promise<void> {
    this.scope?.end();
    await Promise.all(this.inMemory.splice(0).map(({ channel }) => channel.close()));
  }

  async close(): Promise<void> {
    await Promise.all(this.outside.map(({ channel }) => channel.close()));
    await this.emulator?.stop();
  }

  private connectionOf(
    link: ProfileLink,
    timers: Timers,
    devices: ReadonlySet<string>,
    dial: () => Promise<Link>,
  ): Connection {
    const onLost = (message: string): void => this.onLost(message);
    return connectionOf(this.plan, link, {
      timers,
      journal: this.journal,
      devices,
      isAlone: this.isAlone,
      dial,
      onLost,
    });
  }
}

/**
 * Starts the emulated devices that the run uses in other processes, if the profile has them there. A device
 * that is real, or has an address, is made safe even if it is not used, unless the others are to be left alone.
 * Links are opened by the first scenario.
 */
export async function assembleBench(
  profile: Profile,
  clock: Clock,
  journal: Journal,
  used: Iterable<string>,
  isAlone = false,
): Promise<Bench> {
  const addressed = [...profile.wired.values()].filter(({ endpoint }) => endpoint.address !== undefined);
  const present = new Set([...used, ...(isAlone ? [] : addressed.flatMap(({ devices }) => [...devices]))]);
  const served = profile.isInProcess ? [] : profile.emulatedLinks.filter((link) => serves(link, present));
  const emulator = served.length > 0 ? await startEmulator(profile, present) : undefined;
  if (emulator && emulator.endpoints.size < served.length) {
    journal.record({
      type: 'notice',
      message: 'The emulated devices were already being served by another program.',
    });
  }
  return new AssembledBench(profile, clock, journal, present, emulator, isAlone);
}
