// Changes what the terminals send, so that it lies just outside what the centre may use or just inside what it must.
import { after, every, type Timer } from 'safeside';
import { OLDEST_MS } from './correspondent.js';
import { encode, NETWORKS, REPORT_MS, type NetworkName, type Stamped } from './datagrams.js';
import type { Inbox } from './monitors/inbox.js';
import type { Network } from './network.js';
import type { UtcsLine } from './utcs-line.js';

export type Spoiler = NonNullable<Network['spoiler']>;

export const REPORTS = ['roster', 'occupancy', 'points-status', 'crossing-status'];
export const STAMPED = [...REPORTS, 'schedule', 'position'];

const CRC_BYTES = 4;
const FAR_AHEAD_MS = 60_000;

/** Each has the content of the original, and one flaw. */
function unusableCopies(inbox: Inbox, datagram: Stamped): Buffer[] {
  const { stamps = [], before = 0 } = inbox.sentTo(datagram) ?? {};
  const nowStamp = Math.round(datagram.echo + inbox.ageOf(datagram));
  const [used, { relayMs }] = [inbox.lastUsed(datagram)?.sent ?? 0, inbox.allowances];
  const echoes = [0, before, nowStamp + 3 * relayMs, nowStamp + FAR_AHEAD_MS, nowStamp - OLDEST_MS - relayMs];
  // These look fresh to a centre that keeps an age in 16 or 32 bits.
  const wrapped = [2 ** 16, -(2 ** 16), 2 ** 32].map((ms) => datagram.echo + ms);
  const misstamped = [
    ...[...echoes, ...wrapped, ...stamps].map((echo) => ({ ...datagram, echo })),
    ...[used, used - 1, used - FAR_AHEAD_MS].map((sent) => ({ ...datagram, sent })),
  ].filter(
    (copy) => copy.sent > 0 && copy.echo >= 0 && copy.echo < 2 ** 48 && inbox.useOf(copy) === 'must not',
  );
  const corrupt = Array.from({ length: CRC_BYTES }, (_, index) => {
    const bytes = encode({ ...datagram, sent: datagram.sent + index * FAR_AHEAD_MS });
    bytes[bytes.length - 1 - index]! ^= 1 << index;
    return bytes;
  });
  return [...misstamped.map(encode), ...corrupt, encode(datagram).subarray(0, -1)];
}

export const unusable =
  ({ network, monitor }: UtcsLine, name: string): Spoiler =>
  (datagram) => {
    if (datagram.name !== name) return false;
    for (const bytes of unusableCopies(monitor.inbox, datagram)) network.inject(bytes);
    return true;
  };

export const delayed =
  ({ railway, network }: UtcsLine, delayOf: (datagram: Stamped) => number): Spoiler =>
  (datagram) => {
    const delayMs = delayOf(datagram);
    if (delayMs > 0) after(railway, delayMs, () => network.inject(encode(datagram)));
    return delayMs > 0;
  };

export const aged = (utcs: UtcsLine): Spoiler =>
  delayed(utcs, (datagram) => OLDEST_MS - utcs.terms.echoMs - utcs.monitor.inbox.ageOf(datagram) - 1);

/** Only the latest of each report goes, as seldom as still leaves no lapse. */
export function seldom({ railway, network, terms }: UtcsLine): [Spoiler, Timer] {
  const waiting = new Map<string, Stamped>();
  const timer = every(railway, REPORT_MS - terms.relayMs, () => {
    for (const datagram of waiting.values()) network.inject(encode(datagram));
  });
  return [(one) => REPORTS.includes(one.name) && !!waiting.set(`${one.name} ${one.id}`, one), timer];
}

/** The other network brings each datagram at once. */
export const lagging =
  ({ railway, network }: UtcsLine, late: NetworkName, delayMs: number): Spoiler =>
  (datagram) => {
    for (const name of NETWORKS)
      after(railway, name === late ? delayMs : 0, () => network.inject(encode(datagram), [name]));
    return true;
  };
