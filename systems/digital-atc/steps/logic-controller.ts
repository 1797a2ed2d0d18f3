// Steps of Digital ATC: ATC logic controller.
import { InputError, namesOfKind, stepGroup, unknown, type Rig } from 'safeside';
import { controllerCoupling } from '../logic-controller/coupling.js';
import { NUMBERS, perCircuit, SIDES, SITE } from '../site.js';
import { AtcSimulator } from './simulator.js';
import { cutSide, numberOf, setOnSides, workingSides } from './network.js';

const KIND = 'atc-logic-controller';
export const steps = stepGroup('ATC logic controller');
const { Given, When, Then } = steps;
const { signal: lc, limit } = namesOfKind(KIND);

const WATCH = '500 ms';
/** The last circuit of the area before, whose stopping point is the `entry` that this one offers. */
const BEFORE = 106;
/** A signal of each telegram. */
const TELEGRAMS = new Map([
  ['levels', 'level-1'],
  ['routes', 'route'],
  ['neighbour', 'beyond'],
]);

const set = (rig: Rig, values: Record<string, number | string>, text: string): Promise<void> =>
  setOnSides(rig, KIND, values, text);

const stopsOf = (rig: Rig, code: number): string[] =>
  workingSides(rig).map((side) => lc(code === BEFORE ? `${side}-entry` : `${side}-stop-${numberOf(code)}`));

/** The block with the turnout is both 203 and 207. */
function setLevel(rig: Rig, code: number, level: string): Promise<void> {
  const numbers = [3, 7].includes(numberOf(code)) ? [3, 7] : [numberOf(code)];
  return set(
    rig,
    Object.fromEntries(numbers.map((number) => [`level-${number}`, level])),
    `${level} on ${code}`,
  );
}

Given(
  'the area is clear, with the route {word} set',
  '`main`, `branch`, `none` or `invalid`. The next area offers 305. Waits until it has settled.',
  async (rig, route: string) => {
    await set(rig, { ...perCircuit('level', () => 100), route, beyond: 305 }, 'a clear area');
    await rig.wait(rig.parameter(lc('pick-up-time'), 'ms') + rig.parameter(lc('response-time'), 'ms'));
  },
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
  set(rig, { [`level-${numberOf(code)}`]: 0 }, `a shunt on ${code}`),
);

When(
  'the {word} telegrams to the controller are {word}',
  '`levels`, `routes` or `neighbour` are `cut`, `corrupted`, `masqueraded` or `replayed`, on both sides.',
  (rig, telegram: string, flaw: string) => {
    if (!TELEGRAMS.has(telegram)) throw new InputError(unknown('telegram', telegram, TELEGRAMS.keys()));
    for (const side of SIDES) rig.faults.spoil(lc(`${side}-${TELEGRAMS.get(telegram)}`), flaw);
  },
);

When('the interlocking cancels the route', 'It then reports none.', (rig) =>
  set(rig, { route: 'none' }, 'the cancelling'),
);

When('the next logic controller falls silent', 'On both sides.', (rig) =>
  SIDES.forEach((side) => rig.faults.silence(lc(`${side}-beyond`))),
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
  'For 201 to 208, after the response time and for 500 ms. The area offers the first of them, unless 201 is below the `drop-level`, and the version is 1.',
  async (rig, list: string) => {
    const codes = list.trim().split(/[\s,]+/);
    if (codes.length !== NUMBERS.length) throw new InputError(`there must be ${NUMBERS.length} codes.`);
    const isClear = Number(rig.driven(lc('a-level-1'))) >= rig.parameter(lc('drop-level'), '%');
    const offered = isClear ? codes[0]! : 0;
    await rig.wait(limit('response-time'));
    await rig.together(
      ...codes.flatMap((code, at) => stopsOf(rig, 201 + at).map((signal) => rig.stays(signal, code, WATCH))),
      ...stopsOf(rig, BEFORE).map((signal) => rig.stays(signal, offered, WATCH)),
      ...workingSides(rig).map((side) => rig.stays(lc(`${side}-version`), SITE.version, WATCH)),
    );
  },
);

Then(
  'the stopping point for {int} becomes {int} at once',
  'Within the response time. In all these steps, 106 stands for the `entry` that the area offers.',
  (rig, code: number, stop: number) =>
    rig.together(...stopsOf(rig, code).map((signal) => rig.becomes(signal, stop, limit('response-time')))),
);

Then(
  'the stopping point for {int} becomes {int} after {duration}',
  'From 100 ms before that, up to the response time later.',
  (rig, code: number, stop: number, delay: string) => {
    const delayMs = rig.milliseconds(delay);
    const when: [number, number] = [
      Math.max(0, delayMs - 100),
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
  'On the line `atc-trial`. Waits until it has picked up the clear circuits.',
  async (rig, device: string) => {
    await rig.line.connect(device, KIND, controllerCoupling(rig.use(AtcSimulator).atc), 'area 2');
    await rig.wait(
      rig.parameter(`${device}.pick-up-time`, 'ms') + 2 * rig.parameter(`${device}.response-time`, 'ms'),
    );
  },
);
