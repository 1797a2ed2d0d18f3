// Starts the console of a run in a process of its own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { InputError } from '../../rig/core/input-error.js';
import { Attendant } from './attendant.js';
import { peerOf } from './bench-messages.js';
import type { Listening } from './server.js';
import type { ServerReport } from './server-process.js';

/** Starts the console of a run, and gives its addresses. It ends when this process does. */
export async function launchConsole({
  port,
  host,
}: Listening): Promise<{ attendant: Attendant; lines: string[] }> {
  const child = fork(new URL('server-process.js', import.meta.url), [JSON.stringify({ port, host })], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const attendant = new Attendant(peerOf(child));
  const [report] = (await Promise.race([once(child, 'message'), once(child, 'exit')])) as [
    ServerReport | number | null,
  ];
  if (typeof report !== 'object' || !report) throw new Error("The console's server ended as it began.");
  if (report.type === 'refused') throw new InputError(report.message);
  // A step that waits for nothing must still be noticed, by the process falling idle.
  child.unref();
  child.channel?.unref();
  return { attendant, lines: report.lines };
}
