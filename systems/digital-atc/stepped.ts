// The baseline: each circuit carries one speed, and the brake is on while the train is above it. Its braking
// distances allow the same deceleration, delay and margin as a Digital ATC pattern.
import type { Stock, Train } from 'safeside/line';
import type { Cab } from '../supervision/cab.js';
import { brakingM, delayS, patternMps2 } from '../supervision/patterns.js';
import { stepBefore } from '../supervision/steps.js';
import type { OnBoard } from './atc-line.js';
import type { Circuit } from './circuits.js';
import type { Ground } from './ground/ground.js';
import { waysBehind } from './patterns/approaches.js';

/** The steps of the conventional ATC that Matsumoto et al. give. */
const STEPS_MPS = [25, 45, 65, 90].map((kmh) => kmh / 3.6);

export class SteppedUnit implements OnBoard {
  readonly cab: Cab = { notch: 0, reason: 'none', isApproaching: false, permittedMps: 0, database: '' };

  constructor(
    private readonly train: Train,
    private readonly ground: Ground,
  ) {}

  hearRails(circuit: Circuit): void {
    const stop = this.ground.stopOf(circuit) ?? circuit;
    const path = [circuit];
    for (let next; path.at(-1) !== stop && (next = this.ground.onward(path.at(-1)!));) path.push(next);
    this.cab.permittedMps = stepBefore(path.slice(1), STEPS_MPS, (fromMps, toMps, ahead) =>
      neededM(fromMps, toMps, ahead, this.train.stock),
    );
  }

  hearFix(): void {}

  hearTachometer(): void {
    const { cab, train } = this;
    const isOn = cab.permittedMps === 0 || train.indicatedMps > cab.permittedMps - (cab.notch ? 2 / 3.6 : 0);
    cab.notch = isOn ? train.stock.service.notches : 0;
    cab.reason = !isOn ? 'none' : cab.permittedMps < STEPS_MPS.at(-1)! ? 'stopping-point' : 'limit';
  }
}

function neededM(fromMps: number, toMps: number, circuit: Circuit, stock: Stock): number {
  const slope = Math.min(
    0,
    ...waysBehind(circuit, circuit.lengthM + stock.lengthM).map(({ way }) => way.slope),
  );
  const mps2 = Math.max(1e-3, patternMps2(stock) + (stock.isRegulated ? 0 : stock.gravityMps2 * slope));
  return brakingM({ mps2, delayS: delayS(stock) }, fromMps, toMps);
}
