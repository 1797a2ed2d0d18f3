// Steps of Digital ATC: the area of a ground device, its network, and places for trains around it.
import { InputError, stepGroup, unknown, type Rig } from 'safeside';
import { areaOf, unitOf } from '../area/area.js';
import type { Circuit } from '../circuits.js';
import { FAILED } from '../ground/ground.js';
import { distanceOn, Placement, type Spot } from '../places/placement.js';
import type { Road } from '../places/roads.js';
import { Site } from '../places/site.js';
import { restoreNetwork } from './network.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('The area of a ground device');
const { Given, When } = steps;

/** A train starts so long before its pattern, and so far before a circuit that it is to enter. */
const LEAD = { seconds: 4, metres: 10 };
/** Longer than another train takes to stop. */
const FREE_RUN_S = 45;

type Test = (circuit: Circuit | undefined) => boolean;

/** By where the stopping point lies. Each is given whether a circuit is in the area, and the circuit with the next. */
const STOPS = new Map<string, (isOwn: Test, stop: Circuit, next: Circuit) => boolean>([
  ['before', (isOwn, stop, next) => !isOwn(stop) && isOwn(next)],
  ['inside', (isOwn, stop, next) => isOwn(stop) && isOwn(next)],
  ['ending', (isOwn, stop, next) => isOwn(stop) && !isOwn(next)],
]);

function areaTest(rig: Rig, device: string): [isOwn: Test, name: string] {
  const { circuits, unit } = areaOf(rig.device(device));
  return [(circuit) => circuits.some(({ name }) => name === circuit?.name), `area ${unit}`];
}

/** The circuit at whose end the latest train to be placed is to stop, or one so many further on. */
export function stoppingCircuit(rig: Rig, ahead = 0): Circuit {
  const { road, stop } = rig.use(Placement).spot;
  if (stop === undefined) throw new InputError('that train was given no stopping point.');
  return road.circuits[stop + ahead]!;
}

Given(
  '{string} is set up for the trial area',
  'On another site the scenario does not apply.',
  (rig, device: string) => {
    if (!areaOf(rig.device(device)).isTrial)
      rig.skip('Its figures are those of the trial area.', 'not-applicable');
  },
);

Given('the line around {string}', 'That of its `site`, with no element handed over.', (rig, device: string) =>
  rig.use(Site).open(device, areaOf(rig.device(device)).line),
);

Given(
  'the train {string} stands ready to run at {value} up to a joint {word} the area of {string}',
  '`before`, `inside` or `ending` it. It starts outside the circuit that ends there, if that joint is inside.',
  async (rig, train: string, speed: string, where: string, device: string) => {
    const [suits, placement, kmh] = [STOPS.get(where), rig.use(Placement), rig.amount(speed, 'km/h')];
    if (!suits) throw new InputError(unknown('place', where, STOPS.keys()));
    const [isOwn, area] = areaTest(rig, device);
    await placement.choose(train, `approach at ${speed} to a joint ${where} ${area}`, (road, stop) => {
      const [circuit, next, toM] = [road.circuits[stop]!, road.circuits[stop + 1], road.endsM[stop]!];
      if (!next || !suits(isOwn, circuit, next)) return [];
      const runM = distanceOn(placement.recordOf(circuit).stop, 0, kmh) + (LEAD.seconds * kmh) / 3.6;
      const atM = toM - Math.max(runM, where === 'inside' ? circuit.lengthM + LEAD.metres : 0);
      const hasRoom = where !== 'inside' || next.lengthM > rig.use(Site).stock.lengthM + 2 * LEAD.metres;
      return atM > 0 && hasRoom ? [{ road, stop, toM, atM }] : [];
    });
  },
);

Given(
  'the train {string} stands in the circuit beyond that joint',
  'Near its far end.',
  (rig, train: string) => {
    const { road, stop = NaN } = rig.use(Placement).spot;
    stoppingCircuit(rig);
    rig.use(Site).stand(train, road, road.endsM[stop + 1]! - LEAD.metres);
  },
);

Given(
  'the train {string} stands ready to run freely at {value} beyond the area of {string}',
  'With 45 s of open line before it.',
  async (rig, train: string, speed: string, device: string) => {
    const [[isOwn, area], placement, kmh] = [
      areaTest(rig, device),
      rig.use(Placement),
      rig.amount(speed, 'km/h'),
    ];
    const beyond = (road: Road, index: number): Spot[] => {
      const [last, atM] = [road.circuits.findLastIndex(isOwn), road.endsM[index]! - LEAD.metres];
      const spot = { road, atM, toM: atM + (FREE_RUN_S * kmh) / 3.6 };
      if (last < 0 || atM - rig.use(Site).stock.lengthM <= road.endsM[last]! || spot.toM > road.endsM.at(-1)!)
        return [];
      return placement.freeKmh(spot) >= kmh ? [spot] : [];
    };
    await placement.choose(train, `open line for ${speed} beyond ${area}`, beyond);
  },
);

When('the logic controller beyond that joint fails', 'A simulated one.', (rig) => {
  const [{ ground }, next] = [rig.use(AtcSimulator).atc, stoppingCircuit(rig, 1)];
  for (const circuit of ground.circuits)
    if (circuit.zone === next.zone && unitOf(circuit) === unitOf(next))
      rig.line.act(() => ground.areas.set(circuit, FAILED));
});

When(
  'the network of {string} is restored',
  'The side that was lost comes back, or else the faults on both end.',
  restoreNetwork,
);
