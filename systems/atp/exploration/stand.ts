// What every protection unit meets on the test stand.
import { ranged, type Move, type Spell, type Walk } from 'safeside';

/** A unit has 500 ms to measure a speed, and 300 ms to respond. */
export const RESPONSE_MS = 800;
export const LATE_MS = 300;

export class Stand {
  kmh = 0;
  readonly frozen: Spell;
  readonly stimuli: Record<string, Move>;
  readonly faults: Record<string, Move>;

  /** `near` gives a speed at which something should happen, if there is one. */
  constructor(
    private readonly walk: Walk,
    near: () => number | undefined = () => undefined,
  ) {
    this.frozen = walk.spell(() => walk.isUnder('tachometer'), 1000 + LATE_MS);
    this.stimuli = {
      // The stand slows down only gently, so a speed is either a rise or a stop.
      speed: ranged([5, 330, 'km/h'], (drawn, _, [low, high]) => {
        const limit = walk.pick(near(), near(), near(), undefined);
        const kmh = limit === undefined ? drawn : Math.round(limit) + walk.pick(-8, 2, 2, 3, 7, 23);
        if (kmh < low || kmh > high || kmh <= this.kmh || walk.isUnder('tachometer')) return false;
        return [`the stand runs at ${(this.kmh = kmh)} km/h`, walk.wait(RESPONSE_MS)];
      }),
      stop: () => this.kmh > 0 && this.stop(),
    };
    this.faults = {
      'frozen tachometer': () =>
        walk.fault(
          'tachometer',
          () => 'the tachometer freezes',
          () => 'the tachometer counts again',
        ),
    };
  }

  stop(): string {
    this.kmh = 0;
    return 'the stand runs at 0 km/h';
  }

  /** An emergency brake that was due stays on for as long as the train moves. */
  latched(causes: readonly Spell[]): Spell {
    const moving = this.walk.spell(() => this.kmh > 0, RESPONSE_MS);
    const wasDue = (cause: Spell): boolean => cause.hasHeld || cause.hasJustEnded;
    const latch = this.walk.spell((): boolean => moving.hasHeld && (latch.hasHeld || causes.some(wasDue)), 0);
    return latch;
  }
}
