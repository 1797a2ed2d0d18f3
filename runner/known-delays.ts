// Measures a device whose delays are known, for the tool's qualification.
import { join } from 'node:path';
import { loadProfile } from '../hardware-profiles/profile.js';
import { delaysOf, judgeDelay, type DelayResult } from '../reports/known-delays.js';
import { QUALIFICATION_FILES } from '../reports/qualification.js';
import { writeReports } from '../reports/write.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { RunController } from './run-controller.js';
import type { Engine } from './cucumber/engine.js';
import { readFeatures, type Source } from './features.js';

const RETRIES = 3;

export const knownDelayScenarios = (): Source[] =>
  readFeatures([packageFile('runner', 'known-delays.feature')]);

/** Measures the delay standard in both kinds of time, and leaves each run in the folder. */
export async function measureKnownDelays(engine: Engine, folder: string): Promise<DelayResult[]> {
  const delays: DelayResult[] = [];
  for (const time of ['virtual', 'real'] as const) {
    const profile = await loadProfile(packageFile('hardware-profiles', 'known-delays.yaml'), (outline) => {
      if (time === 'virtual') outline.emulation = 'in-process';
    });
    const controller = new RunController({
      profile,
      seed: 1,
      out: join(folder, QUALIFICATION_FILES[time]),
      doubtOf: (attempt) =>
        judgeDelay(attempt).isDoubt && 'The known delay only overlaps the interval that the rig measured.',
    });
    controller.plan(knownDelayScenarios());
    const results = await engine.perform(controller, RETRIES);
    controller.recorder!.finish();
    writeReports(controller.recorder!.folder, { html: false });
    if (results.problems[0]) throw new Error(results.problems[0].message);
    delays.push(...delaysOf(results));
  }
  return delays;
}
