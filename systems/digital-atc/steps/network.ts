// What the steps of the ground devices share about their duplex network.
import { InputError, unknown, type Rig, type Values } from 'safeside';
import type { Area } from '../area/area.js';
import { linkOf, onSides, SIDES } from '../area/sides.js';
import type { Circuit } from '../circuits.js';

class Lan {
  lostSide: string | undefined;
}

export const workingSides = (rig: Rig): string[] => SIDES.filter((side) => side !== rig.use(Lan).lostSide);

export function cutSide(rig: Rig, kind: string, side: string): void {
  if (!SIDES.some((one) => one === side) || rig.use(Lan).lostSide)
    throw new InputError('one side can be lost: a or b.');
  rig.use(Lan).lostSide = side;
  rig.faults.cut(linkOf(kind, side));
}

export async function restoreNetwork(rig: Rig, device: string): Promise<void> {
  const { lostSide } = rig.use(Lan);
  rig.use(Lan).lostSide = undefined;
  for (const side of lostSide ? [lostSide] : SIDES) await rig.faults.restore(linkOf(device, side));
}

export function setOnSides(rig: Rig, kind: string, values: Values, text: string): Promise<void> {
  return rig.setTogether(
    Object.fromEntries(Object.entries(onSides(values)).map(([pin, value]) => [`${kind}.${pin}`, value])),
    text,
  );
}

/** The circuits whose occupancy shows in the orders while every junction has this route. */
export const approached = (area: Area, route: string): Circuit[] =>
  area.circuits.filter(
    (circuit) =>
      area.entries.has(circuit) || area.circuits.some((one) => area.onward(one, route) === circuit),
  );

export function circuitAt(rig: Rig, circuits: Circuit[], place: string): Circuit {
  const shares = new Map([
    ['first', 0],
    ['middle', 0.5],
    ['last', 1],
  ]);
  if (!shares.has(place)) throw new InputError(unknown('place', place, shares.keys()));
  return (
    circuits[Math.floor(shares.get(place)! * (circuits.length - 1))] ??
    rig.skip('The area has no circuit that a train can be stopped before.')
  );
}
