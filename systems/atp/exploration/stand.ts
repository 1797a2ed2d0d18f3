// What every protection unit meets on the test stand.
import { ranged, type Move, type Walk } from 'safeside';

/** A unit has 500 ms to measure a speed, and 300 ms to respond. */
const RESPONSE_MS = 800;
export const LATE_MS = 300;

export class Stand {
  kmh = 0;
  readonly stimuli: Record<string, Move>;
  readonly faults: Record<string, Move>;

  /** `near` gives a speed at which something should happen, if there is one. */
  constructor(walk: Walk, near: () => number | undefined = () => undefined) {
    this.stimuli = {
      // The stand slows down only gently, so a speed is either a rise or a stop.
      speed: ranged([5, 330, 'km/h'], (drawn, _, [low, high]) => {
        const limit = walk.pick(near(), near(), near(), undefined);
        const kmh = limit === undefined ? drawn : Math.round(limit) + walk.pick(-8, 2, 2, 3, 7, 23);
        if (kmh < low || kmh > high || kmh <= this.kmh || walk.isUnder('tachometer')) return false;
        return [`the stand runs at ${(this.kmh = kmh)} km/h`, walk.wait(RESPONSE_MS)];
      }),
      stop: () => this.kmh > 0 && ((this.kmh = 0), 'the stand stops'),
      button: () => ['the driver presses the button', walk.wait(LATE_MS)],
    };
    this.faults = {
      'frozen tachometer': () =>
        walk.fault(
          'tachometer',
          () => 'the tachometer freezes',
          () => 'the tachometer counts again',
        ),
      'button held': () =>
        walk.fault(
          'button',
          () => 'the driver holds the button down',
          () => 'the driver lets go',
        ),
      restart: () => walk.has('power-cut') && 'the unit is switched off and on',
    };
  }

  /** The longest outlasts a time-out of this length. */
  dwells(timeOutMs: number): number[] {
    return [LATE_MS, LATE_MS, RESPONSE_MS, timeOutMs + RESPONSE_MS];
  }
}
