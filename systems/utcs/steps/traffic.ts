// Steps of UTCS: traffic.
import { ADDED, InputError, randomOf, stepGroup, type Rig } from 'safeside';
import { positionOf, positionsOf } from 'safeside/line';
import { closedTimeS, ClosureLog } from '../closures.js';
import { NO_MISHAPS } from '../network.js';
import { depart, Traffic, type Service } from '../traffic.js';
import { Troubles } from '../troubles.js';
import { UtcsSimulator } from './simulator.js';

export const steps = stepGroup('Traffic');
const { Given, When, Then } = steps;

const COLUMNS = ['train', 'from', 'facing', 'to', 'every'];

function trafficOf(rig: Rig): Traffic {
  const { traffic } = rig.use(UtcsSimulator);
  if (!traffic) throw new InputError('no services run yet.');
  return traffic;
}

function serviceOf(rig: Rig, [type, from, facing, to, every]: string[]): Service {
  const { line } = rig.line.railway;
  const stops = to!.split(',').map((stop) => stop.trim());
  if (facing !== 'up' && facing !== 'down')
    throw new InputError(`a train faces up or down, and not "${facing}".`);
  for (const stop of stops) positionsOf(line, stop);
  return {
    stock: rig.line.stock(type!),
    from: positionOf(line, from!, facing),
    stops,
    everyMs: rig.milliseconds(every!),
  };
}

Given(
  'these services run:',
  'The columns are `train`, `from`, `facing`, `to` and `every`. A train turns round at each place of `to` but the last. The intervals vary by half.',
  (rig, [heading = [], ...rows]: string[][]) => {
    if (heading.join() !== COLUMNS.join())
      throw new InputError(`the table needs the columns ${COLUMNS.join(', ')}.`);
    const services = rows.map((row) => serviceOf(rig, row));
    const centre = rig.use(UtcsSimulator);
    centre.traffic = rig.line.act(() => new Traffic(centre.utcs, services, randomOf(rig.random())));
  },
);

Given(
  '{int} {string} trains stand on the track {string} facing up, the first at {int} m and each {int} m further on',
  'They are named by their numbers, from 1.',
  (rig, count: number, type: string, track: string, firstM: number, apartM: number) =>
    rig.line.act((railway) => {
      for (let index = 0; index < count; index++) {
        const position = positionOf(railway.line, `${track} ${firstM + index * apartM} m`, 'up');
        railway.place(String(index + 1), rig.line.stock(type), position);
      }
    }),
  ADDED,
);

When(
  'for {duration}, {int} % of the datagrams are lost, {int} % are late and {int} % are replayed, points fail and cars stall',
  'Late is by 2 to 20 s. Points fail, and a car stalls on an open crossing, about every 4 min and for 20 to 90 s. A fault that never happens makes it inconclusive.',
  async (rig, duration: string, lost: number, late: number, replayed: number) => {
    const { network } = rig.use(UtcsSimulator).utcs;
    if ([lost, late, replayed].some((percent) => percent < 1 || percent > 100))
      throw new InputError('each share is from 1 to 100 %.');
    const troubles = rig.line.act(
      (railway) => new Troubles(railway, randomOf(rig.random()), rig.milliseconds(duration)),
    );
    network.mishaps = { lost: lost / 100, late: late / 100, replayed: replayed / 100 };
    await rig.wait(duration);
    network.mishaps = NO_MISHAPS;
    troubles.lift();
    for (const [name, count] of Object.entries({ ...network.counts, ...troubles.counts }))
      if (count === 0) rig.doubt(`The fault "${name}" never happened.`);
  },
);

Then(
  'with no more trains coming, all have finished their runs within {duration}',
  'Each service must have finished at least one.',
  async (rig, duration: string) => {
    const traffic = trafficOf(rig);
    traffic.isOpen = false;
    const isEmpty = await rig.line.until(() => traffic.running.size === 0, duration);
    const stuck = [...traffic.running.keys()].map(({ train }) => `${train.name} at ${train.place}`);
    await rig.require(
      isEmpty,
      'the line to empty',
      isEmpty ? 'it did' : `there were still ${stuck.join(', ')}`,
    );
    for (const index of traffic.completed.keys())
      await rig.is(
        rig.line.derive(`runs of service ${index + 1}`, {
          type: 'number',
          read: () => traffic.completed[index],
        }),
        'at least 1',
      );
  },
);

Then(
  'the train {string} gets there, and closes the crossing {string} for {limits} less than its fixed approach would',
  'It departs. The same run is simulated under signals, where a train asks for the crossing at the start of its approach. Closed is from the call until the release.',
  async (rig, name: string, crossing: string, limits: string) => {
    const centre = rig.use(UtcsSimulator);
    const { train, plan } = centre.run(name);
    if (!plan) throw new InputError(`traffic control has not routed the train "${name}".`);
    const log = rig.line.act((railway) => new ClosureLog(railway, crossing));
    const fixedS = closedTimeS(rig.line.railway.line, train, plan.destination!.name, crossing);
    rig.line.act(() => depart(centre.utcs, centre.run(name), 'flat-out'));
    await rig.line.awaits(
      train,
      () => log.closedMs > 0 && !log.isClosed && train.driver!.arrivedMs !== undefined,
      `the train ${name} to arrive, with the crossing open behind it`,
      '10 min',
    );
    const label = `closed time under UTCS (${fixedS} s with the fixed approach)`;
    await rig.is(
      rig.line.derive(label, { type: 'number', unit: 's', read: () => log.closedMs / 1000 }),
      `at most ${fixedS} s`,
    );
    await rig.measured(
      'closed time saved',
      Math.round(10 * (fixedS - log.closedMs / 1000)) / 10,
      's',
      limits,
    );
  },
);
