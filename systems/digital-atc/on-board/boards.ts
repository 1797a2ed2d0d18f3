// The memory boards.
import type { CircuitRecord, Database, ZoneDatabase } from '../patterns/database.js';

/** Each board has an old side and then a new one. */
export type Sides = readonly (Database | 'damaged' | undefined)[];

/** The one zone's database that a unit works from. */
export interface Selection {
  slot: number;
  database: Database;
  zone: ZoneDatabase;
  circuits: ReadonlyMap<string, CircuitRecord>;
}

export type Refusal = 'database' | 'version' | 'company';

const indexes = new WeakMap<ZoneDatabase, Map<string, CircuitRecord>>();

function indexOf(zone: ZoneDatabase): Map<string, CircuitRecord> {
  if (!indexes.has(zone)) indexes.set(zone, new Map(zone.circuits.map((circuit) => [circuit.name, circuit])));
  return indexes.get(zone)!;
}

export class Boards {
  constructor(protected readonly sides: Sides) {}

  /** The database that owns a circuit. Undefined when its company has no such circuit. */
  select(company: number, circuit: string, version: number): Selection | Refusal | undefined {
    const own = this.all().filter(({ database }) => database.company === company);
    const owning = own.filter(({ zone, circuits }) => circuits.get(circuit)?.zone === zone.name);
    const found = owning.find((selection) => this.fits(selection, version));
    if (found || (own.length > 0 && owning.length === 0)) return found;
    if (this.sides.includes('damaged') || this.sides.every((side) => !side)) return 'database';
    return own.length > 0 ? 'version' : 'company';
  }

  protected fits({ zone }: Selection, version: number): boolean {
    return zone.version === version;
  }

  protected all(): Selection[] {
    return this.sides.flatMap((database, slot) =>
      typeof database === 'object'
        ? database.zones.map((zone) => ({ slot, database, zone, circuits: indexOf(zone) }))
        : [],
    );
  }
}
