// Steps of Digital ATC: headway under ATC.
import { InputError, stepGroup, type Rig } from 'safeside';
import type { System } from '../fleet.js';
import { minimumHeadway, planOf, startOf, type Headway, type Service } from '../headway.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('Headway under ATC');
const { Given, When, Then } = steps;

/** The follower is put on the line this long before it leaves, so that its unit can start. */
const NOTICE_MS = 20_000;

class Timetable {
  service: Omit<Service, 'stock'> | undefined;
}

/** The dry run works each one out, so the run never stalls for it. */
const headways = new WeakMap<object, Map<string, Headway>>();

function serviceOf(rig: Rig, type: string): Service {
  const { service } = rig.use(Timetable);
  if (!service) throw new InputError('there is no service yet.');
  return { ...service, stock: rig.line.stock(type) };
}

function headwayOf(rig: Rig, type: string, system: System): [number, number] {
  const service = serviceOf(rig, type);
  const known = headways.get(service.line) ?? headways.set(service.line, new Map()).get(service.line)!;
  const key = JSON.stringify([type, system, service.from, service.to, service.dwellMs]);
  return (known.get(key) ?? known.set(key, minimumHeadway(service, system)).get(key)!).seconds;
}

async function compare(rig: Rig, limits: string, ...sides: [type: string, system: System][]): Promise<void> {
  rig.line.about('headway calculation');
  const [shorter, longer] = sides.map((side) => headwayOf(rig, ...side));
  for (const [type, system] of sides)
    await rig.measured(
      `simulated minimum headway of ${type} under ${system} ATC`,
      headwayOf(rig, type, system),
      's',
      'at least 0 s',
    );
  await rig.measured('headway gained', [longer![0] - shorter![1], longer![1] - shorter![0]], 's', limits);
}

Given(
  'a service from {string} to {string} with a dwell of {duration}',
  'Its trains start from a stand, and call at every station.',
  (rig, from: string, to: string, dwell: string) => {
    rig.use(Timetable).service = { line: rig.line.railway.line, from, to, dwellMs: rig.milliseconds(dwell) };
  },
);

Then(
  'the minimum headway of {string} trains is {limits} shorter under Digital ATC than under stepped ATC',
  'Both are found by simulation, with no device.',
  (rig, type: string, limits: string) => compare(rig, limits, [type, 'digital'], [type, 'stepped']),
);

Then(
  'the minimum headway of {string} trains is {limits} shorter than that of {string} trains',
  'The same, both under Digital ATC on the same ground.',
  (rig, type: string, limits: string, other: string) =>
    compare(rig, limits, [type, 'digital'], [other, 'digital']),
);

When(
  'a {string} train {string} under {string} follows another at the minimum headway plus {value}',
  'The time may be negative. It waits until the follower first stands.',
  async (rig, type: string, name: string, device: string, extra: string) => {
    const [atc, service] = [rig.use(AtcSimulator), serviceOf(rig, type)];
    const headwayMs = 1000 * (headwayOf(rig, type, 'digital')[1] + rig.amount(extra, 's'));
    if (headwayMs < 2 * NOTICE_MS) throw new InputError(`that is a headway of only ${headwayMs / 1000} s.`);
    const place = (one: string): ReturnType<Rig['line']['train']> =>
      rig.line.act((railway) => railway.place(one, service.stock, startOf(service)));
    // In a dry run the leader would never have left.
    const leader = rig.isDryRun ? undefined : place(`ahead of ${name}`);
    if (leader) atc.simulate(leader, 'digital');
    const dueMs = rig.line.act((railway) => {
      if (leader) railway.dispatch(leader, 'timetable', planOf(service));
      return railway.now() + headwayMs;
    });
    await rig.wait(headwayMs - NOTICE_MS);
    const train = place(name);
    await atc.supervise(device, name);
    const leftMs = dueMs - rig.line.act((railway) => railway.now());
    await rig.require(leftMs >= 0, `the unit to be ready within ${NOTICE_MS / 1000} s`, 'it was not');
    await rig.wait(Math.max(0, leftMs));
    rig.line.act((railway) => railway.dispatch(train, 'timetable', planOf(service)));
    await rig.line.stopped(name);
  },
);
