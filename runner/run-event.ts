import type { BenchPlan } from '../rig/core/bench.js';
import { JOURNAL_FORMAT, type RunEvent } from '../rig/core/journal.js';
import { VERSION } from '../rig/core/package-files.js';

export function runEventOf(
  bench: BenchPlan,
  { seed, scenarios, requirements, shard }: Pick<RunEvent, 'seed' | 'scenarios' | 'requirements' | 'shard'>,
): RunEvent {
  return {
    type: 'run',
    format: JOURNAL_FORMAT,
    tool: `safeside ${VERSION}`,
    profile: bench.name,
    time: bench.time,
    seed,
    devices: [...bench.devices.values()].map(
      ({ name, kind, emulated, defect, identity, certificates, parameters }) => ({
        name,
        kind,
        emulated,
        defect,
        identity,
        certificates,
        parameters,
      }),
    ),
    links: [...bench.links.values()],
    units: Object.fromEntries(
      [...bench.signals.values()].flatMap(({ name, unit }) => (unit ? [[name, unit]] : [])),
    ),
    scenarios,
    requirements,
    shard,
  };
}
