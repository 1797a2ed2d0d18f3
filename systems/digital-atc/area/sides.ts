// The two sides of the ground network, each of which carries every signal.
import type { KindSignal, Settings, Values } from 'safeside';

export const SIDES = ['a', 'b'] as const;

/** A telegram that has come on neither side for this long says nothing any more. */
export const LAN_TIMEOUT_MS = 1000;

/** Side a is the device's own link, and side b its port `lan-b`. */
export const linkOf = (device: string, side: string): string => (side === 'a' ? device : `${device}.lan-b`);

/** Each entry twice, once for each side of the network: a-route and b-route. */
export function onSides<T extends Values[string] | Settings>(
  entries: Readonly<Record<string, T>>,
): Record<string, T> {
  return Object.fromEntries(
    SIDES.flatMap((side) => Object.entries(entries).map(([name, entry]) => [`${side}-${name}`, entry])),
  );
}

export function lanSignals(signals: Record<string, KindSignal>): Record<string, KindSignal> {
  return Object.fromEntries(
    SIDES.flatMap((side) =>
      Object.entries(signals).map(([name, signal]) => [
        `${side}-${name}`,
        side === 'a' ? signal : { ...signal, port: 'lan-b' },
      ]),
    ),
  );
}
