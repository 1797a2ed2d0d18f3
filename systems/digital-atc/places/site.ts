// The line and the train that a profile gives a device, and the search for places on them.
import { InputError, type DeviceKind, type Rig } from 'safeside';
import type { Line, Stock, Train } from 'safeside/line';
import { roadsOf, type Road } from './roads.js';

/** Points take 4 s to throw. */
const ROUTE_TIME = '30 s';

export const SITE_PARAMETERS: DeviceKind['parameters'] = {
  line: { value: 'atc-trial', names: 'line', description: 'The line on which the suite finds its places.' },
  train: { value: 'commuter', names: 'train', description: 'The train that runs on it.' },
};

export class Site {
  private train: string | undefined;

  constructor(private readonly rig: Rig) {}

  get line(): Line {
    return this.rig.line.railway.line;
  }

  get stock(): Stock {
    if (this.train === undefined)
      throw new InputError('there is no site yet. Begin with: Given the site of "atc-on-board"');
    return this.rig.line.stock(this.train);
  }

  /** Puts the device's line around the scenario, with no element handed over. */
  async open(name: string, siteLine?: string): Promise<void> {
    const { name: device, parameters, files } = this.rig.device(name);
    const [line = siteLine, train] = ['line', 'train'].map((key) => files?.[key] ?? parameters[key]?.value);
    if (line === undefined || train === undefined) throw new InputError(`"${device}" has no site.`);
    await this.rig.line.open(line, false);
    this.train = train;
  }

  /** The first thing that `fit` makes of a circuit of a road. Without one, the scenario is not run for want of `what`. */
  find<T>(what: string, fit: (road: Road, index: number) => T | false | undefined): T {
    for (const road of roadsOf(this.line))
      for (const index of road.circuits.keys()) {
        const found = fit(road, index);
        if (found !== undefined && found !== false) return found;
      }
    return this.rig.skip(`The line "${this.line.name}" has no ${what}, for the train "${this.stock.name}".`);
  }

  /** Sets the routes of a road that lie ahead of a place. */
  async clear(road: Road, fromM: number): Promise<void> {
    const { line } = this.rig;
    const routes = [...road.routes].flatMap(([index, route]) => (road.endsM[index]! >= fromM ? route : []));
    for (const route of routes) line.act(({ interlocking }) => interlocking.set(route));
    const isClear = (): boolean =>
      routes.every(({ entry }) => line.railway.wayside.signals[entry.index]!.ordered !== 'stop');
    if (!(await line.until(isClear, ROUTE_TIME)))
      this.rig.skip(`The simulated interlocking did not clear ${routes.map(({ name }) => name).join(', ')}.`);
  }

  /** Stands the site's train with its front at a place, which must be at least its length along the road. */
  stand(name: string, road: Road, atM: number): Train {
    return this.rig.line.act((railway) => railway.place(name, this.stock, road.positionAt(atM)));
  }
}
