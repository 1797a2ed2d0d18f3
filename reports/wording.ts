import type { PlannedScenario, RunEvent } from '../rig/core/journal.js';
import { findingOfScenario, type Results } from '../rig/core/results.js';
import { VERDICTS, type Verdict } from '../rig/core/verdict.js';

export const VERDICT_WORDS: Record<Verdict, string> = {
  pass: 'passed',
  fail: 'failed',
  inconclusive: 'inconclusive',
  error: 'in error',
  'not-run': 'not run',
  'not-applicable': 'not applicable',
};

export function titleOf({ name, devices, line }: Pick<PlannedScenario, 'name' | 'devices' | 'line'>): string {
  return `${name || `The scenario on line ${line}`}${devices.length > 0 ? ` [${devices.join(', ')}]` : ''}`;
}

export function countsOf({ scenarios }: Results): Record<Verdict, number> {
  const verdicts = scenarios.map((scenario) => findingOfScenario(scenario).verdict);
  return Object.fromEntries(
    VERDICTS.map((verdict) => [verdict, verdicts.filter((other) => other === verdict).length]),
  ) as Record<Verdict, number>;
}

/** `12 passed, 1 failed` */
export function describeCounts(results: Results): string {
  const counts = countsOf(results);
  const present = (Object.keys(VERDICT_WORDS) as Verdict[]).filter((verdict) => counts[verdict] > 0);
  return present.map((verdict) => `${counts[verdict]} ${VERDICT_WORDS[verdict]}`).join(', ');
}

export function emulationNotice({ devices }: RunEvent): string | undefined {
  const emulated = devices.filter(({ emulated }) => emulated).map(({ name }) => name);
  if (emulated.length === 0) return undefined;
  if (emulated.length === devices.length)
    return 'Emulated devices only: this run is no evidence about any real equipment.';
  return `Emulated devices: ${emulated.join(', ')}. This run is no evidence about their real counterparts.`;
}
