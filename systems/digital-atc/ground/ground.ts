// The simulated ground equipment of a line.
import { lieBetween, type Railway, type Train, type Way } from 'safeside/line';
import { circuitsOf, type Circuit, type Zone } from '../circuits.js';
import { partsOf, type Fix, type Message } from '../layouts.js';
import { stoppingPoint, type View } from './stopping-point.js';

/** The part of the ground that one logic unit works, when that is not the simulation's own. Undefined is no message. */
export interface Area {
  stopOf(circuit: Circuit): Circuit | undefined;
  /** The stopping point for a train that is still outside. */
  entry(): Circuit | undefined;
}

export const FAILED: Area = { stopOf: () => undefined, entry: () => undefined };

export function messageFor({ code, zone }: Circuit, stop: Circuit, version = zone.version): Message {
  const [[unit, circuit], [stopUnit, stopCircuit]] = [partsOf(code), partsOf(stop.code)];
  return {
    unit,
    circuit,
    'stop-unit': stopUnit,
    'stop-circuit': stopCircuit,
    version,
    company: zone.company,
    'stop-company': stop.zone.company,
  };
}

export class Ground implements View {
  readonly circuits: Circuit[];
  readonly areas = new Map<Circuit, Area>();
  /** The zones that send another geographic version than the line's. */
  readonly versions = new Map<Zone, number>();
  /** The circuits whose messages a device puts into the rails. */
  readonly fed = new Set<Circuit>();
  /** The circuits that it takes for occupied, whatever the line says. */
  readonly held = new Set<Circuit>();
  private readonly over = new Map<Way, Circuit[]>();

  constructor(private readonly railway: Railway) {
    this.circuits = circuitsOf(railway.line);
    for (const circuit of this.circuits)
      for (const way of circuit.ways) this.over.set(way, [...(this.over.get(way) ?? []), circuit]);
  }

  /** The circuit under the front of a train, as the points really lie. */
  circuitOf({ way }: Train): Circuit | undefined {
    const circuits = this.over.get(way);
    return circuits?.length === 1 ? circuits[0] : circuits?.find(({ ways }) => this.isSet(ways, 'lie'));
  }

  isClear(circuit: Circuit): boolean {
    const { block } = circuit;
    return !this.held.has(circuit) && this.railway.wayside.blocks[block.index]!.showsClear;
  }

  onward(circuit: Circuit): Circuit | undefined {
    const last = circuit.ways[circuit.ways.length - 1]!;
    const { signal } = last;
    // An automatic signal over one block says nothing that its occupancy does not.
    const isRouted = signal && (signal.type === 'controlled' || signal.routes[0]?.blocks.length !== 1);
    if (isRouted && this.railway.wayside.signals[signal.index]!.ordered === 'stop') return undefined;
    return circuit.next.find(({ ways }) => this.isSet([last, ...ways], 'detected'));
  }

  stopOf(circuit: Circuit): Circuit | undefined {
    const { areas } = this;
    if (areas.size === 0) return stoppingPoint(circuit, this);
    if (areas.has(circuit)) return areas.get(circuit)!.stopOf(circuit);
    const stop = stoppingPoint(circuit, {
      onward: (one) => this.onward(one),
      isClear: (one) => !areas.has(one) && this.isClear(one),
    });
    const next = stop.next.find((one) => areas.has(one));
    return (next && this.onward(stop) && areas.get(next)!.entry()) || stop;
  }

  messageOn(circuit: Circuit): Message | undefined {
    const stop = this.fed.has(circuit) ? undefined : this.stopOf(circuit);
    return stop && messageFor(circuit, stop, this.versions.get(circuit.zone));
  }

  /** What a transponder at the front of this train would say. */
  fixFor(train: Train): Fix | undefined {
    const own = this.circuitOf(train);
    if (!own) return undefined;
    const toGoM = own.ways
      .slice(own.ways.indexOf(train.way))
      .reduce((sum, way) => sum + way.lengthM, -train.intoM);
    const [unit, circuit] = partsOf(own.code);
    return { unit, circuit, company: own.zone.company, 'to-go': Math.max(0, Math.floor(10 * toGoM) / 10) };
  }

  private isSet(ways: Way[], by: 'lie' | 'detected'): boolean {
    const { points } = this.railway.wayside;
    return ways.every(
      (way, at) =>
        !way.points ||
        at === ways.length - 1 ||
        points[way.points.index]![by] === lieBetween(way, ways[at + 1]!),
    );
  }
}
