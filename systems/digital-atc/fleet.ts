// Equips simulated trains with ATC.
import type { Line, Stock, Train } from 'safeside/line';
import type { AtcLine } from './atc-line.js';
import { SimulatedUnit } from './on-board/simulated.js';
import { buildDatabases } from './patterns/build.js';
import type { Database } from './patterns/database.js';
import { SteppedUnit } from './stepped.js';

export type System = 'digital' | 'stepped';

const built = new WeakMap<Line, WeakMap<Stock, Database[]>>();

export function databasesFor(line: Line, stock: Stock): Database[] {
  const own = built.get(line) ?? built.set(line, new WeakMap()).get(line)!;
  return own.get(stock) ?? own.set(stock, buildDatabases(line, stock)).get(stock)!;
}

/** Gives a standing train simulated equipment, which knows where it is. */
export function equip(atc: AtcLine, train: Train, system: System): void {
  const { railway, ground } = atc;
  atc.fit(
    train,
    system === 'digital'
      ? new SimulatedUnit(databasesFor(railway.line, train.stock), ground, railway)
      : new SteppedUnit(train, ground),
  );
  atc.fix(train);
}
