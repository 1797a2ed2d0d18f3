// The area that a ground device is set up for: one logic unit of a line, and where it meets the others.
import { InputError, type Device } from 'safeside';
import { loadLine } from 'safeside/line';
import { circuitsOf, type Circuit } from '../circuits.js';
import { partsOf } from '../layouts.js';

/** The routes from a junction, in the order of the codes of the circuits to which they lead. */
export const ROUTES = ['main', 'branch'];

export const unitOf = ({ code }: Circuit): number => partsOf(code)[0];

type Pins = ReadonlyMap<Circuit, string>;

/** The first has the plain name, as in `route` and `route-2`. */
const pinsOf = (name: string, circuits: Circuit[]): Pins =>
  new Map(circuits.map((circuit, index) => [circuit, index === 0 ? name : `${name}-${index + 1}`]));

const byCode = (circuits: Iterable<Circuit>): Circuit[] => [...circuits].sort((a, b) => a.code - b.code);

export class Area {
  readonly circuits: Circuit[];
  readonly version: number;
  /** Those at whose end a route begins or the track forks, each with the signal that gives its route. */
  readonly junctions: Pins;
  /** Those that trains enter from another area, each with the signal that offers its stopping point. */
  readonly entries: Pins;
  /** The circuits of other areas that come next, each with the signal that brings its offer. */
  readonly exits: Pins;

  /** `line` is a shipped name or a full path. */
  constructor(
    readonly line: string,
    readonly unit: number,
  ) {
    const home = circuitsOf(loadLine(line).line).filter(({ zone }) => zone.company === 0);
    const own = (this.circuits = home.filter((circuit) => unitOf(circuit) === unit));
    if (own.length === 0)
      throw new InputError(`the line has the logic units 1 to ${unitOf(home.at(-1)!)}, and not ${unit}.`);
    const isOutside = (circuit: Circuit): boolean => !own.includes(circuit);
    for (const { code, next } of own) {
      if (next.length > ROUTES.length)
        throw new InputError(`${next.length} ways lead on from ${code}, and a route tells only two apart.`);
      if (next.some((one) => !home.includes(one)))
        throw new InputError(`${code} leads to another company, which an order has no field for.`);
    }
    const isJunction = ({ next, ways }: Circuit): boolean =>
      next.length > (ways.at(-1)!.signal?.type === 'controlled' ? 0 : 1);
    this.version = own[0]!.zone.version;
    this.junctions = pinsOf('route', own.filter(isJunction));
    this.entries = pinsOf(
      'entry',
      own.filter(({ before }) => before.some(isOutside)),
    );
    this.exits = pinsOf('beyond', byCode(new Set(own.flatMap(({ next }) => next).filter(isOutside))));
  }

  get isTrial(): boolean {
    return this.line === 'atc-trial' && this.unit === 2;
  }

  /** The signals of its orders: the entries, and then a stopping point for each circuit. */
  get orderPins(): string[] {
    return [...this.entries.values(), ...Object.keys(this.perCircuit('stop', () => 0))];
  }

  /** An entry for each circuit: level-1, level-2 and so on. */
  perCircuit<T>(name: string, entry: (number: number) => T): Record<string, T> {
    return Object.fromEntries(this.circuits.map((_, at) => [`${name}-${at + 1}`, entry(at + 1)]));
  }

  /** Where a route leads from a circuit. Only a junction needs one. */
  onward(circuit: Circuit, route: unknown): Circuit | undefined {
    if (!this.junctions.has(circuit)) return circuit.next[0];
    return byCode(circuit.next)[ROUTES.indexOf(route as string)];
  }

  /** Gives each of its circuits as a scenario's own line has it. */
  onLine(circuits: Circuit[]): (circuit: Circuit) => Circuit {
    const named = new Map(circuits.map((circuit) => [circuit.name, circuit]));
    if (
      this.circuits.some(
        ({ name, lengthM, block }) =>
          named.get(name)?.lengthM !== lengthM || named.get(name)?.block.name !== block.name,
      )
    )
      throw new InputError(`the device is set up for the line "${this.line}".`);
    return ({ name }) => named.get(name)!;
  }

  /** A circuit's number within the area. */
  numberOf(code: number): number {
    const { circuits } = this;
    if (!circuits.some((circuit) => circuit.code === code))
      throw new InputError(
        `the area has the circuits ${circuits[0]!.code} to ${circuits.at(-1)!.code}, and not ${code}.`,
      );
    return partsOf(code)[1];
  }
}

export const perPin = <T>(pins: Pins, entry: (pin: string, circuit: Circuit) => T): Record<string, T> =>
  Object.fromEntries([...pins].map(([circuit, pin]) => [pin, entry(pin, circuit)]));

let trial: Area | undefined;

/** That of a device whose profile names no site. */
export const trialArea = (): Area => (trial ??= new Area('atc-trial', 2));

export const areaOf = ({ site }: Device): Area => (site instanceof Area ? site : trialArea());
