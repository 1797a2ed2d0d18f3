// The keys and the model of a type of train.
import { z } from 'zod';
import { InputError, within } from '../../core/input-error.js';
import { amount, duration, positive, strict } from '../../core/files/keys.js';
import { parseAmount } from '../../core/signals/units.js';

export const GRAVITY = 9.80665;

const brakeKeys = { deceleration: positive('m/s2'), 'build-up': duration.prefault('0 s') };

export const stockKeys = {
  version: z.literal(1),
  name: z.string().optional().describe("The default is the file's."),
  description: z.string().optional().describe('A note for the reader.'),
  length: positive('m').describe('Over the buffers.'),
  mass: positive('kg').describe('With its load.'),
  'driven-mass': positive('kg')
    .optional()
    .describe('On driven axles, for adhesion. The default is all of it.'),
  'rotating-mass': z.number().min(1).max(2).default(1).describe('The factor for its rotating parts.'),
  'top-speed': positive('m/s').describe("The train's own limit."),
  effort: z
    .record(z.string(), amount('N'))
    .describe('Tractive effort by speed, such as { 0: 300 kN, 90 km/h: 120 kN }. It is interpolated.'),
  resistance: z
    .tuple([z.number(), z.number(), z.number()])
    .default([0, 0, 0])
    .describe('[A, B, C] of A + Bv + Cv², in N with v in km/h.'),
  'service-brake': strict({ ...brakeKeys, notches: z.int().min(1).max(100).default(7) }).describe(
    '`{ deceleration, build-up, notches }`. The force rises evenly over the build-up time.',
  ),
  'emergency-brake': strict(brakeKeys)
    .optional()
    .describe('`{ deceleration, build-up }`. The default is the service brake.'),
  regulated: z
    .boolean()
    .default(false)
    .describe('The brakes give their deceleration whatever the gradient and resistance.'),
  tachometer: strict({ diameter: positive('m').prefault('860 mm'), pulses: z.int().min(1).default(90) })
    .prefault({})
    .describe("`{ diameter, pulses }`: a new wheel's, and pulses to a turn. By default 860 mm and 90."),
  shunt: positive('ohm').prefault('0.06 ohm').describe('Its resistance across the rails.'),
};

export const stockSchema = strict(stockKeys);

export type StockDocument = z.input<typeof stockSchema>;

export interface Brake {
  mps2: number;
  buildUpS: number;
}

/** A type of train. Forces are given as what they do to its speed. */
export interface Stock {
  name: string;
  lengthM: number;
  topMps: number;
  service: Brake & { notches: number };
  emergency: Brake;
  isRegulated: boolean;
  tachometer: { diameter: number; pulses: number };
  shuntOhm: number;
  /** Of a slope of 1 in 1. */
  gravityMps2: number;
  /** Of an adhesion of 1 under the driven wheels. */
  gripMps2: number;
  effortMps2(speedMps: number): number;
  resistanceMps2(speedMps: number): number;
}

/** The deceleration that a notch asks for, and the brake that gives it. */
export function brakeAt(notch: number | 'emergency', { service, emergency }: Stock): [number, Brake] {
  if (notch === 'emergency') return [emergency.mps2, emergency];
  return [service.mps2 * Math.min(1, notch / service.notches), service];
}

export function compileStock(spec: z.output<typeof stockSchema>, name: string): Stock {
  const inertiaKg = spec.mass * spec['rotating-mass'];
  const curve = Object.entries(spec.effort)
    .map(([speed, force]) =>
      within(['effort', speed], () => [parseAmount(speed, 'm/s'), force / inertiaKg] as const),
    )
    .sort(([a], [b]) => a - b);
  if (curve.length === 0 || curve.some(([, force]) => force < 0))
    throw new InputError([{ path: ['effort'], message: 'it needs at least one force, and none below 0.' }]);
  const [speeds, forces] = [
    Float64Array.from(curve, ([speed]) => speed),
    Float64Array.from(curve, ([, force]) => force),
  ];
  const [a, b, c] = spec.resistance.map((coefficient, power) => (coefficient * 3.6 ** power) / inertiaKg) as [
    number,
    number,
    number,
  ];
  const brakeOf = (brake: { deceleration: number; 'build-up': number }): Brake => ({
    mps2: brake.deceleration,
    buildUpS: brake['build-up'] / 1000,
  });
  const [service, emergency] = [
    brakeOf(spec['service-brake']),
    brakeOf(spec['emergency-brake'] ?? spec['service-brake']),
  ];
  if (emergency.mps2 < service.mps2)
    throw new InputError([
      { path: ['emergency-brake'], message: 'it cannot be weaker than the service brake.' },
    ]);

  return {
    name: spec.name ?? name,
    lengthM: spec.length,
    topMps: spec['top-speed'],
    service: { ...service, notches: spec['service-brake'].notches },
    emergency,
    isRegulated: spec.regulated,
    tachometer: spec.tachometer,
    shuntOhm: spec.shunt,
    gravityMps2: GRAVITY / spec['rotating-mass'],
    gripMps2: (GRAVITY * (spec['driven-mass'] ?? spec.mass)) / inertiaKg,
    resistanceMps2: (speed) => a + speed * (b + speed * c),
    effortMps2(speed) {
      let above = 0;
      while (above < speeds.length && speeds[above]! <= speed) above++;
      if (above === 0 || above === speeds.length) return forces[Math.max(0, above - 1)]!;
      return (
        forces[above - 1]! +
        ((forces[above]! - forces[above - 1]!) * (speed - speeds[above - 1]!)) /
          (speeds[above]! - speeds[above - 1]!)
      );
    },
  };
}
