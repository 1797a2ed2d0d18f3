// The single failures of a ring.
import { LOOPS } from './figures.js';
import type { Loops } from './loops.js';
import type { SimulatedCar } from './simulated-car.js';

export interface Failure {
  /** As a noun. */
  text: string;
  /** The car that it takes off the ring. */
  car?: number;
  begin: () => void;
  mend: () => void;
}

export type Sort = 'dead car' | 'babbling car' | 'cut fibre';

export const SORTS: readonly Sort[] = ['dead car', 'babbling car', 'cut fibre'];

/** Every single failure of one sort. `cars` are the simulated ones, of a train of `count`. */
export function failuresOf(
  sort: Sort,
  loops: Loops,
  cars: readonly SimulatedCar[],
  count: number,
): Failure[] {
  if (sort !== 'cut fibre')
    return cars.map((car) => ({
      text: `car ${car.number} ${sort === 'dead car' ? 'dead' : 'babbling'}`,
      car: car.number,
      begin: () => (sort === 'dead car' ? car.die() : car.babble()),
      mend: () => car.restart(),
    }));
  return LOOPS.flatMap((loop) =>
    Array.from({ length: count }, (_, index) => ({
      text: `loop ${loop} cut after car ${index + 1}`,
      begin: () => void loops.cuts.add(`${loop}${index + 1}`),
      mend: () => void loops.cuts.delete(`${loop}${index + 1}`),
    })),
  );
}
