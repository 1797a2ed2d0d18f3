// What passes between the console's server and the process that keeps time.
import type { ChildProcess } from 'node:child_process';
import type { Manual } from './view.js';

export type FromBench =
  | { type: 'begun'; folder: string; pace?: number }
  /** The journal has been written up to this time. */
  | { type: 'time'; timeMs: number }
  | { type: 'prompt'; prompt: { id: number; text: string } | null }
  /** `latestMs` is when the last of its steps ended. */
  | { type: 'manual'; steps: string[]; manual: Omit<Manual, 'isOwn'>; latestMs?: number }
  /** `message` says why a bench could not be opened. */
  | { type: 'ended'; message?: string };

export type ToBench =
  | { type: 'stop'; message: string }
  | { type: 'pace'; pace: number }
  | { type: 'answer'; id: number; isDone: boolean }
  | { type: 'act'; action: string; values: string[] }
  /** The page that works manual mode is still there. */
  | { type: 'alive' };

/** Either end of the channel between the two processes. Sending never waits, and fails in silence. */
export interface Peer<Sent, Heard> {
  send(message: Sent): void;
  /** The same, but dropped while the last one has yet to leave. */
  offer(message: Sent): void;
  listen(onMessage: (message: Heard) => void, onGone: () => void): void;
}

export function peerOf<Sent extends object, Heard>(other: ChildProcess | NodeJS.Process): Peer<Sent, Heard> {
  const channel = other as ChildProcess;
  let isSending = false;
  const send = (message: Sent, done = (): void => {}): void =>
    void (channel.connected && channel.send(message, done));
  return {
    send: (message) => send(message),
    offer(message) {
      if (isSending) return;
      isSending = true;
      send(message, () => (isSending = false));
    },
    listen: (onMessage, onGone) =>
      void channel.on('message', (message) => onMessage(message as Heard)).on('disconnect', onGone),
  };
}
