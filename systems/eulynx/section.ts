// The reference SCI-TDS controller, with one section of axle counters.
import type { Report, SciTelegram } from 'safeside/protocols';
import { Controller } from './controller.js';

const AXLES = 4;

export class SciSection extends Controller {
  protected readonly protocol = 'SCI-TDS';
  protected axles = 0;
  protected isDisturbed = true;
  /** An axle came in last, so a vehicle may well be standing there. */
  protected isRestricted = false;
  private cause = 'initial';
  private wasShunted = false;

  status(): Report[] {
    const state = this.isDisturbed ? 'disturbed' : this.axles > 0 ? 'occupied' : 'vacant';
    const disturbance = !this.isDisturbed ? 'n/a' : this.pins.is('failure') ? 'technical' : 'operational';
    const canForce = this.refusalOf('FC-C') ? 'no' : 'yes';
    return [
      [
        'occupancy',
        { state, 'can-force': canForce, filling: this.axles, power: 'good', disturbance, cause: this.cause },
      ],
    ];
  }

  obey({ name, fields }: SciTelegram): void {
    if (name === 'update-filling') return this.end!.tell(...this.status()[0]!);
    if (name === 'lift-restriction') return void (this.isRestricted = false);
    const reason = this.refusalOf(fields.mode);
    if (reason) return this.end!.tell('rejected', { reason });
    [this.axles, this.isDisturbed, this.isRestricted, this.cause] = [0, false, false, 'interlocking'];
  }

  /** Why it would not be forced clear now. It does no sweeping. */
  protected refusalOf(mode: unknown): 'technical' | 'operational' | undefined {
    if (this.pins.is('failure')) return 'technical';
    const isAllowed = mode === 'FC-U' || (mode === 'FC-C' && !this.isRestricted);
    return isAllowed && (this.isDisturbed || this.axles > 0) ? undefined : 'operational';
  }

  protected count(isIn: boolean): void {
    const axles = this.axles + (isIn ? AXLES : -AXLES + Number(this.pins.is('miscount')));
    // More went out than it knew to be in.
    this.isDisturbed ||= axles < 0;
    [this.axles, this.isRestricted, this.cause] = [Math.max(0, axles), isIn, 'passing'];
  }

  protected work(): void {
    if (this.pins.is('shunt') !== this.wasShunted) this.count((this.wasShunted = this.pins.is('shunt')));
    if (this.pins.is('failure')) [this.isDisturbed, this.cause] = [true, 'failure'];
  }

  /** It cannot know what passed while it had no power. */
  protected override powerUp(): void {
    [this.axles, this.isDisturbed, this.cause, this.wasShunted] = [0, true, 'initial', this.pins.is('shunt')];
    super.powerUp();
  }
}
