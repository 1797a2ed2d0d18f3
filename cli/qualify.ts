// `safeside qualify`: shows that the suites catch their defects, and that the rig measures truly.
import { join, resolve } from 'node:path';
import { jsonText, writeWhole } from '../reports/files.js';
import {
  describeQualification,
  QUALIFICATION_FILES,
  qualificationHtml,
  verdictOfQualification,
  type Qualification,
} from '../reports/qualification.js';
import { describeSeal, seal } from '../reports/seal/seal.js';
import { VERSION } from '../rig/core/files/package-files.js';
import { exitCodeOf } from '../rig/core/journal/verdict.js';
import { catalogue } from '../runner/catalogue.js';
import { signingKey } from '../runner/conclusion.js';
import { Engine } from '../runner/cucumber/engine.js';
import { newRecord } from '../runner/run-recorder.js';
import { knownDelayScenarios, measureKnownDelays } from '../runner/known-delays.js';
import { foldersOf, qualifySuites, scenariosOf, suitesToQualify } from '../runner/qualification.js';
import { createRunFolder } from '../runner/run-folder.js';
import { defaultProfile, findStepFiles } from '../runner/selection.js';
import { loadExtensions } from '../hardware-profiles/profile.js';
import { say } from './output.js';

interface Options {
  profile?: string;
  suite?: string[];
  json?: boolean;
  out?: string;
  sign?: string;
  operator?: string;
}

export default async function qualify(options: Options): Promise<number> {
  const { profile, suite = [], json, out, sign, operator } = options;
  await loadExtensions(profile ?? defaultProfile());
  const [suites, key, record] = [suitesToQualify(suite), signingKey(sign, out), newRecord(operator)];
  const folder = createRunFolder(out, 'qualification', record);
  const engine = await Engine.load(findStepFiles(foldersOf(suites)), [
    ...knownDelayScenarios(),
    ...scenariosOf(suites),
  ]);
  const delays = await measureKnownDelays(engine, folder);
  const defects = await qualifySuites(engine, suites, ({ caught, requirement, device, defect, message }) => {
    if (!json)
      say([
        `${(caught ? 'caught' : 'MISSED').padEnd(8)}${requirement}  ${device}: ${defect}${caught ? '' : `\n        ${message}`}`,
      ]);
  });

  const qualification: Qualification = {
    format: 1,
    tool: `safeside ${VERSION}`,
    record: { ...record, ended: new Date().toISOString() },
    suites,
    requirements: catalogue.filter((one) => suites.includes(one.suite)).map(({ id, text }) => ({ id, text })),
    defects,
    delays,
  };
  const report = resolve(folder, QUALIFICATION_FILES.html);
  writeWhole(join(folder, QUALIFICATION_FILES.json), jsonText(qualification));
  writeWhole(report, qualificationHtml(qualification));
  seal(folder, key);
  if (json) process.stdout.write(jsonText({ defects, delays, report }));
  else say(['', ...describeQualification(qualification), describeSeal(key), `Report: ${report}`]);
  return exitCodeOf(verdictOfQualification(qualification));
}
