import { loadProfile } from '../hardware-profiles/profile.js';
import type { DefectResult } from '../reports/qualification.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { findingOfScenario, worstFinding, type Finding } from '../rig/core/journal/attempt.js';
import { kinds } from '../rig/systems/kinds.js';
import { catalogue, catalogued } from './catalogue.js';
import { RunController } from './run-controller.js';
import type { Engine } from './engine.js';
import { readFeatures, type Source } from './features.js';

async function tryDevice(engine: Engine, sources: Source[], kind: string, defect?: string): Promise<Finding> {
  const profile = await loadProfile('emulated', ({ devices }) => {
    for (const [name, device] of Object.entries(devices)) {
      if (device.kind === kind) device.defect = defect;
      else delete devices[name];
    }
  });
  const controller = new RunController({ profile, seed: 1, out: false, endsAtFail: true });
  controller.plan(sources);
  const results = await engine.perform(controller);
  if (results.problems[0]) throw new Error(results.problems[0].message);
  return worstFinding(results.scenarios.map(findingOfScenario));
}

/** Those named, or else all. */
export function suitesToQualify(named: readonly string[]): readonly string[] {
  const stray = named.find((suite) => !catalogued.includes(suite));
  if (stray !== undefined) throw new InputError(unknown('suite with seeded defects', stray, catalogued));
  return named.length > 0 ? named : catalogued;
}

export const scenariosOf = (suites: readonly string[]): Source[] =>
  readFeatures(suites.map((suite) => packageFile('features', suite)));

/** Runs each requirement's scenarios against the reference device, and against each of its defects. */
export async function qualifySuites(
  engine: Engine,
  chosen: readonly string[],
  onResult: (result: DefectResult) => void,
): Promise<DefectResult[]> {
  const all = scenariosOf(chosen);
  const results: DefectResult[] = [];
  const pairs = catalogue
    .filter(({ suite }) => chosen.includes(suite))
    .flatMap(({ id, kinds }) => kinds.map((kind) => [id, kind] as const));
  for (const [requirement, kind] of pairs) {
    const defects = Object.entries(kinds.get(kind).defects ?? {}).filter(
      ([, defect]) => defect.requirement === requirement,
    );
    const needs = [kind, ...(kinds.get(kind).families ?? [])].map((name) => `@needs:${name}`);
    const sources = all.filter(({ pickle }) =>
      [[`@req:${requirement}`], needs].every((tags) => pickle.tags.some(({ name }) => tags.includes(name))),
    );
    const reference = defects.length > 0 ? await tryDevice(engine, sources, kind) : undefined;
    for (const [defect, { description }] of defects) {
      const isFair = reference!.verdict === 'pass';
      const { verdict, message } = isFair
        ? await tryDevice(engine, sources, kind, defect)
        : { ...reference!, message: `The reference device itself does not pass. ${reference!.message}` };
      results.push({
        device: kind,
        defect,
        requirement,
        caught: isFair && verdict === 'fail',
        description,
        message,
      });
      onResult(results.at(-1)!);
    }
  }
  return results;
}
