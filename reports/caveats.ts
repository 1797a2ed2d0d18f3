// What a reader must see beside the verdict, wherever that is shown.
import { isGap } from '../rig/core/journal/coverage.js';
import { listed } from '../rig/core/phrases.js';
import type { Results } from '../rig/core/journal/results.js';
import { describeCoverage, requirementsInScope } from './matrix.js';
import { calibrationNotices, type RunRecord } from './record.js';
import { simulationNotice, testedOf } from './tested.js';
import { emulationNotice, sittingNotice } from './wording.js';

/** Those of the devices that were tested. */
function changedParameters(results: Results): string[] {
  return testedOf(results).flatMap(({ device: { name, parameters } }) =>
    Object.keys(parameters).flatMap((key) =>
      parameters[key]!.default === undefined ? [] : `${name}.${key}`,
    ),
  );
}

export function caveatsOf(results: Results, record: RunRecord): string[] {
  const { run, complete, isUnderWay, unsafe, problems } = results;
  const gaps = results.loosened.flatMap(({ key, owner, value }) =>
    key === 'max-gap' ? `${value} on ${owner}` : [],
  );
  const [requirements, changed] = [requirementsInScope(results), changedParameters(results)];
  return [
    ...(complete || isUnderWay ? [] : ['INCOMPLETE RUN.']),
    sittingNotice(run) ?? [],
    ...(unsafe.length > 0 ? ['OUTPUTS MAY NOT HAVE BEEN SET SAFE.'] : []),
    ...new Set(problems.map(({ message }) => message)),
    ...(requirements.some(isGap) ? [`Requirements: ${describeCoverage(requirements)}.`] : []),
    ...(run.shard ? [`This is only shard ${run.shard.index} of ${run.shard.count}.`] : []),
    ...(changed.length > 0 ? [`Judged by the profile's own values of ${listed(changed)}.`] : []),
    ...(gaps.length > 0 ? [`The profile raised max-gap, to ${listed(gaps)}.`] : []),
    (results.hasRealDevice && simulationNotice(results)) || [],
    ...calibrationNotices(record),
    emulationNotice(run) ?? [],
  ].flat();
}
