// The reference reader of docs/interfaces/transponder-reader.md, with the transponder that the fixture stands
// for.
import { after, every, PoweredDevice } from 'safeside';
import { airGap, contactMs, COPY_MS, copyOf } from './air-gap.js';

export interface Passage {
  /** The latest sound telegram, and how many times in a row it has come. */
  telegram?: string;
  copies: number;
  isReported: boolean;
}

export class TransponderReader extends PoweredDevice {
  protected readonly thresholdPercent = this.context.parameter('field-threshold', '%');
  protected readonly copiesNeeded: number = 2;
  protected readonly processingMs: number = 5;
  /** The antenna's test signal may be missing for this long. */
  protected readonly selfTestMs: number = 300;
  private deafMs = 0;

  protected powerUp(): void {
    this.deafMs = 0;
    this.pins.set({ rejected: 0 });
  }

  protected powerDown(): void {}

  protected scan(elapsedMs: number): void {
    this.deafMs = this.pins.is('antenna-cut') ? this.deafMs + elapsedMs : 0;
    this.pins.set({ 'antenna-failed': this.deafMs >= this.selfTestMs });
  }

  protected onChange(name: string): void {
    const { pins, timers } = this;
    if (
      name !== 'pass' ||
      !pins.is('pass') ||
      pins.is('antenna-cut') ||
      pins.amount('field') < this.thresholdPercent
    )
      return;
    const copy = copyOf(pins.amount('data'), String(pins.get('damage')));
    const passage: Passage = { copies: 0, isReported: false };
    const copies = every(timers, COPY_MS, () => this.hear(passage, copy));
    after(timers, contactMs(pins.amount('speed')), () => {
      copies.cancel();
      this.leave(passage);
    });
  }

  protected hear(passage: Passage, copy: Buffer): void {
    const telegram = this.read(copy);
    passage.copies = telegram === passage.telegram ? passage.copies + 1 : 1;
    passage.telegram = telegram;
    if (telegram === undefined || passage.copies < this.copiesNeeded || passage.isReported) return;
    passage.isReported = true;
    this.report(telegram);
  }

  /** Undefined unless the copy is whole and its CRC is right. */
  protected read(copy: Buffer): string | undefined {
    const decoded = airGap.decode(copy);
    return decoded && !decoded.flaw ? String(decoded.raws.data) : undefined;
  }

  protected leave({ isReported }: Passage): void {
    if (!isReported) this.pins.set({ rejected: (this.pins.amount('rejected') + 1) % 65536 });
  }

  protected report(telegram: string): void {
    after(this.timers, this.processingMs, () =>
      this.pins.set({ telegram, reports: this.pins.amount('reports') + 1 }),
    );
  }
}
