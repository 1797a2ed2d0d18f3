// What a unit must do as master, as rules over the frames at its ports.
import type { MessageMark, MessagePattern, SequenceRule } from 'safeside';
import { carsOf } from '../layouts.js';
import { isOwn, type Train } from './train.js';

/** Each frame goes on both loops, and these are the first copies. */
export const COMMAND = { way: 'own', type: 'command', isCopy: false };
export const SHARE = { way: 'own', type: 'share', isCopy: false };

/** Waits through the next round that is seen from its first command, and gives its start. `onStart` is called then. */
export async function nextRound(train: Train, onStart?: () => void): Promise<MessageMark | undefined> {
  const { cars, cycleMs } = train.figures;
  let [start, shares] = [undefined as MessageMark | undefined, 0];
  await train.next((sighting) => {
    const isCommand = isOwn(sighting, 'command');
    if (!start && isCommand && sighting.opensRound) {
      start = sighting.mark;
      onStart?.();
    }
    if (!start || sighting.isCopy) return false;
    return isCommand ? shares > 0 : isOwn(sighting, 'share') && ++shares === cars;
  }, 3 * cycleMs);
  return start;
}

/** Waits until a round has just ended. */
export async function endOfRound(train: Train): Promise<void> {
  const { cars, cycleMs } = train.figures;
  await train.next(({ frame }) => frame?.type === 'share' && frame.body[0] === cars, 2 * cycleMs);
}

/** For one round, with the sharing that ends it. `failed` are the cars that give no sound response. */
export function rulesOfRound(
  { car, cars, partner, figures }: Pick<Train, 'car' | 'cars' | 'partner' | 'figures'>,
  failed: readonly number[],
): SequenceRule[] {
  // The round ends with the first copy of its last share, and the other loop may lag.
  const doubled: MessagePattern = [COMMAND, { ...SHARE, car: { between: [null, figures.cars / 2] } }];
  const shares = carsOf(figures.cars).map((one) => ({
    car: one,
    to: partner.number,
    isFailed: failed.includes(one),
  }));
  return [
    { among: COMMAND, order: cars.map(({ number }) => ({ to: number })), mayRepeat: true, isWhole: true },
    { never: [{ way: 'passed' }, { way: 'own', from: { not: car } }, { way: 'own', type: 'response' }] },
    { each: doubled, partner: { way: 'own', isCopy: true }, same: { digest: 'digest' } },
    { among: SHARE, order: shares, isWhole: true },
    {
      each: { ...SHARE, isFailed: false, car: { not: car } },
      partner: { way: 'fed', type: 'response' },
      same: { car: 'from', status: 'status' },
      when: 'before',
      isShared: true,
      mayBeNone: true,
    },
  ];
}

/** From the first command to the last share. */
export const withinCycle = ({ figures }: Pick<Train, 'figures'>): SequenceRule => ({
  from: COMMAND,
  until: SHARE,
  isLast: true,
  name: 'length of a round',
  limitsMs: [null, figures.cycleMs],
});
