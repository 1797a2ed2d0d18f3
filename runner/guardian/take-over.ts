// What the guardian does once the rig has gone: it takes the links, writes the safe state, and records how that went.
import { connectionOf } from '../../hardware-profiles/assemble.js';
import type { Profile } from '../../hardware-profiles/profile.js';
import { printable } from '../../reports/markup.js';
import { unsafeText } from '../../reports/terminal.js';
import type { Connection } from '../../rig/core/bench.js';
import { toMicrosecond, type Clock } from '../../rig/core/time/clock.js';
import { messageOf } from '../../rig/core/input-error.js';
import type { Entry, Journal, JournalEvent } from '../../rig/core/journal/journal.js';
import { appendToJournal } from '../../rig/core/journal/journal-file.js';
import { RealClock } from '../../rig/core/time/real-clock.js';
import { makeSafe } from '../../rig/core/scenario/safe-state.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { lockFolderAsGuardian } from '../run-folder.js';
import type { Status } from './guardian.js';

function connect(
  profile: Profile,
  names: Iterable<string>,
  clock: Clock,
  journal: Journal,
  only?: readonly string[],
): Connection[] {
  const [devices, isAlone] = [new Set(only ?? profile.devices.keys()), only !== undefined];
  return [...names].map((name) => {
    const link = profile.wired.get(name)!;
    const dial = (): ReturnType<typeof link.endpoint.dial> => link.endpoint.dial(clock);
    return connectionOf(profile, link, { timers: clock, journal, devices, isAlone, dial, onLost: () => {} });
  });
}

/** Drivers load their libraries when they are first made, and there will be no time for that. */
export function loadDrivers(profile: Profile): Profile {
  connect(profile, profile.wired.keys(), new VirtualClock(), { record: () => {} });
  return profile;
}

/** `fate` says what became of the rig. */
export async function takeOver(profile: Profile, status: Status, fate: string): Promise<void> {
  const locking =
    status.folder === undefined ? undefined : lockFolderAsGuardian(status.folder).catch(() => {});
  const clock = new RealClock({ precise: false, startMs: toMicrosecond(status.nowMs) });
  const events: JournalEvent[] = [];
  const record = (entry: Entry, t = clock.now()): void =>
    void events.push({ t, ...entry, ...(entry.type === 'problem' && { ofRun: true }) });

  const connections = connect(profile, Object.keys(status.links), clock, { record }, status.only);
  for (const { channel, driver } of connections)
    driver.takeOver?.(status.links[channel.name]!, status.driven);
  await makeSafe({ clock, journal: { record } }, connections, new Set(status.driven));
  for (const name of status.driven.filter((one) => profile.signals.get(one)!.manual !== undefined))
    record({
      type: 'problem',
      verdict: 'error',
      unsafe: true,
      message: `${name} is set by hand, and may have been left set.`,
    });
  await Promise.all(connections.map(({ channel }) => channel.close()));
  clock.stop();

  const unsafe = events.flatMap((event) => (event.type === 'problem' && event.unsafe ? event.message : []));
  const cause = `The rig ${fate}. Its guardian ${unsafe.length > 0 ? 'could not set every output' : 'set the outputs'} safe.`;
  record({ type: 'guardian', cause });
  let advice = status.folder === undefined ? '' : ` "safeside report ${status.folder}" makes the reports.`;
  try {
    await locking;
    if (status.journal !== undefined) appendToJournal(status.journal, events);
  } catch (error) {
    advice = ` That could not be recorded: ${messageOf(error)}.`;
  }
  process.stderr.write(`${unsafeText({ unsafe }, false)}${printable(cause + advice)}\n`);
}
