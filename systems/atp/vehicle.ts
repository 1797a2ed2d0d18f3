// What a protection unit hears of its vehicle.
import type { Stock } from 'safeside/line';

/** The driver's controls. */
export type Controls = { handle: boolean; button: boolean; calls: boolean };

/** What a train tells its unit, in the names and units of the layout. */
export type Vehicle = Controls &
  Record<
    | 'pulses'
    | 'pulse-time'
    | 'pulse-length'
    | 'train-number'
    | 'train-length'
    | 'service-brake'
    | 'build-up'
    | 'notches',
    number
  >;

export const pulseM = ({ tachometer }: Stock): number => (Math.PI * tachometer.diameter) / tachometer.pulses;

export function vehicleOf(
  stock: Stock,
  number: number,
  pulses: number,
  nowMs: number,
  { handle, button, calls }: Controls,
): Vehicle {
  return {
    handle,
    button,
    calls,
    pulses: pulses % 2 ** 32,
    'pulse-time': Math.round(nowMs) % 2 ** 16,
    'pulse-length': 1000 * pulseM(stock),
    'train-number': number,
    'train-length': Math.ceil(stock.lengthM),
    'service-brake': stock.service.mps2,
    'build-up': 1000 * stock.service.buildUpS,
    notches: stock.service.notches,
  };
}
