// Finds the settings by which a profile makes the rig less strict than usual, for the evidence to name.
import type { LinkSettings } from './schema.js';
import type { Loosened } from '../rig/core/journal/journal.js';
import type { Signal } from '../rig/core/signals/signal.js';
import { formatDuration } from '../rig/core/signals/units.js';
import type { Wiring } from '../adapters/link-type.js';

/** The times that are less strict the longer they are, with what follows from that. */
export const LOOSENING = {
  'max-gap': 'a change that lasts less than that can go unseen',
  poll: 'a change that lasts less than that can go unseen',
  'request-gap': 'the inputs are read less often',
  latency: 'a signal may go unobserved for that much longer',
  timeout: 'a slower reply counts as one',
  'reply-time': 'the device may answer more slowly',
  'lost-after': 'the link may be silent for longer',
  't-max': 'an older message counts as fresh',
  't-h': 'the link may be silent for longer',
  'hung-after': 'a hung rig leaves its outputs driven for longer',
};

/** `usual` has what each setting would be if the profile did not give it. */
export function loosenedOf(owner: string, settings: object, usual: object): Loosened[] {
  return Object.entries(LOOSENING).flatMap(([key, effect]) => {
    const [valueMs, usualMs] = [settings, usual].map((one) => (one as Record<string, unknown>)[key]);
    return typeof valueMs === 'number' && typeof usualMs === 'number' && valueMs > usualMs
      ? { owner, key, value: formatDuration(valueMs), usual: formatDuration(usualMs), effect }
      : [];
  });
}

export function loosenedOfLink(
  {
    name,
    settings,
    usual,
    wiring,
  }: { name: string; wiring: Wiring } & Record<'settings' | 'usual', LinkSettings>,
  signals: Signal[],
): Loosened[] {
  const gapsMs = signals.flatMap((signal) =>
    signal.link === name && signal.direction === 'from-device' && !signal.refused && !signal.expression
      ? wiring.maxGapMs(signal.name)
      : [],
  );
  return loosenedOf(`the link "${name}"`, settings, {
    ...usual,
    'max-gap': usual['max-gap'] ?? Math.min(...gapsMs),
  });
}
