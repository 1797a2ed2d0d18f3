// An object controller of one element.
import {
  FieldEnd,
  SciCodec,
  type Element,
  type Protocol,
  type Report,
  type SciTelegram,
  type State,
} from 'safeside/protocols';
import { Station } from './station.js';

export abstract class Controller extends Station implements Element {
  protected abstract readonly protocol: Protocol;
  protected readonly End: typeof FieldEnd = FieldEnd;
  protected end: FieldEnd | undefined;
  private sci!: SciCodec;

  abstract status(): Report[];

  abstract obey(command: SciTelegram): void;

  released(): void {}

  /** Reads the fixture's stimuli, and sets what it measures. */
  protected abstract work(elapsedMs: number): void;

  protected override scan(elapsedMs: number): void {
    this.work(elapsedMs);
    this.end?.update();
  }

  protected override connect(): void {
    this.sci = new SciCodec(this.settings);
    this.end = new this.End({ ...this.settings, protocol: this.protocol }, this, (telegram) =>
      this.endpoint?.send(this.sci.encode(telegram)),
    );
    super.connect();
  }

  protected override deliver(message: Buffer): void {
    const telegram = this.sci.decode(message);
    if (telegram) this.end!.hear(telegram, this.sci.isCommand(telegram));
    this.scan(0);
  }

  protected override changed(state: State): void {
    if (state === 'closed') this.end!.lose();
    super.changed(state);
  }
}
