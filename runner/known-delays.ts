import { join } from 'node:path';
import { loadProfile } from '../hardware-profiles/profile.js';
import { QUALIFICATION_FILES, type DelayResult } from '../reports/qualification.js';
import { writeReports } from '../reports/write.js';
import type { Interval } from '../rig/core/measurement.js';
import { packageFile } from '../rig/core/package-files.js';
import type { ScenarioResult } from '../rig/core/results.js';
import { Conductor } from './conductor.js';
import type { Engine } from './engine.js';
import { readFeatures, type Source } from './features.js';

export function judgeDelay({ plan, attempts }: ScenarioResult): Omit<DelayResult, 'time'> {
  const [edge, own] = [...(attempts[0]?.checks.values() ?? [])].slice(-2);
  const [measuredMs, tookMs] = [
    edge?.outcome?.measurements[0]?.value,
    own?.outcome?.measurements[0]?.value[0],
  ];
  if (edge?.check.kind !== 'becomes' || !measuredMs || measuredMs[1] === null || tookMs === undefined)
    return { scenario: plan.name, holds: false };
  // The device's clock starts when it takes the write, and the time that the write waited for it is its own too.
  const { toMs, confirmedMs = toMs } = edge.check.origin;
  const knownMs: Interval = [tookMs, Number((tookMs + confirmedMs - toMs).toFixed(3))];
  const holds = measuredMs[0] <= knownMs[1] && knownMs[0] <= measuredMs[1];
  return { scenario: plan.name, knownMs, measuredMs: measuredMs as Interval, holds };
}

export const knownDelayScenarios = (): Source[] =>
  readFeatures([packageFile('runner', 'known-delays.feature')]);

/** Measures the delay standard in both kinds of time, and leaves each run in the folder. */
export async function measureKnownDelays(engine: Engine, folder: string): Promise<DelayResult[]> {
  const delays: DelayResult[] = [];
  for (const time of ['virtual', 'real'] as const) {
    const profile = await loadProfile(packageFile('hardware-profiles', 'known-delays.yaml'), (outline) => {
      if (time === 'virtual') outline.emulation = 'in-process';
    });
    const conductor = new Conductor({ profile, seed: 1, out: join(folder, QUALIFICATION_FILES[time]) });
    conductor.plan(knownDelayScenarios());
    const results = await engine.perform(conductor);
    conductor.keeper!.finish();
    writeReports(conductor.keeper!.folder, { html: false });
    if (results.problems[0]) throw new Error(results.problems[0].message);
    delays.push(...results.scenarios.map((scenario) => ({ time, ...judgeDelay(scenario) })));
  }
  return delays;
}
