// Booleans that are codes of one number, such as the calls in a command register.
import { InputError } from '../input-error.js';

/** As a signal's. */
type Value = boolean | number | string;

export class Code {
  /** All that lie in the same number, this one among them. */
  sharers: Code[] = [this];

  constructor(
    readonly name: string,
    readonly pin: string,
    /** It is true for each of these. */
    readonly codes: readonly number[],
    readonly otherwise: number,
    private readonly safe?: Value,
  ) {}

  share(other: Code): void {
    const sharers = [...new Set([...other.sharers, ...this.sharers])];
    for (const one of sharers) one.sharers = sharers;
    if (this.safe === undefined) return;
    if (other.otherwise !== this.otherwise)
      throw new InputError(`it shares its number with "${other.name}", so it needs the same "otherwise".`);
    if (other.codes.join() === this.codes.join()) throw new InputError(`"${other.name}" has the same code.`);
    if (this.numberFor(({ safe }) => safe!) === undefined)
      throw new InputError(`no one code gives both its safe value and that of "${other.name}".`);
  }

  /** The number for which each sharer reads as it should. Undefined if there is none. */
  numberFor(valueOf: (code: Code) => Value): number | undefined {
    return [this.otherwise, ...this.sharers.flatMap(({ codes }) => codes)].find((number) =>
      this.sharers.every((one) => one.codes.includes(number) === valueOf(one)),
    );
  }
}
