// Each code means a speed in km/h. A train that is faster, by more than the margin, is stopped.
import { meaningOf, type CodeTable } from '../codes.js';
import type { Word } from '../layouts.js';
import type { Moment, Ruling, Supervision } from './supervision.js';

export class SpeedCheck implements Supervision {
  protected permittedMps = 0;

  constructor(
    private readonly table: CodeTable,
    private readonly marginKmh = 0,
  ) {}

  hear(word: Word): boolean {
    const kmh = meaningOf(this.table, word);
    if (kmh !== undefined) this.permittedMps = kmh / 3.6;
    return kmh !== undefined;
  }

  supervise({ speedMps }: Moment): Ruling {
    const { permittedMps } = this;
    const mostMps = permittedMps > 0 ? permittedMps + this.marginKmh / 3.6 : 0;
    return { permittedMps, trip: speedMps > mostMps ? 'overspeed' : undefined };
  }
}

/** The same codes work the full service brake, which comes off again below the speed. */
export class SpeedControl extends SpeedCheck {
  protected readonly releaseMps: number = 2 / 3.6;
  private isOn = false;

  override supervise({ speedMps, vehicle }: Moment): Ruling {
    const { permittedMps } = this;
    this.isOn = permittedMps === 0 || speedMps > permittedMps - (this.isOn ? this.releaseMps : 0);
    return { permittedMps, notch: this.isOn ? vehicle.notches : 0 };
  }
}
