// The reference SCI-P controller, with its point machine.
import type { Report, SciTelegram } from 'safeside/protocols';
import { Mechanism, type Position } from '../point-machine/mechanism.js';
import { Controller } from './controller.js';

export const SIDES = { normal: 'right', reverse: 'left' } as const;
export const lieOf = (side: unknown): Position => (side === SIDES.normal ? 'normal' : 'reverse');

export class SciPoint extends Controller {
  protected readonly protocol = 'SCI-P';
  protected readonly mechanism = new Mechanism();
  /** The middle of the half second that is allowed after the cut-off time. */
  protected readonly cutOffMarginMs: number = 250;
  protected moving: { towards: Position; sinceMs: number } | undefined;
  /** Until the next command, and through a loss of power. */
  protected isTrailed = false;

  status(): Report[] {
    return [['position', { position: this.position(), degraded: 'n/a' }]];
  }

  obey({ fields }: SciTelegram): void {
    const towards = lieOf(fields.position);
    this.isTrailed = false;
    if (this.moving?.towards !== towards) this.move(towards);
  }

  protected position(): string {
    if (this.isTrailed) return 'trailed';
    return this.mechanism.isBolted && !this.moving ? SIDES[this.mechanism.lie] : 'none';
  }

  protected move(towards: Position | undefined): void {
    this.moving = towards && { towards, sinceMs: this.timers.now() };
    this.mechanism.drive(towards);
  }

  protected cutOff(): void {
    this.move(undefined);
    this.end?.tell('movement-failed');
  }

  protected work(elapsedMs: number): void {
    const { mechanism, pins, moving } = this;
    mechanism.isForced = pins.is('trail');
    mechanism.obstruct(pins.amount('obstruction'));
    mechanism.advance(elapsedMs);
    this.isTrailed ||= mechanism.isForced;
    if (mechanism.isForced || (mechanism.isBolted && mechanism.lie === moving?.towards)) this.move(undefined);
    else if (
      moving &&
      this.timers.now() - moving.sinceMs >= this.context.parameter('cut-off-time', 'ms') + this.cutOffMarginMs
    )
      this.cutOff();
    this.showFixture();
  }

  protected override powerDown(): void {
    super.powerDown();
    this.move(undefined);
    this.showFixture();
  }

  private showFixture(): void {
    const { mechanism } = this;
    this.pins.set({
      'normal-gap': mechanism.gapMm('normal'),
      'reverse-gap': mechanism.gapMm('reverse'),
      current: mechanism.currentA,
      bolted: mechanism.isBolted,
    });
  }
}
