// Keeps the latest records by their numbers, which run from 1 and wrap.
import type { Values } from 'safeside';

/** An hour of records. */
const KEPT = 12_000;
const LAST_NUMBER = 0xffff;

export class Recorder {
  number = 0;
  private readonly records = new Map<number, Values>();

  store(record: Values): void {
    this.number = (this.number % LAST_NUMBER) + 1;
    this.records.set(this.number, record);
    if (this.records.size > KEPT) this.records.delete(this.records.keys().next().value!);
  }

  recall(number: number): Values | undefined {
    return this.records.get(number);
  }
}
