// Starts and ends one scenario's use of each link.
import type { Connection, Observer } from '../bench.js';
import type { Journal } from '../journal/journal.js';
import { observeRefusals } from '../links/refusals.js';
import type { Signal } from '../signals/signal.js';

const CONFIRMING_MS = 10;

/** `all` are the signals of the bench. */
export function activate(
  { channel, driver }: Connection,
  observed: Signal[],
  all: Iterable<Signal>,
  observer: Observer,
): void {
  const refusals = observed.filter(({ link, refused }) => refused && link === channel.name);
  if (refusals.length > 0) observeRefusals(channel, refusals, observer);
  // A link that nobody reads would have no frames to refuse.
  const others = refusals.length > 0 ? [...all].filter(({ link }) => link === channel.name) : [];
  driver.activate(new Set([...observed, ...others].map(({ name }) => name)), observer);
  channel.onRejected = (cause) =>
    observer.doubt?.(`A frame was not delivered on link "${channel.name}": ${cause}.`);
}

/** Gives each link the time in which it could still show that a stimulus or a sample was not what it seemed. */
export async function confirm(
  connections: Connection[],
  wait: (durationMs: number) => Promise<void>,
): Promise<void> {
  const rejectsWithinMs = Math.max(0, ...connections.map(({ channel }) => channel.rejectsWithinMs));
  if (rejectsWithinMs > 0) await wait(rejectsWithinMs);
  while (connections.some(({ driver }) => driver.isConfirming?.())) await wait(CONFIRMING_MS);
}

/** Returns a sentence about the first fault that never met a frame. */
export function endFaults({ channel }: Connection): string | undefined {
  const idle = channel.restore().find(({ hits }) => hits === 0);
  return (
    idle &&
    `On "${channel.name}", ${idle.text} never hit a frame, so the device's response to it was not shown.`
  );
}

export function deactivate(connection: Connection, journal: Journal): void {
  const { channel, driver } = connection;
  const message = endFaults(connection);
  if (message) journal.record({ type: 'problem', verdict: 'inconclusive', message });
  channel.expectOutage(false);
  channel.tap = channel.onWire = channel.onHeard = channel.onRejected = undefined;
  driver.deactivate();
}
