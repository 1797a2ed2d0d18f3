// Things of one sort by name, such as device kinds, to which systems and users add.
import { InputError, unknown } from './input-error.js';
import { unloadedOffers } from './shipped-systems.js';

export class Registry<T extends { name: string }> {
  private readonly entries = new Map<string, T>();

  constructor(
    private readonly what: string,
    initial: T[],
  ) {
    for (const entry of initial) this.add(entry);
  }

  add(entry: T): void {
    if (this.names().includes(entry.name))
      throw new InputError(`there is already a ${this.what} named "${entry.name}".`);
    this.entries.set(entry.name, entry);
  }

  get(name: string): T {
    const entry = this.entries.get(name);
    if (!entry) throw new InputError(unknown(this.what, name, this.names()));
    return entry;
  }

  /** With those of the shipped systems that are not loaded. */
  names(): string[] {
    return [...this.entries.keys(), ...unloadedOffers(this.what)];
  }

  all(): T[] {
    return [...this.entries.values()];
  }
}
