// What the steps of the ground devices share about their duplex network.
import { InputError, type Rig, type Values } from 'safeside';
import { partsOf } from '../layouts.js';
import { NUMBERS, onSides, SIDES, SITE } from '../site.js';

class Lan {
  lostSide: string | undefined;
}

export const workingSides = (rig: Rig): string[] => SIDES.filter((side) => side !== rig.use(Lan).lostSide);

export function cutSide(rig: Rig, kind: string, side: string): void {
  if (!SIDES.some((one) => one === side) || rig.use(Lan).lostSide)
    throw new InputError('one side can be lost: a or b.');
  rig.use(Lan).lostSide = side;
  rig.faults.cut(side === 'a' ? kind : `${kind}.lan-b`);
}

export function setOnSides(rig: Rig, kind: string, values: Values, text: string): Promise<void> {
  return rig.setTogether(
    Object.fromEntries(Object.entries(onSides(values)).map(([pin, value]) => [`${kind}.${pin}`, value])),
    text,
  );
}

/** A circuit's number within the area. */
export function numberOf(code: number): number {
  const [unit, number] = partsOf(code);
  if (unit !== SITE.unit || !NUMBERS.includes(number))
    throw new InputError(`the area has the circuits 201 to 208, and not ${code}.`);
  return number;
}
