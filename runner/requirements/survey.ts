// What the selection leaves out, so that a requirement that ran in part is not taken for a pass.
import { resolve } from 'node:path';
import type { BenchPlan } from '../../rig/core/bench.js';
import { InputError } from '../../rig/core/input-error.js';
import type { PlannedScenario, RequirementRecord } from '../../rig/core/journal/journal.js';
import { bindingsOf } from '../cases.js';
import { tagFor, type Requirement } from '../catalogue.js';
import { featureFiles, readFeatures, shownPath } from '../features.js';
import type { Note } from './table.js';

/** How many runs on this bench each tag has. */
function casesByTag(
  paths: readonly string[],
  bench: BenchPlan,
  onUnread: (file: string, error: InputError) => void,
): Map<string, number> {
  const counts = new Map<string, number>();
  for (const file of new Set(paths.flatMap(featureFiles).map((name) => resolve(name)))) {
    try {
      for (const { pickle } of readFeatures([file])) {
        const tags = [...new Set(pickle.tags.map(({ name }) => name))];
        const { length } = bindingsOf(tags, bench);
        for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + length);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      onUnread(file, error);
    }
  }
  return counts;
}

/** `paths` are the files and folders from which `scenarios` were chosen. */
export function surveyRequirements(
  requirements: readonly Requirement[],
  bench: BenchPlan,
  {
    scenarios,
    paths,
    requireCoverage,
    note,
  }: { scenarios: PlannedScenario[]; paths: readonly string[]; requireCoverage?: boolean; note: Note },
): RequirementRecord[] {
  const counts = casesByTag(paths, bench, (file, error) => {
    // A draft that was not selected keeps the others from running only if all must be counted.
    if (requireCoverage) throw error;
    note(`${shownPath(file)} cannot be read, so its scenarios are not counted in the coverage.`);
  });
  const present = new Set([...bench.devices.values()].map(({ kind }) => kind));
  const selected = new Set(scenarios.flatMap((scenario) => scenario.requirements));
  const suites = new Set(requirements.flatMap(({ id, suite }) => (selected.has(id) ? suite : [])));
  const hasScope = suites.size > 0 || requirements.some(({ source }) => source);

  const records = requirements.map(({ id, suite, text, kinds, concern, source, attributes }) => {
    const counted = counts.get(tagFor(id));
    const applies = kinds.length > 0 ? kinds.some((kind) => present.has(kind)) : counted !== 0;
    const cases = counted || (kinds.length > 0 ? undefined : 0);
    const isRequired =
      requireCoverage && (source !== undefined || suites.has(suite) || (!hasScope && applies));
    return {
      id,
      suite,
      text,
      applies,
      concern,
      source,
      attributes,
      cases,
      isRequired: isRequired || undefined,
    };
  });
  if (requireCoverage && !records.some(({ isRequired }) => isRequired))
    throw new InputError(
      '--require-coverage: there is no requirement to cover. Name a catalogue with --requirements.',
    );
  return records;
}
