import { isGap } from '../rig/core/coverage.js';
import { listed } from '../rig/core/phrases.js';
import type { Results } from '../rig/core/results.js';
import { describeCoverage, requirementsInScope } from './matrix.js';
import { calibrationNotices, type RunRecord } from './record.js';
import { emulationNotice } from './wording.js';

/** Those of the devices that were tested. */
function changedParameters({ devices, scenarios }: Results): string[] {
  const plans = scenarios.flatMap(({ plan }) => (plan.skip ? [] : plan));
  return devices
    .filter(({ name }) => plans.some((plan) => plan.devices.length === 0 || plan.devices.includes(name)))
    .flatMap(({ name, parameters }) =>
      Object.keys(parameters).flatMap((key) =>
        parameters[key]!.default === undefined ? [] : `${name}.${key}`,
      ),
    );
}

/** What a reader must see beside the verdict, wherever that is shown. */
export function caveatsOf(results: Results, record: RunRecord): string[] {
  const { run, complete, unsafe, problems } = results;
  const [requirements, changed] = [requirementsInScope(results), changedParameters(results)];
  return [
    ...(complete ? [] : ['INCOMPLETE RUN.']),
    ...(unsafe.length > 0 ? ['OUTPUTS MAY NOT HAVE BEEN SET SAFE.'] : []),
    ...new Set(problems.map(({ message }) => message)),
    ...(requirements.some(isGap) ? [`Requirements: ${describeCoverage(requirements)}.`] : []),
    ...(run.shard ? [`This is only shard ${run.shard.index} of ${run.shard.count}.`] : []),
    ...(changed.length > 0 ? [`Judged by the profile's own values of ${listed(changed)}.`] : []),
    ...calibrationNotices(record),
    emulationNotice(run) ?? [],
  ].flat();
}
