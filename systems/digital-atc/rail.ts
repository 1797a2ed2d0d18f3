// Sends each frame to the device through a modulator, a rail with noise, and a demodulator.
import type { Fault } from 'safeside';
import { demodulate, frameBits, framesIn, modulate, withNoise, type Modem } from 'safeside/protocols';

export const RAIL: Modem = { carrierHz: 1600, bitRate: 400, sampleRate: 8000 };
/** Gives a receiver its bit clock, and a phase to count the first flag from. */
const PREAMBLE = [1, 0, 1, 0];

/** What goes into the rails for one message. */
export const burstOf = (frame: Buffer): number[] => [...PREAMBLE, ...frameBits(frame), ...PREAMBLE];

export class NoisyRail implements Fault {
  readonly text = 'noise on the rail';
  /** What the demodulator has handed on. */
  intact = 0;
  damaged = 0;

  constructor(public ebN0Db: number) {}

  start: Fault['start'] = (site) => ({
    intercept: (frame, direction, pass) => {
      if (direction === 'from-device') return pass(frame);
      site.hit();
      const waveform = withNoise(modulate(burstOf(frame), RAIL), this.ebN0Db, RAIL, site.random);
      for (const heard of framesIn(demodulate(waveform, RAIL))) {
        this[heard.equals(frame) ? 'intact' : 'damaged']++;
        pass(heard);
      }
    },
  });
}
