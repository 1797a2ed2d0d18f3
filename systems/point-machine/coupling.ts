// Puts the point machine in the loop of a line.
import type { Value } from 'safeside';
import { named, type Coupling } from 'safeside/line';
import { POSITIONS, type Position } from './mechanism.js';

const CLOSED_MM = 4;
const AT_REST = { 'call-normal': false, 'call-reverse': false, lock: true };

/** The interlocking calls the machine and believes its detection. Trains meet the blades as the fixture measures them. */
export const pointsCoupling: Coupling = {
  what: 'points',
  needs: ['call-normal', 'call-reverse', 'normal', 'reverse', 'normal-gap', 'reverse-gap'],
  takes: ['lock', 'reset', 'failed', 'bolted'],
  truths: ['normal-gap', 'reverse-gap', 'bolted'],
  start: () => ({ ...AT_REST, reset: true }),
  ready: {},
  attach({ wayside, line }, name, port) {
    const points = named('points', line.points, name);
    const seen: Record<string, Value | undefined> = { bolted: true };
    let called: Position | undefined;
    const call = (position: Position): void => {
      called = position;
      // A call is a rise, so one that still stands is lowered first.
      port.set({ 'call-normal': false, 'call-reverse': false });
      // A machine forgets a call that rises while it is locked.
      port.set({ lock: false, [`call-${position}`]: true });
    };
    Object.assign(wayside.points[points.index]!, { isHanded: true, equipment: call });

    for (const pin of ['normal', 'reverse', 'normal-gap', 'reverse-gap', 'bolted', 'failed'].filter((one) =>
      port.has(one),
    )) {
      port.watch(pin, (value) => {
        seen[pin] = value;
        const detected =
          seen.normal === seen.reverse ? undefined : POSITIONS.find((position) => seen[position] === true);
        const truth =
          seen.bolted === true
            ? POSITIONS.find((position) => Number(seen[`${position}-gap`]) < CLOSED_MM)
            : undefined;
        wayside.changePoints(points, { truth, detected });
        if (called && (detected === called || (pin === 'failed' && value === true))) {
          called = undefined;
          port.set(AT_REST);
        }
      });
    }
  },
};
