// How much of each requirement a run has shown.
import { decidingAttempt, findingOfScenario, resultsOf, type ScenarioResult } from './attempt.js';
import type { RequirementRecord } from './journal.js';
import { worst, type Verdict } from './verdict.js';

/** How much of a requirement's scenarios ran, whatever they found. */
export type Coverage = 'complete' | 'partial' | 'simulated' | 'not-run' | 'uncovered' | 'not-applicable';

/** The same for one scenario. */
type Extent = Exclude<Coverage, 'uncovered' | 'not-applicable'>;

export const COVERAGE_WORDS: Record<Coverage, string> = {
  complete: 'wholly run',
  partial: 'partly run',
  simulated: 'resting on the simulation',
  'not-run': 'not run',
  uncovered: 'with no scenario',
  'not-applicable': 'not applicable',
};

export interface RequirementResult {
  record: RequirementRecord;
  verdict: Verdict;
  coverage: Coverage;
  /** The indexes of its selected scenarios. */
  scenarios: number[];
  /** How many of its scenarios for this bench ran, and how many there are. */
  ran: number;
  cases: number;
}

export function isGap({ coverage }: RequirementResult): boolean {
  return coverage !== 'complete' && coverage !== 'not-applicable';
}

/** Beside a real device, a pass that needed the simulation's answer shows nothing that a requirement asks. */
export function extentOf(scenario: ScenarioResult, hasRealDevice: boolean): Extent {
  const [{ verdict }, attempt] = [findingOfScenario(scenario), decidingAttempt(scenario)];
  if (!attempt || (verdict === 'not-run' && attempt.rules === 1)) return 'not-run';
  if (verdict === 'pass')
    return hasRealDevice && resultsOf(attempt).some(({ simulated }) => simulated) ? 'simulated' : 'complete';
  if (verdict === 'fail' || attempt.rules === 1) return 'complete';
  if (attempt.steps.length === 0) return 'not-run';
  const isWhole =
    attempt.finished &&
    attempt.steps.length === scenario.plan.steps.length &&
    attempt.problems.every(({ step }) => step === undefined) &&
    [...attempt.checks.values()].every(({ outcome }) => outcome);
  return isWhole && verdict !== 'not-run' ? 'complete' : 'partial';
}

/** A requirement passes only if every scenario that it has for this bench did, selected or not. */
export function coverageOf(
  requirements: readonly RequirementRecord[],
  scenarios: readonly { requirements: string[]; verdict: Verdict; extent: Extent }[],
): RequirementResult[] {
  const tagged = new Map(requirements.map(({ id }) => [id, [] as number[]]));
  scenarios.forEach(({ requirements }, index) => requirements.forEach((id) => tagged.get(id)?.push(index)));
  return requirements.map((record) => {
    const own = tagged.get(record.id)!;
    const applying = own
      .map((index) => scenarios[index]!)
      .filter(({ verdict }) => verdict !== 'not-applicable');
    const verdicts = applying.map(({ verdict }) => verdict);
    const count = (extent: Extent): number => applying.filter((one) => one.extent === extent).length;
    const ran = count('complete') + count('simulated');
    const cases = Math.max(record.cases ?? 0, verdicts.length);
    const coverage = ((): Coverage => {
      if (ran > 0 && ran === cases) return count('simulated') > 0 ? 'simulated' : 'complete';
      if (ran + count('partial') > 0) return 'partial';
      if (cases > 0) return 'not-run';
      if (own.length > 0 || !record.applies) return 'not-applicable';
      return record.cases === 0 ? 'uncovered' : 'not-run';
    })();
    const result = { record, coverage, scenarios: own, ran, cases, verdict: worst(verdicts) };
    return isGap(result) ? { ...result, verdict: worst([...verdicts, 'not-run']) } : result;
  });
}

/** `Partly run: A, B. With no scenario: C.` */
export function describeGaps(gaps: readonly RequirementResult[], mostIds = 12): string {
  return (['partial', 'simulated', 'not-run', 'uncovered'] as const)
    .flatMap((coverage) => {
      const ids = gaps.filter((gap) => gap.coverage === coverage).map(({ record }) => record.id);
      const more = ids.length > mostIds ? ` and ${ids.length - mostIds} more` : '';
      const words = COVERAGE_WORDS[coverage].replace(/^./, (first) => first.toUpperCase());
      return ids.length === 0 ? [] : `${words}: ${ids.slice(0, mostIds).join(', ')}${more}.`;
    })
    .join(' ');
}
