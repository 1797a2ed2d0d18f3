// Shows, as signals, how many frames the rig has refused on a link in one scenario.
import type { Observer } from '../bench.js';
import type { Channel } from './channel.js';
import type { Signal } from '../signals/signal.js';

/** The counts are shown with each frame, so a silent link leaves them unknown. */
export function observeRefusals(channel: Channel, signals: readonly Signal[], observer: Observer): void {
  const counts = { crc: 0, counter: 0, noise: 0, any: 0 };
  const show = (sinceMs: number): void =>
    observer.look(
      `${channel.name}/refused`,
      Object.fromEntries(signals.map(({ name, refused }) => [name, counts[refused!]])),
      sinceMs,
    );
  channel.onHeard = (sinceMs, refusal) => {
    show(sinceMs);
    if (!refusal) return;
    counts[refusal]++;
    counts.any++;
    show(sinceMs);
  };
}
