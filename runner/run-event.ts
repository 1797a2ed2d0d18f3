// Makes the first event of a journal.
import type { BenchPlan } from '../rig/core/bench.js';
import { JOURNAL_FORMAT, RULES, type RunEvent } from '../rig/core/journal/journal.js';
import { VERSION } from '../rig/core/files/package-files.js';

export function runEventOf(
  bench: BenchPlan,
  { seed, ...plan }: Pick<RunEvent, 'seed' | 'scenarios' | 'requirements' | 'shard' | 'sitting'>,
): RunEvent {
  return {
    type: 'run',
    format: JOURNAL_FORMAT,
    rules: RULES,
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
    ...plan,
  };
}
