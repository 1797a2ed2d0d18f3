// Steps of Digital ATC: places on the site of an on-board unit, and what is said relative to them.
import { InputError, stepGroup, unknown, type Rig } from 'safeside';
import { describePlace } from 'safeside/line';
import type { Circuit } from '../circuits.js';
import { messageFor } from '../ground/ground.js';
import { partsOf } from '../layouts.js';
import { kmhOf } from '../on-board-unit/expected/speeds.js';
import { distanceOn, isDownhill, isLevel, Placement, type Spot } from '../places/placement.js';
import { roadsOf, type Road } from '../places/roads.js';
import { Site } from '../places/site.js';
import { circuitNamed, setOff } from './line.js';
import { sendNow } from './messages.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('Places on a site');
const { Given, When, Then } = steps;

const REACH = 'atc-on-board.reach';
const REASONS = ['curve', 'turnout', 'limit'];
/** A train approaches a limit so much faster, and starts so long before its pattern. */
const APPROACH = { kmh: 25, seconds: 6.5 };
/** A reckless driver needs this long to be held to a limit. */
const UNDER_LIMIT_S = 10;

const pin = (rig: Rig, name: string): string => rig.use(AtcSimulator).pin(name);

function limitOf(rig: Rig): NonNullable<Spot['limit']> {
  const { limit } = rig.use(Placement).spot;
  if (!limit) throw new InputError('no train stands before a limit.');
  return limit;
}

/** Counted along the road from the circuit in which the train stood. */
function circuitAhead(rig: Rig, count: number): Circuit {
  const { road, atM } = rig.use(Placement).spot;
  const index = road.indexAt(atM) + count;
  return road.circuits[index] ?? rig.skip(`The train's road has no circuit ${count} ahead of its own.`);
}

function holdBeyond(rig: Rig, circuit: Circuit): void {
  const { ground } = rig.use(AtcSimulator).atc;
  ground.held.clear();
  for (const next of circuit.next) ground.held.add(next);
}

async function standBeforeStop(
  rig: Rig,
  train: string,
  what: string,
  distanceM: (pattern: readonly number[]) => number,
  suits = isLevel,
): Promise<void> {
  const placement = rig.use(Placement);
  const { road, stop } = await placement.choose(train, what, (road, stop) => {
    const toM = road.endsM[stop]!;
    const spot = { road, stop, toM, atM: toM - distanceM(placement.recordOf(road.circuits[stop]!).stop) };
    // A train that overruns needs a circuit to run into.
    return spot.atM > 0 && stop + 1 < road.circuits.length && suits(spot) ? [spot] : [];
  });
  holdBeyond(rig, road.circuits[stop!]!);
}

function standShort(rig: Rig, train: string, time: string, speed: string, where: string): Promise<void> {
  const [seconds, kmh] = [rig.milliseconds(time) / 1000, rig.amount(speed, 'km/h')];
  const distanceM = (pattern: readonly number[]): number =>
    distanceOn(pattern, 0, kmh) + (seconds * kmh) / 3.6;
  const what = `${where} approach of ${time} to a stopping pattern at ${speed}`;
  return standBeforeStop(rig, train, what, distanceM, where === 'level' ? isLevel : isDownhill);
}

async function standOnOpenLine(rig: Rig, train: string, distanceM: number): Promise<void> {
  const reachM = rig.parameter(REACH, 'm');
  const what = `open line ${distanceM} m before a circuit that ends beyond ${reachM} m`;
  await rig.use(Placement).choose(train, what, (road, index) => {
    const [own, next, third] = road.circuits.slice(index);
    const atM = road.endsM[index]! - distanceM;
    const spot = { road, atM, toM: atM + 400 };
    const isRoomy = third && index > 0 && own!.lengthM > distanceM && distanceM + next!.lengthM > reachM + 20;
    return isRoomy && isLevel(spot) ? [spot] : [];
  });
}

/** The drops of the limit in a circuit that have this reason, and nothing else near them. */
function approachesTo(placement: Placement, reason: string, road: Road, index: number): Spot[] {
  return placement.recordOf(road.circuits[index]!).limits.flatMap(({ fromM, kmh, pattern, ...limit }) => {
    const atM = road.endsM[index]! - fromM;
    if (!pattern || limit.reason !== reason || atM < 1) return [];
    const approachKmh = Math.min(kmh + APPROACH.kmh, placement.restrictionsAt(road, atM - 1)[1]!.toKmh - 5);
    const startM = atM - distanceOn(pattern, kmh, approachKmh) - (APPROACH.seconds * approachKmh) / 3.6;
    const toM = atM + (UNDER_LIMIT_S * kmh) / 3.6;
    if (!(approachKmh >= kmh + 10 && startM > 0 && toM < road.endsM.at(-1)!)) return [];
    const others = placement.restrictionsAt(road, startM).filter((one) => one.pattern !== pattern);
    const isAlone =
      others.every((one) => kmhOf(one) > approachKmh + 4) &&
      placement.freeKmh({ road, atM: atM + 1, toM }) >= kmh;
    return isAlone ? [{ road, atM: startM, toM, limit: { kmh, atM, approachKmh } }] : [];
  });
}

async function expectStop(rig: Rig, train: string, limits: string): Promise<void> {
  const { road, stop } = rig.use(Placement).spot;
  if (stop === undefined) throw new InputError('that train was given no stopping point.');
  const [place] = describePlace(road.circuits[stop]!.ways.at(-1)!).split(' (zone');
  await rig.line.stopped(train);
  await rig.is(`line.train.${train}.distance-to.${place}`, limits);
}

Given(
  'the train {string} stands where its stopping pattern permits {value}',
  "The site's train, on the level. As with each of these, a site that has no such place leaves the scenario not run.",
  (rig, train: string, speed: string) => standShort(rig, train, '0 s', speed, 'level'),
);

Given(
  'the train {string} stands {duration} short of its stopping pattern at {value}, on the level',
  'It would meet the pattern after so long at that speed.',
  (rig, train: string, time: string, speed: string) => standShort(rig, train, time, speed, 'level'),
);

Given(
  'the train {string} stands {duration} short of its stopping pattern at {value}, downhill',
  'The same, on a fall of 3 ‰ or more.',
  (rig, train: string, time: string, speed: string) => standShort(rig, train, time, speed, 'downhill'),
);

Given(
  'the train {string} stands {value} before the end of a circuit, on open line',
  'The circuit after next is out of reach, and 400 m are level and clear.',
  (rig, train: string, distance: string) => standOnOpenLine(rig, train, rig.amount(distance, 'm')),
);

Given(
  'the train {string} stands with the next circuit {word} its reach',
  'The same, `within` or `beyond` it by twice the position tolerance.',
  (rig, train: string, where: string) => {
    if (!['within', 'beyond'].includes(where))
      throw new InputError(unknown('place', where, ['within', 'beyond']));
    const marginM = 2 * rig.parameter('atc-on-board.position-tolerance', 'm');
    return standOnOpenLine(rig, train, rig.parameter(REACH, 'm') + (where === 'within' ? -marginM : marginM));
  },
);

Given(
  'the train {string} stands {value} before a transponder',
  'With 100 m of open line beyond it.',
  async (rig, train: string, distance: string) => {
    await rig.use(Placement).choose(train, `transponder with ${distance} before it`, (road, index) =>
      road
        .between(road.endsM[index - 1] ?? 0, road.endsM[index]!)
        .filter(({ way }) => way.transponders.length > 0)
        .map(({ toM }) => ({ road, atM: toM - rig.amount(distance, 'm'), toM: toM + 100 })),
    );
  },
);

Given(
  'the train {string} stands before a lower limit, for a {word}',
  '`curve`, `turnout` or `limit`.',
  async (rig, train: string, reason: string) => {
    if (!REASONS.includes(reason)) throw new InputError(unknown('reason', reason, REASONS));
    const placement = rig.use(Placement);
    await placement.choose(train, `clear approach to a lower limit for a ${reason}`, (road, index) =>
      approachesTo(placement, reason, road, index),
    );
  },
);

Given(
  'the train {string} stands before a turnout that is set straight on',
  'Where it would stand for the lower limit of the other route.',
  async (rig, train: string) => {
    const placement = rig.use(Placement);
    await placement.choose(train, 'turnout with a faster route straight on', (turning, index) =>
      approachesTo(placement, 'turnout', turning, index).flatMap((spot) => {
        const road = roadsOf(rig.use(Site).line).find(({ circuits }) => circuits[0] === turning.circuits[0])!;
        const straight = { ...spot, road, toM: spot.limit!.atM };
        return straight.toM < road.endsM.at(-1)! && placement.freeKmh(straight) > spot.limit!.approachKmh + 4
          ? [straight]
          : [];
      }),
    );
  },
);

Given('every transponder is dead', 'Trains under ATC pass them without reading them.', (rig) => {
  for (const { name } of rig.line.railway.line.transponders) rig.use(AtcSimulator).atc.dead.add(name);
});

When(
  'the train {string} approaches that limit',
  'A flying start, up to 25 km/h above it.',
  (rig, train: string) => setOff(rig, train, `${limitOf(rig).approachKmh} km/h`),
);

When('the train {string} reaches that limit', 'Waits for that, up to an hour.', (rig, name: string) => {
  const [train, runM] = [rig.line.train(name), limitOf(rig).atM - rig.use(Placement).spot.atM];
  return rig.line.awaits(train, () => train.runM >= runM, `the train ${name} to reach the limit`);
});

When(
  'the train {string} has run {value}',
  'The same, from where it stood.',
  (rig, name: string, distance: string) => {
    const [train, runM] = [rig.line.train(name), rig.amount(distance, 'm')];
    return rig.line.awaits(train, () => train.runM >= runM, `the train ${name} to run ${distance}`);
  },
);

When(
  'the stopping point is {int} circuit(s) ahead',
  'Counted from the circuit in which the train stood, as below. The ground sends it at once.',
  (rig, count: number) => {
    holdBeyond(rig, circuitAhead(rig, count));
    return sendNow(rig, 'the new stopping point');
  },
);

When(
  'the stopping point is the end of the circuit {string}',
  'The same, by its code.',
  (rig, code: string) => {
    holdBeyond(rig, circuitNamed(rig, code));
    return sendNow(rig, 'the new stopping point');
  },
);

When(
  'every ATC message names the circuit {int} ahead, and the stopping point {int} ahead',
  'A negative count is behind. The frame check and serial number stay right.',
  (rig, own: number, stop: number) => {
    const { road } = rig.use(Placement).spot;
    if (stop < own && road.circuits.at(-1)!.next.includes(road.circuits[0]!))
      rig.skip('On a loop, no circuit is only behind the train.');
    rig.use(AtcSimulator).subject.unit.forged = messageFor(circuitAhead(rig, own), circuitAhead(rig, stop));
    return sendNow(rig, 'the first such message');
  },
);

When(
  'a frame that moves the stopping point to the circuit {int} ahead is inserted',
  'Out of sequence, and with a right frame check.',
  (rig, count: number) =>
    rig.faults.forge(
      pin(rig, 'message-stop-circuit'),
      partsOf(circuitAhead(rig, count).code)[1],
      'out-of-turn',
    ),
);

When(
  'a transponder gives the circuit {int} ahead, {value} from its start',
  "One extra telegram, and then the unit's display time.",
  (rig, count: number, distance: string) => {
    const [{ subject, displayMs }, { code, zone, lengthM }] = [
      rig.use(AtcSimulator),
      circuitAhead(rig, count),
    ];
    const [unit, circuit] = partsOf(code);
    const toGoM = lengthM - rig.amount(distance, 'm');
    if (toGoM < 0) rig.skip(`The circuit ${code} is shorter than ${distance}.`);
    rig.mark('the transponder');
    rig.line.act(() => subject.unit.hearFix({ unit, circuit, company: zone.company, 'to-go': toGoM }));
    return rig.wait(displayMs);
  },
);

Then(
  'the unit takes the circuit {int} ahead for its {word}',
  '`block` or `stop`.',
  (rig, count: number, signal: string) =>
    rig.within(rig.use(AtcSimulator).displayMs + 200, [pin(rig, signal), circuitAhead(rig, count).code]),
);

Then('the train {string} stops {limits} before its stopping point', 'Waits until it stands.', expectStop);

Then(
  'the train {string} is at that limit, or up to {value} below it',
  'Its true speed, which may also be 1 km/h above.',
  (rig, train: string, margin: string) => {
    const { kmh } = limitOf(rig);
    return rig.is(
      `line.train.${train}.speed`,
      `between ${kmh - rig.amount(margin, 'km/h')} km/h and ${kmh + 1} km/h`,
    );
  },
);
