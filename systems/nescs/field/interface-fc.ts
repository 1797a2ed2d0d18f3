// The reference interface FC: relays to and from an interlocking.
import type { Raws } from 'safeside/protocols';
import { FieldUnit } from './field-unit.js';

export class InterfaceFc extends FieldUnit {
  protected drive(command: Raws): void {
    this.pins.set({ 'output-1': command['relay-1'] === 1, 'output-2': command['relay-2'] === 1 });
  }

  protected sense(): Raws {
    return {
      'input-1': this.contact('contact-1'),
      'input-2': this.contact('contact-2'),
      'input-3': this.contact('contact-3'),
    };
  }

  protected contact(pin: string): number {
    return Number(this.pins.is(pin));
  }

  protected override onChange(name: string): void {
    if (name.startsWith('contact')) this.refresh();
    super.onChange(name);
  }
}
