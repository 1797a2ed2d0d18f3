// Puts emulated devices behind one connection, until it is lost.
import { TimerScope, type Timers } from '../rig/core/time/clock.js';
import type { Link } from '../rig/core/links/link.js';
import type { Pins } from '../rig/core/signals/pins.js';
import type { Wiring } from './link-type.js';

export function serveLink(link: Link, wiring: Wiring, timers: Timers, pins: ReadonlyMap<string, Pins>): void {
  const scope = new TimerScope(timers);
  const framer = wiring.framer('device', scope);
  const frame = wiring.serve((bytes) => link.send(framer.wrap(bytes)), scope, pins);
  const sink = { frame, noise: () => {} };
  link.listen({ data: (bytes) => framer.push(bytes, sink), lost: () => scope.end() });
}
