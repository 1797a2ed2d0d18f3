// Modulates and demodulates by minimum shift keying.
import type { Random } from '../core/random.js';

/** A 1 lies a quarter of the bit rate above the carrier, and a 0 as far below. The sample rate is a multiple of the bit rate. */
export interface Modem {
  carrierHz: number;
  bitRate: number;
  sampleRate: number;
}

/** Minimum shift keying, with a peak of 1: the phase turns by a quarter in each bit, and never jumps. */
export function modulate(
  bits: readonly number[],
  { carrierHz, bitRate, sampleRate }: Modem,
  phase = 0,
): Float64Array {
  const perBit = sampleRate / bitRate;
  return Float64Array.from({ length: bits.length * perBit }, (_, at) => {
    const sample = Math.sin(phase);
    phase +=
      (2 * Math.PI * (carrierHz + (bits[Math.floor(at / perBit)] ? bitRate : -bitRate) / 4)) / sampleRate;
    return sample;
  });
}

/** Adds white Gaussian noise to a signal with a peak of 1, for this energy of a bit over the noise density. */
export function withNoise(samples: Float64Array, ebN0Db: number, modem: Modem, random: Random): Float64Array {
  const sigma = Math.sqrt(modem.sampleRate / modem.bitRate / (4 * 10 ** (ebN0Db / 10)));
  return samples.map(
    (sample) => sample + sigma * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
}

/**
 * Reads each bit from how the phase turned across it, so it needs neither the carrier's phase nor the
 * level. It finds the bit clock itself, and gives bits for any silence too.
 */
export function demodulate(samples: ArrayLike<number>, { carrierHz, bitRate, sampleRate }: Modem): number[] {
  const perBit = sampleRate / bitRate;
  const size = samples.length + 3 * perBit;
  // Running sums of the signal at baseband, with a bit of silence before it and two after.
  const [real, imaginary] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  for (let at = 0; at < size; at++) {
    const [sample, angle] = [samples[at - perBit] ?? 0, (2 * Math.PI * carrierHz * at) / sampleRate];
    real[at + 1] = real[at]! + sample * Math.cos(angle);
    imaginary[at + 1] = imaginary[at]! - sample * Math.sin(angle);
  }
  const over = (sums: Float64Array, at: number): number => sums[at + perBit]! - sums[at]!;
  const turnsFrom = (offset: number): number[] =>
    Array.from({ length: Math.floor((size - offset) / perBit) - 1 }, (_, bit) => {
      const [from, to] = [offset + bit * perBit, offset + (bit + 1) * perBit];
      return over(imaginary, to) * over(real, from) - over(real, to) * over(imaginary, from);
    });

  let best = { turns: [] as number[], strength: -1 };
  for (let offset = 0; offset < perBit; offset++) {
    const turns = turnsFrom(offset);
    const strength = turns.reduce((sum, turn) => sum + Math.abs(turn), 0);
    if (strength > best.strength) best = { turns, strength };
  }
  return best.turns.map((turn) => Number(turn > 0));
}

/** How like the ideal waveform of these bits a recording is, from 0 to 1. It may begin up to a bit early, at any phase. */
export function likeness(samples: ArrayLike<number>, bits: readonly number[], modem: Modem): number {
  const ideals = [modulate(bits, modem), modulate(bits, modem, Math.PI / 2)];
  const { length } = ideals[0]!;
  let best = 0;
  for (let offset = 0; offset <= modem.sampleRate / modem.bitRate; offset++) {
    const heard = Float64Array.from({ length }, (_, at) => samples[offset + at] ?? 0);
    const [inPhase, quadrature, energy] = [...ideals, heard].map((other) =>
      heard.reduce((sum, sample, at) => sum + sample * other[at]!, 0),
    );
    best = Math.max(best, Math.hypot(inPhase!, quadrature!) / Math.sqrt((energy! * length) / 2) || 0);
  }
  return Math.min(1, best);
}
