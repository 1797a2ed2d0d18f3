import type { BenchPlan } from '../rig/core/bench.js';
import { JOURNAL_FORMAT, type PlannedScenario, type RunEvent } from '../rig/core/journal.js';
import { VERSION } from '../rig/core/package-files.js';
import { catalogue } from './catalogue.js';

export function runEventOf(bench: BenchPlan, scenarios: PlannedScenario[], seed: number): RunEvent {
  const devices = [...bench.devices.values()];
  const own = new Set(
    scenarios
      .flatMap(({ requirements }) => requirements)
      .filter((id) => !catalogue.some((known) => known.id === id)),
  );
  return {
    type: 'run',
    format: JOURNAL_FORMAT,
    tool: `safeside ${VERSION}`,
    profile: bench.name,
    time: bench.time,
    seed,
    devices: devices.map(({ name, kind, emulated, defect, identity, certificates, parameters }) => ({
      name,
      kind,
      emulated,
      defect,
      identity,
      certificates,
      parameters,
    })),
    links: [...bench.links.values()],
    units: Object.fromEntries(
      [...bench.signals.values()].flatMap(({ name, unit }) => (unit ? [[name, unit]] : [])),
    ),
    scenarios,
    requirements: [
      ...catalogue.map(({ id, suite, kinds, text }) => ({
        id,
        suite,
        text,
        applies: devices.some(({ kind = '' }) => kinds.includes(kind)),
      })),
      ...[...own].map((id) => ({ id, suite: '', text: '', applies: true })),
    ],
  };
}
