// The console of a run, in a process of its own. It lasts as long as the run's does.
import { setPriority } from 'node:os';
import { messageOf } from '../../rig/core/input-error.js';
import { peerOf } from './bench-messages.js';
import { Desk } from './desk.js';
import { serveConsole, type Listening } from './server.js';

export type ServerReport = { type: 'listening'; lines: string[] } | { type: 'refused'; message: string };

/** When both want the processor, the run has it. */
const NICENESS = 10;

// Ctrl-C reaches the whole group, and the page should show the bench going safe.
for (const signal of ['SIGINT', 'SIGHUP', 'SIGQUIT'] as const) process.on(signal, () => {});
const report = (message: ServerReport): void => peerOf(process).send(message);
try {
  const desk = new Desk();
  desk.attach(peerOf(process));
  const server = await serveConsole(desk, JSON.parse(process.argv[2]!) as Listening);
  process.on('disconnect', () => void server.close().then(() => process.exit()));
  report({ type: 'listening', lines: server.lines });
} catch (error) {
  report({ type: 'refused', message: messageOf(error) });
  process.on('disconnect', () => process.exit());
}
try {
  setPriority(NICENESS);
} catch {
  // It is lower already.
}
