import { InputError, unknown } from './input-error.js';

/** Things of one sort by name, such as device kinds, to which a user can add. */
export class Registry<T extends { name: string }> {
  private readonly entries = new Map<string, T>();

  constructor(
    private readonly what: string,
    initial: T[],
  ) {
    for (const entry of initial) this.add(entry);
  }

  add(entry: T): void {
    if (this.entries.has(entry.name))
      throw new InputError(`there is already a ${this.what} named "${entry.name}".`);
    this.entries.set(entry.name, entry);
  }

  get(name: string): T {
    const entry = this.entries.get(name);
    if (!entry) throw new InputError(unknown(this.what, name, this.entries.keys()));
    return entry;
  }

  all(): T[] {
    return [...this.entries.values()];
  }
}
