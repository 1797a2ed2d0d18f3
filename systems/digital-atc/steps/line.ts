// Steps of Digital ATC: a line under ATC.
import { InputError, stepGroup, type Rig } from 'safeside';
import { named, positionOf, type Heading } from 'safeside/line';
import type { Circuit } from '../circuits.js';
import type { System } from '../fleet.js';
import { FAILED } from '../ground/ground.js';
import { partsOf } from '../layouts.js';
import { Placement } from '../places/placement.js';
import { Site } from '../places/site.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('A line under ATC');
const { Given, When, Then } = steps;

function equipAll(rig: Rig, system: System): void {
  const atc = rig.use(AtcSimulator);
  const trains = [...rig.line.railway.trains.values()].filter((train) => !atc.atc.units.has(train));
  if (trains.length === 0) throw new InputError('there is no train without ATC.');
  for (const train of trains) atc.simulate(train, system);
}

export function circuitNamed(rig: Rig, name: string): Circuit {
  const circuits = rig.use(AtcSimulator).atc.ground.circuits.map((circuit, index) => ({
    circuit,
    index,
    name: circuit.name,
  }));
  return named('circuit', circuits, name).circuit;
}

export async function setOff(rig: Rig, name: string, speed: string): Promise<void> {
  const log = rig.use(AtcSimulator).logOf(name);
  const [train, speedMps] = [rig.line.train(name), rig.amount(speed, 'm/s')];
  if (!(speedMps > 0)) throw new InputError('the speed must be above 0.');
  if (rig.use(Placement).isTooFast(name, speedMps))
    rig.skip(`The line "${rig.line.railway.line.name}" has no such place for a train at ${speed}.`);
  const isFree = await rig.line.until(() => train.enforced === 0, '10 s');
  await rig.require(isFree, `ATC to release the brake of the train ${name}`, 'it stayed on');
  rig.mark('the start');
  rig.line.act((railway) => {
    if (train.speedMps === 0) log.beginRun();
    railway.change(train, () => (train.speedMps = speedMps));
    railway.dispatch(train, 'asleep');
  });
}

async function expectBraked(rig: Rig, name: string, isWanted: boolean): Promise<void> {
  const applications = rig.use(AtcSimulator).applicationsOf(name);
  await rig.require(rig.line.train(name).runM > 0, `the train ${name} to have moved`, 'it had not');
  await rig.is(applications, isWanted ? 'at least 1' : 'at most 0');
}

Given(
  'the site of {string}',
  'The `line` and `train` of its parameters, with no element handed over.',
  (rig, device: string) => rig.use(Site).open(device),
);

Given(
  'Digital ATC supervises every train',
  'Each standing train that has no ATC yet gets a simulated unit.',
  (rig) => equipAll(rig, 'digital'),
);

Given('stepped ATC supervises every train', 'The same with the baseline.', (rig) => equipAll(rig, 'stepped'));

Given(
  'a {string} train {string} with {int} pulses to a turn stands at {string} facing {heading}',
  'In place of those of its own tachometer.',
  (rig, type: string, name: string, pulses: number, where: string, heading: Heading) => {
    if (pulses < 1) throw new InputError('there must be at least one.');
    const stock = rig.line.stock(type);
    const changed = { ...stock, tachometer: { ...stock.tachometer, pulses } };
    rig.line.act((railway) => railway.place(name, changed, positionOf(railway.line, where, heading)));
  },
);

Given(
  'the transponder {string} is dead',
  'Trains under ATC pass it without reading it.',
  (rig, name: string) => {
    rig.use(AtcSimulator).atc.dead.add(named('transponder', rig.line.railway.line.transponders, name).name);
  },
);

When(
  'the train {string} is under way at {value}',
  'A flying start, once ATC has released its brake. The driver is asleep. It is a stimulus.',
  setOff,
);

When(
  'the train {string} is under way {value} above its stopping pattern',
  'The same, for the train of the unit under test.',
  (rig, name: string, excess: string) => {
    const { patternMps } = rig.use(AtcSimulator).logOf(name);
    if (patternMps === undefined) throw new InputError('no device has a stopping point for that train.');
    return setOff(rig, name, `${(3.6 * patternMps + rig.amount(excess, 'km/h')).toFixed(1)} km/h`);
  },
);

When(
  'the train {string} enters the circuit {string}',
  'Waits for that, up to an hour. It is a stimulus.',
  async (rig, name: string, code: string) => {
    const [train, circuit, { ground }] = [
      rig.line.train(name),
      circuitNamed(rig, code),
      rig.use(AtcSimulator).atc,
    ];
    const holds = await rig.line.until(() => ground.circuitOf(train) === circuit, '1 h');
    await rig.require(holds, `the train ${name} to enter the circuit ${code}`, `it was at ${train.place}`);
    rig.mark(`entering ${code}`);
  },
);

When(
  'the logic controller of the circuit {string} fails',
  'A simulated one. Its area gets no messages, and offers no stopping point.',
  (rig, code: string) => {
    const { ground } = rig.use(AtcSimulator).atc;
    const failed = circuitNamed(rig, code);
    if (ground.areas.has(failed)) throw new InputError('that controller has failed already, or is a device.');
    for (const circuit of ground.circuits)
      if (circuit.zone === failed.zone && partsOf(circuit.code)[0] === partsOf(failed.code)[0])
        rig.line.act(() => ground.areas.set(circuit, FAILED));
  },
);

When(
  'the zone {string} sends the geographic version {int}',
  "In place of the line's own.",
  (rig, name: string, version: number) => {
    const { ground } = rig.use(AtcSimulator).atc;
    named('zone', rig.line.railway.line.zones, name);
    if (version < 1 || version > 255) throw new InputError('a version is from 1 to 255.');
    rig.mark(`version ${version}`);
    for (const { zone } of ground.circuits)
      if (zone.name === name) rig.line.act(() => ground.versions.set(zone, version));
  },
);

Then('ATC has not braked the train {string}', 'At any time while it was moving.', (rig, name: string) =>
  expectBraked(rig, name, false),
);

Then('ATC has braked the train {string}', 'The opposite.', (rig, name: string) =>
  expectBraked(rig, name, true),
);
