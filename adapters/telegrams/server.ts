// Serves the telegrams of emulated devices.
import { after, every, type Timers } from '../../rig/core/time/clock.js';
import type { Pins, Socket } from '../../rig/core/signals/pins.js';
import type { Value } from '../../rig/core/signals/signal.js';
import { sequenceGuard } from '../../rig/protocols/telegrams/sequence.js';
import { ANY_FRAME, type Raws } from '../../rig/protocols/telegrams/telegram.js';
import { rawOf } from '../link-type.js';
import { Composer, recognise, type Placed, type Wires } from './wires.js';

/** The telegram side of emulated devices. Returns what handles each frame that comes for them. */
export function serveTelegrams(
  wires: Wires,
  send: (frame: Buffer) => void,
  timers: Timers,
  devices: ReadonlyMap<string, Pins>,
): (frame: Buffer) => void {
  const pinsOf = ({ wire }: Placed): Pins => devices.get(wire.device)!;
  const served = wires.placed.filter(({ wire }) => devices.has(wire.device));
  const raw = served.find(({ telegram }) => telegram === ANY_FRAME);
  if (raw) {
    const socket: Socket = { settings: { pin: raw.wire.pin }, send, onFrame: () => {} };
    pinsOf(raw).plug(socket);
    return (frame) => socket.onFrame(frame);
  }
  const isAwake = (placed: Placed): boolean => placed.wire.isFixture || pinsOf(placed).isOnline;
  /** A telegram with no signals belongs to every device on the link. */
  const owners = new Map(
    wires.telegrams.map((telegram) => [
      telegram,
      wires.in(telegram).length === 0 ? served : served.filter((placed) => placed.telegram === telegram),
    ]),
  );

  const senders = new Map<string, (response?: Raws) => void>();
  for (const telegram of wires.going('from-device').filter(({ isFromLink }) => !isFromLink)) {
    const composer = new Composer(telegram, wires);
    const own = served.filter((placed) => placed.telegram === telegram);
    let isDue = false;
    const transmit = (response?: Raws): void => {
      isDue = false;
      if (!owners.get(telegram)!.some(isAwake)) return;
      for (const placed of own)
        if (placed.field)
          composer.raws[placed.field] = rawOf(placed.wire, ({ pin }) => pinsOf(placed).get(pin));
      Object.assign(composer.raws, response);
      composer.next().forEach(send);
    };
    senders.set(telegram.name, transmit);
    if (telegram.everyMs !== undefined) every(timers, telegram.everyMs, () => transmit());
    if (!telegram.onChange || wires.requestFor(telegram)) continue;
    for (const placed of own) {
      pinsOf(placed).onChange((name) => {
        if (name !== placed.wire.pin || isDue) return;
        isDue = true;
        after(timers, 0, () => transmit());
      });
    }
  }

  const incoming = wires.going('to-device');
  const guards = new Map(incoming.map((telegram) => [telegram, sequenceGuard()]));
  return (frame) => {
    const found = recognise(incoming, frame);
    const awake = found ? owners.get(found.telegram)!.filter(isAwake) : [];
    if (!found || awake.length === 0) return;
    const { telegram, raws } = found;
    const { sequence } = telegram.codec;
    const window = pinsOf(awake[0]!).sequenceWindows.get(telegram.name);
    const flaw =
      found.flaw ??
      (sequence && !guards.get(telegram)!(Number(raws[sequence.field]), sequence.modulus, window)
        ? 'sequence'
        : undefined);
    const takers = [...new Set(awake.map(pinsOf))].filter((pins) => flaw !== 'value' && pins.accepts(flaw));
    for (const pins of takers) {
      const own = awake.filter((placed) => pinsOf(placed) === pins);
      const values: Record<string, Value> = {};
      for (const { wire, field, telegram: its } of own)
        if (its === telegram && raws[field!] !== undefined)
          values[wire.pin] = wire.scaling.decode(raws[field!]!);
      pins.set(values);
      if (own.some(({ wire }) => !wire.isFixture)) pins.heard(values);
    }
    if (takers.length > 0 && telegram.reply !== undefined)
      senders.get(telegram.reply)?.(telegram.respond?.(raws));
  };
}
