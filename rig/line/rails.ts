// Models the rails of a track circuit.

type Complex = [re: number, im: number];

const add = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

const SECTIONS = 100;
const RAIL = { ohmPerKm: 1.5, henryPerKm: 1.3e-3 };
/** The transmitter and the receiver are tuned, so each is a plain resistance. */
const END_OHM = 2;

export const BALLAST_OHM_KM = { dry: 100, wet: 2 };

export interface Rails {
  lengthM: number;
  carrierHz: number;
  ballastOhmKm: number;
  /** `position` runs from 0 at the receiver to 1 at the transmitter. */
  shunt?: { ohm: number; position: number };
}

/** The share of the transmitter's voltage that reaches the receiver, by a ladder of rail and ballast. */
export function transfer({ lengthM, carrierHz, ballastOhmKm, shunt }: Rails): number {
  const stepKm = lengthM / 1000 / SECTIONS;
  const rail: Complex = [RAIL.ohmPerKm * stepKm, 2 * Math.PI * carrierHz * RAIL.henryPerKm * stepKm];
  const shuntAt = shunt && Math.round(Math.min(1, shunt.position) * SECTIONS);
  // Work back from one volt at the receiver.
  let volts: Complex = [1, 0];
  let amps: Complex = [1 / END_OHM, 0];
  for (let node = 0; node <= SECTIONS; node++) {
    if (node > 0) volts = add(volts, times(amps, rail));
    const leak = (node % SECTIONS === 0 ? stepKm / 2 : stepKm) / ballastOhmKm;
    amps = add(amps, times(volts, [leak + (node === shuntAt ? 1 / Math.max(shunt!.ohm, 1e-6) : 0), 0]));
  }
  return 1 / Math.hypot(...add(volts, times(amps, [END_OHM, 0])));
}

/** The received level, as a share of that of the same track when dry and empty. */
export function receivedShare(rails: Rails): number {
  return transfer(rails) / transfer({ ...rails, ballastOhmKm: BALLAST_OHM_KM.dry, shunt: undefined });
}
