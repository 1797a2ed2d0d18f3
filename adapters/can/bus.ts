// What the CAN media share: a frame's time on the bus, and its delivery.
import type { LinkListener, WireTime } from '../../rig/core/links/link.js';
import { BUS_OFF, canBits, packCan, type CanFrame } from '../../rig/protocols/can/frame.js';

export const USUAL_BITRATE = 250_000;

export function canWireTime(bitrate: number): WireTime {
  return (packedBytes) => (canBits(packedBytes) * 1000) / bitrate;
}

/** Hands on a frame, error frames too. A controller that has gone bus-off is a lost link. */
export function deliver(
  frame: CanFrame,
  sinceMs: number,
  listener: LinkListener | undefined,
  lose: (cause: string) => void,
): void {
  listener?.data(packCan(frame), sinceMs);
  if (frame.isError && frame.id & BUS_OFF)
    lose('the CAN controller went bus-off. Check the bit rate, the wiring and both terminators');
}
