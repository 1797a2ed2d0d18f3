// What a unit must know since its last restart, from the messages and fixes that reached it and the specification alone.
import type { Interval } from 'safeside';
import { codeOf, nameOf, type Fix, type Message } from '../../layouts.js';
import type { CircuitRecord, Database, ZoneDatabase } from '../../patterns/database.js';

export type Side = Database | 'damaged' | undefined;

export interface Use {
  slot: number;
  database: Database;
  zone: ZoneDatabase;
}

/** The circuits after the train's own, as far as one that it may have reached. */
interface Reach {
  way: CircuitRecord[];
  /** From the end of its own circuit to the end of the last. */
  offsetM: number;
}

export const codeIn = (name: string): number => Number(name.slice(name.indexOf('/') + 1));

/** The way with the fewest circuits. */
function wayTo(zone: ZoneDatabase, from: CircuitRecord, isGoal: (name: string) => boolean): CircuitRecord[] {
  const ways = new Map([[from, [from]]]);
  for (const [{ name, next }, way] of ways) {
    if (isGoal(name)) return way;
    for (const one of zone.circuits)
      if (next.includes(one.name) && !ways.has(one)) ways.set(one, [...way, one]);
  }
  return [];
}

export class Knowledge {
  use: Use | undefined;
  /** From the train's own circuit to its stopping point. */
  path: CircuitRecord[] = [];
  /** To the end of its own circuit. Undefined until the first fix. */
  toGoM: Interval | undefined;
  accepted = 0;
  /** The reasons that it may give for having no side, and whether it must give one. */
  refusals: string[] = [];
  isRefusing = false;
  /** The specification allowed two outcomes, so nothing is known until the next restart. */
  isLost = false;
  private latest = '';

  /** `slackM` is how far the unit's position may be from the pulses' own. */
  constructor(
    private readonly sides: readonly Side[],
    private readonly reachM: number,
    private readonly slackM: () => number,
  ) {}

  /** The train has run so far, give or take a share of that. */
  run(distanceM: number, share: number): void {
    if (this.toGoM)
      this.toGoM = [this.toGoM[0] - distanceM * (1 + share), this.toGoM[1] - distanceM * (1 - share)];
  }

  /** For one with a right frame check and serial number. Gives whether it is valid. */
  hearMessage(message: Message): boolean {
    const code = codeOf(message.unit, message.circuit);
    const name = nameOf(message.company, code);
    const stop = nameOf(message['stop-company'], codeOf(message['stop-unit'], message['stop-circuit']));
    const content = `${name} ${stop} ${message.version}`;
    if (content !== this.latest && !this.adopt(message, name, stop)) return false;
    [this.latest, this.refusals, this.isRefusing] = [content, [], false];
    this.accepted++;
    return true;
  }

  /** The unit may have timed it wrongly by so much of the train's run. */
  hearFix(fix: Fix, errorM: number): void {
    const name = nameOf(fix.company, codeOf(fix.unit, fix.circuit));
    const reach = this.use && this.reach((one) => one === name);
    if (!reach) return;
    this.isLost ||= fix['to-go'] > (reach.way.at(-1) ?? this.path[0]!).lengthM;
    const toGoM = fix['to-go'] - reach.offsetM;
    this.toGoM = [toGoM - errorM, toGoM + errorM];
  }

  private adopt({ company, version }: Message, name: string, stop: string): boolean {
    const reach = this.use ? this.reach((one) => one === name) : { way: [], offsetM: 0 };
    if (!reach) {
      const beyond = this.reach((one) => codeIn(one) === codeIn(name))?.way.at(-1);
      return beyond && beyond.zone !== this.use!.zone.name ? this.refuse('company', true) : false;
    }
    const isSwitch = reach.way.length > 0 && reach.way.at(-1)!.zone !== this.use!.zone.name;
    if (isSwitch && ![this.path[0]!, ...reach.way.slice(0, -1)].some(({ switches }) => switches))
      return false;

    const own = this.sides.flatMap((database, slot) =>
      typeof database === 'object' && database.company === company
        ? database.zones.map((zone) => ({ slot, database, zone }))
        : [],
    );
    const circuitIn = ({ zone }: Use): CircuitRecord | undefined =>
      zone.circuits.find((one) => one.name === name && one.zone === zone.name);
    const use = own.find((one) => one.zone.version === version && circuitIn(one));
    if (!use) {
      const isBroken = this.sides.includes('damaged') || this.sides.every((side) => !side);
      const reason = isBroken ? 'database' : own.length > 0 ? 'version' : 'company';
      // A circuit that its company does not own may be ignored instead.
      return this.refuse(reason, own.length === 0 || own.some(circuitIn));
    }
    const path = wayTo(use.zone, circuitIn(use)!, (one) => one === stop);
    if (path.length === 0) return false;
    if (this.toGoM && reach.way.length > 0) {
      const [leastM, mostM] = this.toGoM;
      this.toGoM = [Math.min(leastM + reach.offsetM, path[0]!.lengthM), mostM + reach.offsetM];
    }
    [this.use, this.path] = [use, path];
    return true;
  }

  private refuse(reason: string, isSure: boolean): false {
    if (!this.refusals.includes(reason)) this.refusals = [...this.refusals, reason];
    this.isRefusing ||= isSure;
    return false;
  }

  private reach(isGoal: (name: string) => boolean): Reach | undefined {
    const [own, ...way] = wayTo(this.use!.zone, this.path[0]!, isGoal);
    if (!own) return undefined;
    const offsetM = way.reduce((sum, { lengthM }) => sum + lengthM, 0);
    if (way.length === 0) return { way, offsetM };
    const [leastM, mostM] = this.toGoM ?? [0, 0];
    const spareM = this.reachM - (offsetM - way.at(-1)!.lengthM);
    if (leastM - this.slackM() > spareM) return undefined;
    this.isLost ||= mostM + this.slackM() > spareM;
    return { way, offsetM };
  }
}
