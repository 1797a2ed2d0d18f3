// The reference boundary FC: an interface FC whose relays are bits of telegrams, with a port to an ATS-P encoder.
import { FreshInputs } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { namesOf } from '../link/datagrams.js';
import { FieldUnit, INPUTS, OUTPUTS } from './field-unit.js';

export const MEDIA = ['serial', 'ethernet'];

export class BoundaryFc extends FieldUnit {
  protected readonly staleMs: number = this.context.parameter('stale-time', 'ms');
  private readonly inputs = new FreshInputs(this.context.timers);

  override start(): void {
    this.pins.onHeard((values) => this.inputs.hear(values));
    super.start();
  }

  protected drive(command: Raws): void {
    this.pins.set({ 'encoder-ats-p': Number(command['ats-p'] ?? 0) });
    for (const medium of MEDIA)
      this.pins.set(
        Object.fromEntries(
          OUTPUTS.map((number) => [`${medium}-output-${number}`, command[`relay-${number}`] === 1]),
        ),
      );
  }

  protected sense(): Raws {
    const statesOf = (number: number): unknown[] =>
      MEDIA.flatMap((medium) => this.inputs.get(`${medium}-contact-${number}`, this.staleMs) ?? []);
    return {
      ...Object.fromEntries(INPUTS.map((number) => [`input-${number}`, Number(this.isUp(statesOf(number)))])),
      'train-code': this.trainCode(this.staleMs),
    };
  }

  protected trainCode(staleMs: number): number {
    return namesOf('feedback', 'train-code').indexOf(
      String(this.inputs.get('encoder-code', staleMs) ?? 'none'),
    );
  }

  /** From what each side that is not stale says. */
  protected isUp(states: unknown[]): boolean {
    return states.length > 0 && states.every(Boolean);
  }
}
