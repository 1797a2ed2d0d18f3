// All the units of a network, exchanging their datagrams in memory. A device may take the place of one.
import { after, contextOf, type DeviceKind, type Pins, type Socket, type Timers } from 'safeside';
import type { Port } from 'safeside/line';
import { ROLES, type RoleName } from '../link/datagrams.js';
import { CONTROLLER } from '../field/field-unit.js';
import { interfaceFc, signalFc } from '../field/interface.js';
import { areaOf } from '../logic/area.js';
import { nescsLc } from '../logic/interface.js';
import { LogicController } from '../logic/reference.js';
import { fcsOf, type Network } from '../plan/network.js';
import type { Unit } from '../unit.js';
import { StandIn } from './stand-in.js';

const TRANSIT_MS = 1;
/** Units are not in step with each other. */
const STAGGER_MS = 37;

/** An FC's field side, simulated or at the fixture of a device. */
export type Terminals = Pick<Port, 'set' | 'watch'>;

/** One end of a conversation: the unit, the name by which the other end knows it, and its part. */
type End = [unit: string, knownAs: string, plays: RoleName];

const terminalsOf = (pins: Pins): Terminals => ({
  set: (values) => pins.set(values),
  watch(pin, listener) {
    pins.onChange((name) => name === pin && listener(pins.get(pin)));
    listener(pins.get(pin));
  },
});

export class Prototype {
  readonly terminals = new Map<string, Terminals>();
  private readonly units = new Map<string, { id: number; kind: DeviceKind; unit?: Unit; pins?: Pins }>();

  constructor(
    network: Network,
    private readonly timers: Timers,
    private readonly device?: { place: string; port: Port },
  ) {
    const members = [
      ...network.controllers.map(({ name, id }) => ({ name, id, kind: nescsLc })),
      ...fcsOf(network).map(({ name, id, sort }) => ({
        name,
        id,
        kind: sort === 'signal' ? signalFc : interfaceFc,
      })),
    ];
    members.forEach(({ name, id, kind }, index) => {
      if (name === device?.place) {
        this.terminals.set(name, device.port);
        return this.units.set(name, { id, kind });
      }
      const context = contextOf(timers, Object.entries(kind.signals), kind.parameters);
      const unit = new kind.reference!(context) as Unit;
      if (unit instanceof LogicController) unit.area = areaOf(network, name);
      after(timers, index * STAGGER_MS, () => unit.start());
      this.terminals.set(name, terminalsOf(context.pins));
      return this.units.set(name, { id, kind, unit, pins: context.pins });
    });

    const conversations: [End, End, paths: number][] = [
      ...fcsOf(network).map(({ name, controller }): [End, End, number] => [
        [controller, CONTROLLER, 'controller'],
        [name, name, 'field'],
        4,
      ]),
      ...network.controllers.flatMap(({ name, neighbours }) =>
        Object.keys(neighbours)
          .filter((other) => other > name)
          .map((other): [End, End, number] => [[name, name, 'neighbour'], [other, other, 'neighbour'], 2]),
      ),
    ];
    for (const [a, b, paths] of conversations) {
      if (a[0] === device?.place) this.standIn(a, b);
      else if (b[0] === device?.place) this.standIn(b, a);
      else after(timers, members.length * STAGGER_MS, () => this.connect([a, b], paths));
    }
  }

  private standIn([place, knownAs]: End, [name, prefix, plays]: End): void {
    const { unit } = this.units.get(name)!;
    const device = {
      kind: this.units.get(place)!.kind,
      port: this.device!.port,
      prefix: prefix === CONTROLLER ? '' : `${prefix}-`,
    };
    unit!.standIns.set(knownAs, new StandIn(device, plays, () => 'answers' in ROLES[plays] && unit!.hear()));
  }

  private connect(ends: [End, End], paths: number): void {
    const sockets = ends.map(([name], index): Socket => {
      const [other, knownAs, plays] = ends[1 - index]!;
      return {
        settings: {
          id: this.units.get(name)!.id,
          paths,
          partners: { [knownAs]: { id: this.units.get(other)!.id, plays } },
        },
        send: (frame) => after(this.timers, TRANSIT_MS, () => sockets[1 - index]!.onFrame(frame)),
        onFrame: () => {},
      };
    });
    ends.forEach(([name], index) => this.units.get(name)!.pins!.plug(sockets[index]!));
  }
}
