// A unit that answers commands. Content that is left out is 0, which is the safe side.
import type { Raws } from 'safeside/protocols';
import { Unit } from '../unit.js';

/** The name of a field unit's one signalling partner. */
export const CONTROLLER = 'controller';

export const INPUTS = [1, 2, 3];
export const OUTPUTS = [1, 2];

export abstract class FieldUnit extends Unit {
  protected readonly sides: [number, number] = [0b0101, 0b1010];

  protected abstract drive(command: Raws): void;

  protected abstract sense(): Raws;

  /** The command in force. */
  protected command(): Raws | undefined {
    return this.isWorking ? this.partner(CONTROLLER).heard : undefined;
  }

  protected refresh(): void {
    const command = this.command();
    this.drive(command ?? {});
    const feedback = this.isWorking ? this.sense() : {};
    feedback.obeying = Number(command !== undefined);
    this.partner(CONTROLLER).say(feedback);
  }
}
