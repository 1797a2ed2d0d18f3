import { messageOf } from '../rig/core/input-error.js';
import { Halt } from '../rig/core/lifeline.js';
import type { Run } from './run.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const;

/**
 * Until the run has ended, whatever would end the process ends the run first, so that the outputs go
 * safe. A second signal does not cut that short: it has its own time limits.
 */
export function guard(run: Run, onAbandoned: () => void): void {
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
    onAbandoned();
  };
  const handlers: [string, (cause: string) => void][] = [
    ...SIGNALS.map((signal): [string, typeof onSignal] => [signal, onSignal]),
    ['uncaughtException', onError],
    ['unhandledRejection', onError],
    ['beforeExit', onIdle],
    ['exit', onExit],
  ];
  for (const [event, handler] of handlers) process.on(event, handler);
  void run.ended.then(() => handlers.forEach(([event, handler]) => process.off(event, handler)));
}
