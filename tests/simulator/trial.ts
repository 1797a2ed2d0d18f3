// Runs one case through the real drivers, scenario and judges in virtual time, and holds the verdict to the oracle's.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { framesOver } from '../../dist/adapters/can/slcan.js';
import { connectionOf } from '../../dist/hardware-profiles/assemble.js';
import { loadProfile } from '../../dist/hardware-profiles/profile.js';
import { wireTimeAt } from '../../dist/rig/core/links/link.js';
import { memoryLinkPair } from '../../dist/rig/core/links/memory-link.js';
import { DryRun } from '../../dist/rig/core/scenario/dry-run.js';
import { findingOfScenario } from '../../dist/rig/core/journal/attempt.js';
import { Results } from '../../dist/rig/core/journal/results.js';
import { Scenario } from '../../dist/rig/core/scenario/scenario.js';
import { VirtualClock } from '../../dist/rig/core/time/virtual-clock.js';
import { Rig } from '../../dist/steps/rig.js';
import { Device } from './device.js';
import { LINKS } from './links.js';
import { judgeTruth } from './oracle.js';

/** The age that docs/measurement.md allows the last sample before a stimulus. */
const FRESH_MS = 250;
const NO_OPERATOR = { makeSafe: async () => {} };

const profiles = {};
const folder = mkdtempSync(join(tmpdir(), 'safeside-simulator-'));
for (const [name, { link, signals }] of Object.entries(LINKS)) {
  const file = join(folder, `${name}.yaml`);
  writeFileSync(
    file,
    `version: 1\nlinks: { L: { ${link} } }\ndevices: { D: { link: L, signals: { ${signals} } } }`,
  );
  profiles[name] = await loadProfile(file);
}
rmSync(folder, { recursive: true });

async function perform(rig, { kind, leadMs, repeatMs, shortMs, longMs, periodMs, jitterMs }, times = {}) {
  if (kind === 'never') rig.never(['D.a', 1], ['D.b', 1]);
  await rig.wait(leadMs);
  await rig.set('D.go', true);
  if (repeatMs) await rig.wait(repeatMs).then(() => rig.set('D.go', true));
  if (kind === 'is') await rig.wait(shortMs);
  times.beganMs = rig.now();
  await {
    is: () => rig.is('D.a', 1),
    waits: () =>
      rig.waitUntil('D.a', 1, longMs).then(() => rig.measured('the wait', 0, 'ms', 'at most 1 ms')),
    becomes: () => rig.becomes('D.a', 1, longMs),
    between: () => rig.becomes('D.a', 1, [shortMs, longMs]),
    stays: () => rig.stays('D.a', 0, longMs),
    'stays after': () => rig.staysAfterStimulus('D.a', 1, shortMs, longMs),
    never: () => rig.wait(longMs),
    before: () => rig.before(['D.a', 1], ['D.b', 1], longMs),
    pulse: () => rig.before(['D.a', 1], ['D.a', 0], longMs),
    period: () => rig.recurs('D.a', undefined, `${periodMs} ms ± ${jitterMs} ms`, 4 * (periodMs + jitterMs)),
  }[kind]();
}

/** The rig's clock and its end of the link. In a stall nothing happens, and afterwards input is read before any timer runs. */
function stalling(clock, link) {
  let held;
  const later = (queue, action) => (held ? held[queue].push(action) : action());
  const at = (timeMs, action) => {
    let isCancelled = false;
    const timer = clock.at(timeMs, () => later('timers', () => isCancelled || action()));
    return { cancel: () => ((isCancelled = true), timer.cancel()) };
  };
  const listen = (listener) =>
    link.listen({
      ...listener,
      data(bytes, sinceMs) {
        const seenMs = held?.fromMs ?? sinceMs;
        later('input', () => listener.data(bytes, seenMs));
      },
    });
  const stall = (fromMs, toMs) => {
    clock.at(fromMs, () => (held = { fromMs, input: [], timers: [] }));
    clock.at(toMs, () => {
      const { input, timers } = held;
      held = undefined;
      for (const action of [...input, ...timers]) action();
    });
  };
  return {
    stall,
    clock: { now: () => clock.now(), wait: (begin) => clock.wait(begin), at },
    link: { send: (...args) => link.send(...args), close: async () => {}, listen },
  };
}

/** Gives the rig's verdict, and a sentence if that is wrong. */
export async function tryCase(drawn, onEvent = () => {}) {
  const plan = profiles[drawn.link];
  const time = new VirtualClock();
  // The rig reckons with the wire of its profile, and this one is no slower.
  const [rigEnd, deviceEnd] = memoryLinkPair(
    time,
    drawn.link === 'can' ? wireTimeAt(115_200, 10) : plan.wired.get('L').endpoint.wireTime,
  );
  const device = new Device(drawn, time, deviceEnd);
  const { clock, link, stall } = stalling(time, rigEnd);
  const results = new Results({ rules: 2, devices: [], requirements: [], scenarios: [{ steps: [] }] });
  const journal = {
    record(entry, t = time.now()) {
      results.add({ t, ...entry });
      onEvent({ t, ...entry });
    },
  };

  const dryRun = new DryRun(plan);
  await perform(new Rig(dryRun, new Map()), drawn.check);
  const inputs = new Set([...dryRun.signals].map(({ name }) => name).filter((name) => name !== 'D.go'));
  const devices = new Set(['D']);
  const dial = async () => (drawn.link === 'can' ? framesOver(link) : link);
  const connect = (_, onLost) => [
    connectionOf(plan, plan.wired.get('L'), { timers: clock, journal, devices, dial, onLost }),
  ];
  const scenario = new Scenario(
    { plan, clock, journal, connect, release: async () => {} },
    {
      devices,
      observed: inputs,
      awaited: inputs,
      manual: [],
      timed: dryRun.timed,
      foreseen: dryRun.foreseen,
    },
    { settleMs: 0, random: () => 0, manual: NO_OPERATOR },
  );

  journal.record({ type: 'scenario', scenario: 0 });
  await scenario.start();
  device.begin();
  const times = { startMs: time.now(), orderedMs: device.orderedMs };
  for (const { name, fromMs, toMs } of drawn.troubles) {
    if (name === 'stall')
      stall(times.startMs + fromMs, times.startMs + Math.min(toMs, fromMs + 8 * drawn.gapMs));
    if (name === 'interruption')
      time.at(times.startMs + fromMs, () => times.endMs ?? scenario.halt('Stopped.', 'not-run'));
  }
  await perform(new Rig(scenario, new Map()), drawn.check, times).catch((error) => {
    if (error.name !== 'Halt') throw error;
  });
  times.endMs = time.now();
  await scenario.finish();
  const [attempt] = results.scenarios[0].attempts;
  times.doneMs = attempt.teardownMs;
  // What happens on the way to the safe state is tested elsewhere.
  attempt.problems = attempt.problems.filter(({ unsafe }) => !unsafe);
  journal.record({ type: 'scenario-end' });

  const finding = findingOfScenario(results.scenarios[0]);
  const truthOf = (name) => ({
    initial: drawn.waves[name].initial,
    early: drawn.waves[name].early.length,
    edgesMs: device.edgesOf(name),
  });
  const truth = { a: truthOf('a'), b: truthOf('b') };
  return { ...finding, wrong: whyWrong(drawn, finding.verdict, attempt, truth, times) };
}

function whyWrong({ check, troubles, cycleMs }, verdict, attempt, truth, times) {
  const oracle = judgeTruth(check, truth, times, cycleMs);
  const [first] = attempt.checks.values();
  if (verdict === 'pass' && !oracle.mayPass && !isBetweenSamples(check, first, truth, times, cycleMs))
    return 'It passed what the oracle fails.';
  if (verdict === 'fail' && !oracle.mayFail) return 'It failed what the oracle passes.';
  if (troubles.length === 0 && oracle.verdict && verdict !== oracle.verdict)
    return `It gave no ${oracle.verdict} on a healthy link with clear margins.`;
  const isProved =
    check.kind === 'becomes' &&
    times.beganMs !== undefined &&
    times.endMs > times.orderedMs.at(-1) + check.longMs + 2 * cycleMs + 20;
  if (
    troubles.every(({ name }) => name === 'interruption') &&
    isProved &&
    oracle.verdict === 'fail' &&
    verdict !== 'fail'
  )
    return 'It lost a fail to an interruption.';
  return undefined;
}

/** The two things that no sample can show: a pulse inside the recorded blind gap, and a change just before the stimulus. */
function isBetweenSamples(check, { outcome, check: { origin, stimulus } }, truth, times, cycleMs) {
  if (check.glitchMs <= outcome.measurements.at(-1)?.value[0]) return true;
  const gapMs = Math.max(
    ...outcome.measurements.map(({ name, value }) => (name.endsWith('blind gap') ? value[0] : 0)),
  );
  // What stood at the start may have lasted only until the first sample.
  if (check.kind === 'never')
    return judgeTruth(check, truth, { ...times, startMs: times.startMs + gapMs }, cycleMs).mayPass;
  if (check.kind === 'stays')
    return judgeTruth(
      { ...check, longMs: check.longMs - gapMs },
      truth,
      { ...times, beganMs: times.beganMs + gapMs },
      cycleMs,
    ).mayPass;
  const orderMs = times.orderedMs.at(-1);
  if (check.kind === 'stays after' && orderMs !== undefined) {
    const shortMs = check.shortMs + gapMs + stimulus.toMs - orderMs;
    return judgeTruth({ ...check, shortMs }, truth, times, cycleMs).mayPass;
  }
  const moved = ({ edgesMs, ...rest }) => ({
    ...rest,
    edgesMs: edgesMs.map((atMs) =>
      atMs === edgesMs.findLast((one) => one < orderMs) && atMs >= origin.fromMs - FRESH_MS ? orderMs : atMs,
    ),
  });
  return (
    origin !== undefined &&
    judgeTruth(check, { a: moved(truth.a), b: moved(truth.b) }, times, cycleMs).mayPass
  );
}

/** The same case with all left out that its being wrong does not need. */
export async function shrink(drawn) {
  const withWave = (name, wave) => ({
    ...drawn,
    waves: { ...drawn.waves, [name]: { ...drawn.waves[name], ...wave } },
  });
  const simpler = [
    ...drawn.troubles.map((one) => ({ ...drawn, troubles: drawn.troubles.filter((other) => other !== one) })),
    ...Object.entries(drawn.waves).flatMap(([name, { early, response }]) => [
      ...(early.length > 0 ? [withWave(name, { early: [] })] : []),
      ...(response.length > 0 ? [withWave(name, { response: response.slice(0, -1) })] : []),
    ]),
    ...(drawn.check.repeatMs ? [{ ...drawn, check: { ...drawn.check, repeatMs: undefined } }] : []),
  ];
  const { wrong } = await tryCase(drawn);
  for (const candidate of simpler) if ((await tryCase(candidate)).wrong === wrong) return shrink(candidate);
  return drawn;
}
