// Steps of Digital ATC: a logic controller's orders on any area, against those that its specification requires.
import { namesOfKind, stepGroup, type Rig, type Simulation } from 'safeside';
import { areaOf, ROUTES } from '../area/area.js';
import { EARLY_MS } from '../area/input.js';
import { DETECTION_MS, MESSAGE_MS } from '../layouts.js';
import { watches } from '../logic-controller/watch.js';
import { approached, setOnSides, workingSides } from './network.js';

const KIND = 'atc-logic-controller';
export const steps = stepGroup('ATC logic controller, on any area');
const { Then } = steps;
const { signal: lc } = namesOfKind(KIND);

/** A pick-up may be early, and a change is dated only to the telegram before it. */
export const UNSURE_MS = EARLY_MS + DETECTION_MS;
const ASKING_MS = 10;
const HOLD = `${MESSAGE_MS} ms`;

export class RequiredOrders {
  private orders: number[] = [];

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  /** Waits until the specification allows only one set of orders, and gives whether that came. */
  async settle(mustChange: boolean): Promise<boolean> {
    const { rig, simulation, orders: before } = this;
    const watch = watches.get(simulation)?.get(rig.device(KIND).name);
    const times = ['start-time', 'stale-time', 'pick-up-time', 'response-time'];
    const patienceMs = times.reduce((sum, name) => sum + rig.parameter(lc(name), 'ms'), 0);
    let askedMs = -Infinity;
    return simulation.until(() => {
      // The telegrams of a cycle come together, and working the orders out for each would be wasted.
      if (rig.now() < askedMs + ASKING_MS) return false;
      askedMs = rig.now();
      const required = watch?.required;
      this.orders = required ?? before;
      return required && !(mustChange && required.join() === before.join());
    }, patienceMs);
  }

  async stay(duration: string, before?: number[]): Promise<void> {
    const { rig, orders } = this;
    if (orders.length === 0 && !(await this.settle(false)))
      rig.doubt('The inputs of the controller did not settle.');
    await rig.together(
      ...areaOf(rig.device(KIND)).orderPins.flatMap((pin, at) =>
        // A dry run knows no orders, and must still name every signal.
        before?.[at] === (this.orders[at] ?? NaN)
          ? []
          : workingSides(rig).map((side) => rig.stays(lc(`${side}-${pin}`), this.orders[at] ?? 0, duration)),
      ),
    );
  }

  /** The invariants judge the way there, and the orders that do not change. */
  async change(): Promise<void> {
    const before = this.orders;
    if (!(await this.settle(true))) this.rig.skip('That changes no order in this area.');
    await this.stay(HOLD, before);
  }

  async follow(): Promise<void> {
    this.orders = [];
    await this.rig.wait(HOLD);
    await this.stay(HOLD);
  }

  async pickUp(): Promise<void> {
    const earliestMs = this.rig.parameter(lc('pick-up-time'), 'ms') - UNSURE_MS;
    if (earliestMs > MESSAGE_MS) await this.stay(`${earliestMs} ms`);
    await this.change();
  }
}

Then(
  'the stopping points change as specified',
  'To those that follow from all that the controller has been sent, as soon as they must.',
  (rig) => rig.use(RequiredOrders).change(),
);

Then('the stopping points change as specified, but only after the pick-up time', 'The same.', (rig) =>
  rig.use(RequiredOrders).pickUp(),
);

Then(
  'the stopping points stay as specified for {duration}',
  'As the set-up or the last of these steps found them.',
  (rig, duration: string) => rig.use(RequiredOrders).stay(duration),
);

Then('the stopping points come to be as specified', 'Whether or not that is a change.', (rig) =>
  rig.use(RequiredOrders).follow(),
);

Then(
  'each circuit in turn drops just below the drop-level, and picks up just at the pick-up-level',
  'Those that the routes lead to, each by its own level alone.',
  async (rig) => {
    const [area, orders] = [areaOf(rig.device(KIND)), rig.use(RequiredOrders)];
    const [drop, pickUp] = ['drop-level', 'pick-up-level'].map((name) =>
      Math.ceil(rig.parameter(lc(name), '%')),
    );
    const waitMs = rig.parameter(lc('pick-up-time'), 'ms') + rig.parameter(lc('response-time'), 'ms');
    const isBranch = rig.driven(lc(`a-${[...area.junctions.values()][0] ?? 'level-1'}`)) === ROUTES[1];
    const onMain = approached(area, ROUTES[0]!);
    const circuits = isBranch ? approached(area, ROUTES[1]!).filter((one) => !onMain.includes(one)) : onMain;
    if (circuits.length === 0)
      rig.skip('No other circuit of the area lies beyond that route.', 'not-applicable');
    for (const { code } of circuits) {
      const set = (level: number): Promise<void> =>
        setOnSides(rig, KIND, { [`level-${area.numberOf(code)}`]: level }, `${level} % on ${code}`);
      await set(drop!);
      await orders.stay('500 ms');
      await set(drop! - 1);
      await orders.change();
      await set(pickUp! - 1);
      await orders.stay(`${waitMs} ms`);
      await set(pickUp!);
      await orders.pickUp();
    }
  },
);

Then(
  'each route in turn is followed through {string}',
  'A list of `main`, `branch`, `none` and `invalid`. The others stay as they are.',
  async (rig, list: string) => {
    const [{ junctions }, orders] = [areaOf(rig.device(KIND)), rig.use(RequiredOrders)];
    if (junctions.size === 0) rig.skip('The area has no route.', 'not-applicable');
    for (const [{ code }, pin] of junctions)
      for (const route of list.split(/,\s*/)) {
        await setOnSides(rig, KIND, { [pin]: route }, `${route} from ${code}`);
        await orders.follow();
      }
  },
);

Then(
  'each offer of a next area in turn is followed through {string}',
  'A list of codes.',
  async (rig, list: string) => {
    const [{ exits }, orders] = [areaOf(rig.device(KIND)), rig.use(RequiredOrders)];
    if (exits.size === 0) rig.skip('The area leads to no other.', 'not-applicable');
    for (const [{ code }, pin] of exits)
      for (const offer of list.split(/,\s*/)) {
        await setOnSides(rig, KIND, { [pin]: offer }, `the offer of ${offer} from ${code}`);
        await orders.follow();
      }
  },
);
