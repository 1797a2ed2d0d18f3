// Any word but a clear one sounds the alarm, until the driver presses the button.
import type { Word } from '../layouts.js';
import type { Moment, Ruling, Supervision } from './supervision.js';

export class Warning implements Supervision {
  protected alarmMs: number | undefined;

  constructor(private readonly isClear: (word: Word) => boolean) {}

  hear(word: Word, { nowMs }: Moment): boolean {
    if (!this.isClear(word)) this.alarmMs ??= nowMs;
    return true;
  }

  supervise(moment: Moment): Ruling {
    if (this.confirms(moment)) this.alarmMs = undefined;
    return { alarm: this.alarmMs !== undefined };
  }

  protected confirms({ isPressed }: Moment): boolean {
    return isPressed;
  }
}

/** A warning that stops the train unless it is confirmed in time, with the brake handle applied. */
export class Vigilance extends Warning {
  constructor(
    isClear: (word: Word) => boolean,
    protected readonly confirmMs = 5000,
  ) {
    super(isClear);
  }

  override supervise(moment: Moment): Ruling {
    if (this.alarmMs === undefined || moment.nowMs - this.alarmMs < this.confirmMs)
      return super.supervise(moment);
    this.alarmMs = undefined;
    return { trip: 'unconfirmed' };
  }

  protected override confirms({ isPressed, vehicle }: Moment): boolean {
    return isPressed && vehicle.handle;
  }
}
