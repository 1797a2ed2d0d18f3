// What the rig will load into the two memory boards: the old and the new side of each.
import { InputError, unknown } from 'safeside';
import { textOf, type Database } from '../patterns/database.js';
import { disagreements } from '../patterns/verify.js';

export class BoardSet {
  readonly sides: (Database | undefined)[] = [undefined, undefined, undefined, undefined];
  private readonly damaged = new Set<number>();

  /** Refuses a database whose overlap disagrees with the other board's. */
  put(slot: number, database: Database): void {
    this.sides[slot] = structuredClone(database);
    const other = this.sides[slot ^ 2] ?? this.sides[(slot ^ 2) & 2];
    const problems = disagreements([
      database,
      ...(other && other.company !== database.company ? [other] : []),
    ]);
    if (problems.length > 0) throw new InputError(problems.map((message) => ({ message })));
  }

  /** Puts on the new side a version of one zone in which every limit is at most this, so that its use shows. */
  update(zoneName: string, version: number, kmh: number): void {
    const slot = [0, 2].find((old) => this.sides[old]?.zones.some(({ name }) => name === zoneName));
    if (slot === undefined)
      throw new InputError(
        unknown(
          'zone on the boards',
          zoneName,
          this.sides.flatMap((side) => side?.zones.map(({ name }) => name) ?? []),
        ),
      );
    // Zones share their records in memory, and this parts them.
    const updated = (this.sides[slot + 1] = JSON.parse(
      JSON.stringify(this.sides[slot + 1] ?? this.sides[slot]),
    ) as Database);
    const zone = Object.assign(
      updated.zones.find(({ name }) => name === zoneName)!,
      { version },
    );
    for (const limit of zone.circuits.flatMap(({ limits }) => limits)) limit.kmh = Math.min(limit.kmh, kmh);
  }

  moveStopsBack(distanceM: number): void {
    const circuits = new Set(
      this.sides.flatMap((side) => side?.zones.flatMap((zone) => zone.circuits) ?? []),
    );
    for (const circuit of circuits) circuit.stop = circuit.stop.map((atM) => atM + distanceM);
  }

  forbidSwitches(): void {
    for (const zone of this.sides.flatMap((side) => side?.zones ?? []))
      for (const circuit of zone.circuits) circuit.switches = false;
  }

  damage(slot: number): void {
    if (!this.sides[slot]) throw new InputError('that side holds nothing.');
    this.damaged.add(slot);
  }

  /** Damage changes one digit of a pattern, and leaves the rest well formed. */
  texts(): (string | undefined)[] {
    return this.sides.map((side, slot) => {
      const text = side && textOf(side);
      return this.damaged.has(slot)
        ? text!.replace(/(?<="stop":\[\d*)\d(?=[.,])/, (digit) => String(Number(digit) ^ 1))
        : text;
    });
  }
}
