// A scenario in virtual time, through the real drivers, against devices that a test plays byte by byte.
import { join } from 'node:path';
import { connectionOf } from '../../hardware-profiles/assemble.js';
import { loadProfile } from '../../hardware-profiles/profile.js';
import { every, sleep } from '../../rig/core/time/clock.js';
import { memoryLinkPair } from '../../rig/core/links/memory-link.js';
import { DryRun } from '../../rig/core/scenario/dry-run.js';
import { findingOfScenario } from '../../rig/core/journal/attempt.js';
import { Results } from '../../rig/core/journal/results.js';
import { Scenario } from '../../rig/core/scenario/scenario.js';
import { VirtualClock } from '../../rig/core/time/virtual-clock.js';
import { Rig } from '../../steps/rig.js';
import { folderWith } from './bench.js';

export const AT = 'host: 127.0.0.1, port: 1';

/** `devices` has a function for each link. It gets its end of the link, and may return what hears each frame. */
export async function against(profile, devices, steps) {
  const plan = await loadProfile(join(folderWith({ 'p.yaml': `version: 1\n${profile}` }), 'p.yaml'));
  const clock = new VirtualClock();
  const results = new Results({ rules: 2, devices: [], requirements: [], scenarios: [{ steps: [] }] });
  const events = [];
  const journal = {
    record: (entry, t = clock.now()) => results.add(events[events.push({ t, ...entry }) - 1]),
  };
  const all = new Set(plan.devices.keys());
  const dialOf = (link) => async () => {
    const [rigEnd, end] = memoryLinkPair(clock, link.endpoint.wireTime);
    const send = (bytes) => end.send(Buffer.from(bytes));
    const tools = {
      clock,
      send,
      hangUp: () => end.close(),
      every: (periodMs, action) => every(clock, periodMs, action),
    };
    end.listen({ data: devices[link.name](tools) ?? (() => {}), lost: () => {} });
    return rigEnd;
  };
  const connect = (_, onLost) =>
    [...plan.wired.values()].map((link) =>
      connectionOf(plan, link, { timers: clock, journal, devices: all, dial: dialOf(link), onLost }),
    );

  const dryRun = new DryRun(plan);
  await steps(new Rig(dryRun, new Map()));
  const inputs = [...dryRun.signals].filter(({ direction }) => direction === 'from-device');
  const namesOf = (signals) => new Set(signals.map(({ name }) => name));
  const scenario = new Scenario(
    { plan, clock, journal, connect, release: async () => {} },
    {
      devices: all,
      observed: namesOf(inputs),
      awaited: namesOf(inputs.filter(({ isSparse }) => !isSparse)),
      manual: [],
      timed: dryRun.timed,
      foreseen: dryRun.foreseen,
    },
    { settleMs: 0, random: () => 0.5, manual: { makeSafe: async () => {} } },
  );
  journal.record({ type: 'scenario', scenario: 0 });
  await scenario
    .start()
    .then(() => steps(new Rig(scenario, new Map())))
    .catch((error) => {
      if (error.name !== 'Halt') throw error;
    });
  await scenario.finish();
  journal.record({ type: 'scenario-end' });
  // The last frame is still on its wire.
  await sleep(clock, 1);
  const { verdict, message } = findingOfScenario(results.scenarios[0]);
  return { finding: verdict === 'pass' ? verdict : `${verdict}: ${message}`, events, results };
}

/** A Modbus TCP unit of coils. Each discrete input shows `input(coils)`. `hook` may give a reply of its own, or null for none. */
export function coilUnit({ input = (coils) => coils[0], hook = () => undefined } = {}) {
  const unit = { coils: [], writes: [] };
  unit.serve =
    ({ clock, send }) =>
    (frame) => {
      const [id, code, , address, high, count] = frame.subarray(6);
      let reply = hook({ id, code, address, high, nowMs: clock.now(), unit });
      if (reply === null) return;
      if (!reply && code === 5) {
        unit.writes.push({ address, value: high > 0, atMs: clock.now() });
        unit.coils[address] = high > 0;
        reply = frame.subarray(7);
      }
      const bit = (at) =>
        Number(Boolean(code === 1 ? unit.coils[address + at] : input(unit.coils, clock.now()))) << at;
      reply ??= [code, 1, Array.from({ length: count }, (_, at) => bit(at)).reduce((a, b) => a | b)];
      send([frame[0], frame[1], 0, 0, 0, reply.length + 1, id, ...reply]);
    };
  return unit;
}
