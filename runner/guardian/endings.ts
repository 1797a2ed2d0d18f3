// Turns whatever would end the rig's process into an end of its run, so that the outputs go safe first.
import { messageOf } from '../../rig/core/input-error.js';
import { Halt } from '../../rig/core/scenario/abort.js';
import { EXIT } from '../../rig/core/journal/verdict.js';
import type { Run } from '../run.js';

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2', 'SIGBREAK'] as const;

/** A second signal does not cut the safe state short, which has its own time limits. */
export function catchEndings(run: Run, onAbandoned: () => void): void {
  const onSignal = (signal: string): void => {
    if (!run.isEnding) void run.end({ verdict: 'not-run', message: `The run was interrupted by ${signal}.` });
  };
  const onError = (error: unknown): void => {
    // A step that was left behind has tried to act, and has been refused.
    if (error instanceof Halt) return;
    void run.end({
      verdict: 'error',
      message: `The run was ended by an uncaught error: ${messageOf(error)}`,
    });
  };
  const onIdle = (): void =>
    void run.end({ verdict: 'error', message: 'A step or hook waits for something that can never happen.' });
  const onExit = (): void => {
    run.abandon('The process was ended before the run was.');
    // The guardian can have the links only once this process has gone, so no report may hold that up.
    if (run.isGuarded) process.exitCode = EXIT.unproven;
    else onAbandoned();
  };
  const handlers: [string, (cause: string) => void][] = [
    ...ENDING_SIGNALS.map((signal): [string, typeof onSignal] => [signal, onSignal]),
    ['uncaughtException', onError],
    ['unhandledRejection', onError],
    ['beforeExit', onIdle],
    ['exit', onExit],
  ];
  for (const [event, handler] of handlers) process.on(event, handler);
  void run.ended.then(() => handlers.forEach(([event, handler]) => process.off(event, handler)));
}
