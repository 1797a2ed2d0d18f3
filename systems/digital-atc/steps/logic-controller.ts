// Steps of Digital ATC: ATC logic controller.
import { InputError, namesOfKind, stepGroup, unknown, type Rig } from 'safeside';
import { areaOf, perPin, ROUTES, unitOf, type Area } from '../area/area.js';
import { SIDES } from '../area/sides.js';
import type { Circuit } from '../circuits.js';
import { controllerCoupling } from '../logic-controller/coupling.js';
import { approached, circuitAt, cutSide, setOnSides, workingSides } from './network.js';
import { RequiredOrders, UNSURE_MS } from './orders.js';
import { AtcSimulator } from './simulator.js';

const KIND = 'atc-logic-controller';
export const steps = stepGroup('ATC logic controller');
const { Given, When, Then } = steps;
const { signal: lc, limit } = namesOfKind(KIND);

const WATCH = '500 ms';

const areaIn = (rig: Rig): Area => areaOf(rig.device(KIND));

/** A signal of each telegram of that type. */
function carriersOf(rig: Rig, telegram: string): string[] {
  const { junctions, exits } = areaIn(rig);
  const all = new Map([
    ['levels', ['level-1']],
    ['routes', [...junctions.values()].slice(0, 1)],
    ['neighbour', [...new Map([...exits].map(([exit, pin]) => [unitOf(exit), pin])).values()]],
  ]);
  const pins = all.get(telegram);
  if (!pins) throw new InputError(unknown('telegram', telegram, all.keys()));
  if (pins.length === 0) rig.skip(`The area has no ${telegram} telegram.`, 'not-applicable');
  return pins.flatMap((pin) => SIDES.map((side) => lc(`${side}-${pin}`)));
}

/** A next area offers its fifth circuit, or its last. */
const offerOf = (exit: Circuit, ahead = 4): number =>
  ahead > 0 && exit.next[0] ? offerOf(exit.next[0], ahead - 1) : exit.code;

const set = (rig: Rig, values: Record<string, number | string>, text: string): Promise<void> =>
  setOnSides(rig, KIND, values, text);

/** The stopping point of a circuit just before the area is the `entry` that this one offers. */
function stopsOf(rig: Rig, code: number): string[] {
  const area = areaIn(rig);
  const [, entry] =
    [...area.entries].find(([{ before }]) =>
      before.some((one) => one.code === code && unitOf(one) !== area.unit),
    ) ?? [];
  return workingSides(rig).map((side) => lc(`${side}-${entry ?? `stop-${area.numberOf(code)}`}`));
}

/** All the circuits of its block get it. */
function setLevel(rig: Rig, code: number, level: string): Promise<void> {
  const area = areaIn(rig);
  const { block } = area.circuits[area.numberOf(code) - 1]!;
  const pins = area.circuits.flatMap((one, at) => (one.block === block ? `level-${at + 1}` : []));
  return set(rig, Object.fromEntries(pins.map((pin) => [pin, level])), `${level} on ${code}`);
}

const setLevelAt = (rig: Rig, place: string, level: string): Promise<void> =>
  setLevel(rig, circuitAt(rig, approached(areaIn(rig), ROUTES[0]!), place).code, level);

Given(
  'the area is clear, with the route {word} set',
  '`main`, `branch`, `none` or `invalid`, at every junction. A next area offers its fifth circuit, such as 305. Waits until it has settled.',
  async (rig, route: string) => {
    const area = areaIn(rig);
    if (route !== ROUTES[0]) carriersOf(rig, 'routes');
    const others = {
      ...perPin(area.junctions, () => route),
      ...perPin(area.exits, (_, exit) => offerOf(exit)),
    };
    await set(rig, { ...area.perCircuit('level', () => 100), ...others }, 'a clear area');
    await rig.wait(rig.parameter(lc('pick-up-time'), 'ms') + rig.parameter(lc('response-time'), 'ms'));
    await rig.use(RequiredOrders).settle(false);
  },
);

When(
  'a train occupies the {word} circuit',
  '`first`, `middle` or `last` of those that the main routes lead to.',
  (rig, place: string) => setLevelAt(rig, place, '0 %'),
);

When('the train leaves the {word} circuit', 'Its level is 100 %.', (rig, place: string) =>
  setLevelAt(rig, place, '100 %'),
);

When('the level of the circuit {int} is {value}', 'On both sides of the network.', setLevel);

When(
  'the level of the circuit {int} is {value} {word} the {word}',
  '`above` or `below` the `drop-level` or the `pick-up-level`.',
  (rig, code: number, by: string, way: string, parameter: string) => {
    if (way !== 'above' && way !== 'below') throw new InputError('it must be "above" or "below".');
    return setLevel(
      rig,
      code,
      `${rig.parameter(lc(parameter), '%') + (way === 'above' ? 1 : -1) * rig.amount(by, '%')} %`,
    );
  },
);

When('a train occupies the circuit {int}', 'Its level falls to 0.', (rig, code: number) =>
  setLevel(rig, code, '0 %'),
);

When('only the circuit {int} is shunted', 'Also where it shares a block with another.', (rig, code: number) =>
  set(rig, { [`level-${areaIn(rig).numberOf(code)}`]: 0 }, `a shunt on ${code}`),
);

When(
  'the {word} telegrams to the controller are {word}',
  '`levels`, `routes` or `neighbour` are `cut`, `corrupted`, `masqueraded` or `replayed`, on both sides.',
  (rig, telegram: string, flaw: string) => {
    for (const signal of carriersOf(rig, telegram)) rig.faults.spoil(signal, flaw);
  },
);

When('the interlocking cancels the route', 'It then reports none, for every junction.', (rig) => {
  carriersOf(rig, 'routes');
  return set(
    rig,
    perPin(areaIn(rig).junctions, () => 'none'),
    'the cancelling',
  );
});

When('the next logic controller falls silent', 'Each of them, on both sides.', (rig) =>
  carriersOf(rig, 'neighbour').forEach((signal) => rig.faults.silence(signal)),
);

When(
  'the channels of the controller are {word}, {word} and {word}',
  '`sound`, `too-far`, `too-near` or `dead`.',
  (rig, ...faults: string[]) =>
    rig.setTogether(
      Object.fromEntries(faults.map((fault, at) => [lc(`channel-${at + 1}`), fault])),
      'the faults',
    ),
);

When(
  'the logic controller loses side {word} of the network',
  '`a` or `b`. Later steps look at the other.',
  (rig, side: string) => cutSide(rig, KIND, side),
);

Then(
  'the stopping points are {string}',
  'One for each circuit, after the response time and for 500 ms. Each entry offers its own, unless it is below the `drop-level`. It checks the version too.',
  async (rig, list: string) => {
    const [{ circuits, entries, version }, codes] = [areaIn(rig), list.trim().split(/[\s,]+/)];
    if (codes.length !== circuits.length) throw new InputError(`there must be ${circuits.length} codes.`);
    const offered = perPin(entries, (_, circuit) => {
      const at = circuits.indexOf(circuit);
      return Number(rig.driven(lc(`a-level-${at + 1}`))) >= rig.parameter(lc('drop-level'), '%')
        ? codes[at]!
        : 0;
    });
    const expected = {
      ...areaIn(rig).perCircuit('stop', (number) => codes[number - 1]!),
      ...offered,
      version,
    };
    await rig.wait(limit('response-time'));
    await rig.together(
      ...Object.entries(expected).flatMap(([pin, code]) =>
        workingSides(rig).map((side) => rig.stays(lc(`${side}-${pin}`), code, WATCH)),
      ),
    );
  },
);

Then(
  'the stopping point for {int} becomes {int} at once',
  'Within the response time. In all these steps, a circuit just before the area, such as 106, stands for the `entry` that it offers.',
  (rig, code: number, stop: number) =>
    rig.together(...stopsOf(rig, code).map((signal) => rig.becomes(signal, stop, limit('response-time')))),
);

Then(
  'the stopping point for {int} becomes {int} after {duration}',
  'Up to the response time later. An invariant allows 100 ms sooner, and this step one cycle more.',
  (rig, code: number, stop: number, delay: string) => {
    const delayMs = rig.milliseconds(delay);
    const when: [number, number] = [
      Math.max(0, delayMs - UNSURE_MS),
      delayMs + rig.parameter(lc('response-time'), 'ms'),
    ];
    return rig.together(...stopsOf(rig, code).map((signal) => rig.becomes(signal, stop, when)));
  },
);

Then(
  'the stopping point for {int} becomes {int} within {duration}',
  'Counts from the latest stimulus.',
  (rig, code: number, stop: number, latest: string) =>
    rig.together(...stopsOf(rig, code).map((signal) => rig.becomes(signal, stop, latest))),
);

Then(
  'the stopping point for {int} stays {int} for {duration}',
  'Counts from now.',
  (rig, code: number, stop: number, duration: string) =>
    rig.together(...stopsOf(rig, code).map((signal) => rig.stays(signal, stop, duration))),
);

Then(
  'from its first orders on, the stopping point for {int} is {int} for {duration}',
  'After a loss of power.',
  async (rig, code: number, stop: number, duration: string) => {
    const [signal] = stopsOf(rig, code) as [string];
    await rig.measured(`the first ${code} order`, Number(await rig.read(signal, '2.5 s')), '', `${stop} ± 0`);
    await rig.stays(signal, stop, duration);
  },
);

Given(
  '{string} is the logic controller of its area',
  'On the line of its site. Waits until it has picked up the clear circuits.',
  async (rig, device: string) => {
    const area = areaOf(rig.device(device));
    await rig.line.connect(
      device,
      KIND,
      controllerCoupling(rig.use(AtcSimulator).atc, area),
      `area ${area.unit}`,
    );
    await rig.wait(
      rig.parameter(`${device}.pick-up-time`, 'ms') + 2 * rig.parameter(`${device}.response-time`, 'ms'),
    );
  },
);
