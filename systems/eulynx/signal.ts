// The reference SCI-LS controller, with its signal.
import type { Report, SciTelegram } from 'safeside/protocols';
import { Controller } from './controller.js';

export const ASPECTS = ['stop', 'caution', 'clear', 'preliminary-caution', 'shunting'] as const;

export class SciSignal extends Controller {
  protected readonly protocol = 'SCI-LS';
  protected aspect = 'stop';
  protected luminosity = 'day';

  status(): Report[] {
    return [
      ['shown', { aspect: this.aspect, darkness: 'lit' }],
      ['luminosity', { luminosity: this.luminosity }],
    ];
  }

  /** An aspect that it has no lamps for is stop. */
  obey({ name, fields }: SciTelegram): void {
    if (name === 'set-luminosity') this.luminosity = String(fields.luminosity);
    else this.aspect = ASPECTS.find((aspect) => aspect === fields.aspect) ?? 'stop';
  }

  override released(): void {
    this.aspect = 'stop';
  }

  protected lamp(): string {
    return this.aspect;
  }

  protected hasFailed(): boolean {
    return this.pins.is('lamp-failure');
  }

  protected work(): void {
    if (this.hasFailed()) this.aspect = 'stop';
    this.pins.set({ lamp: this.lamp(), dimmed: this.luminosity === 'night' });
  }

  protected override powerDown(): void {
    super.powerDown();
    [this.aspect, this.luminosity] = ['stop', 'day'];
    this.pins.set({ lamp: 'dark', dimmed: false });
  }
}
