// Shows that each suite passes its reference devices, and catches each of their seeded defects.
import { loadProfile } from '../hardware-profiles/profile.js';
import type { DefectResult } from '../reports/qualification.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import { findingOfScenario, worstFinding, type Finding } from '../rig/core/journal/attempt.js';
import { kinds } from '../rig/device/kinds.js';
import { loadSystemsWith } from '../rig/core/shipped-systems.js';
import { deviceOutline } from '../hardware-profiles/schema.js';
import { addedSuites, catalogue, catalogued, suites, tagFor } from './catalogue.js';
import { RunController } from './run-controller.js';
import type { Engine } from './cucumber/engine.js';
import { readFeatures, type Source } from './features.js';

async function tryDevice(engine: Engine, sources: Source[], kind: string, defect?: string): Promise<Finding> {
  const profile = await loadProfile('emulated', (outline) => {
    const shipped = Object.entries(outline.devices).filter(([, device]) => device.kind === kind);
    const devices =
      shipped.length > 0 ? shipped : [[kind, deviceOutline.parse({ kind, emulated: true })] as const];
    outline.devices = Object.fromEntries(devices.map(([name, device]) => [name, { ...device, defect }]));
  });
  const controller = new RunController({ profile, seed: 1, out: false, endsAtFail: true });
  controller.plan(sources);
  const results = await engine.perform(controller);
  if (results.problems[0]) throw new Error(results.problems[0].message);
  return worstFinding(results.scenarios.map(findingOfScenario));
}

/** Those named, or else those of the user's own systems, or else all. */
export function suitesToQualify(named: readonly string[]): readonly string[] {
  const stray = named.find((suite) => !catalogued.includes(suite));
  if (stray !== undefined) throw new InputError(unknown('suite with seeded defects', stray, catalogued));
  return [named, addedSuites, catalogued].find(({ length }) => length > 0)!;
}

export const foldersOf = (names: readonly string[]): string[] => names.map((name) => suites.get(name)!);

export const scenariosOf = (names: readonly string[]): Source[] => readFeatures(foldersOf(names));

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
  await loadSystemsWith(
    'kind',
    pairs.map(([, kind]) => kind),
  );
  for (const [requirement, kind] of pairs) {
    const defects = Object.entries(kinds.get(kind).defects ?? {}).filter(
      ([, defect]) => defect.requirement === requirement,
    );
    const needs = [kind, ...(kinds.get(kind).families ?? [])].map((name) => `@needs:${name}`);
    const sources = all.filter(({ pickle }) =>
      [[tagFor(requirement)], needs].every((tags) => pickle.tags.some(({ name }) => tags.includes(name))),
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
