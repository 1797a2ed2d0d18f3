// Reads what `run` and `check` are given, and plans the run.
import { loadProfile, type Profile } from '../hardware-profiles/profile.js';
import type { Request } from '../reports/record.js';
import { InputError } from '../rig/core/input-error.js';
import { RunController, type RunControllerOptions } from '../runner/run-controller.js';
import { Engine } from '../runner/cucumber/engine.js';
import { Guardian } from '../runner/guardian/guardian.js';
import { defaultProfile, featurePaths, select, stepFilesOf } from '../runner/selection.js';
// Once a user's module has been loaded, every import goes through another thread, and is slower.
import '../steps/generic.js';

/** What was given on the command line, and nothing for what was not. */
export function requestOf(features: string[], options: Request): Request {
  const { suite, tags, profile, requirements, idColumn, textColumn, requireCoverage, shard, seed } = options;
  const given = {
    features: features.length > 0 ? features : undefined,
    suite,
    tags,
    profile,
    requirements,
    idColumn,
    textColumn,
    requireCoverage,
    shard,
    seed,
  };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

/** Reads all that `run` and `check` are given. */
export async function prepare(
  request: Request,
  controlling: Omit<RunControllerOptions, 'profile' | 'request' | 'seed'>,
): Promise<{ profile: Profile; engine: Engine; controller: RunController }> {
  const profile = await loadProfile((request.profile ??= defaultProfile()));
  const guardian = controlling.out === false ? undefined : new Guardian(profile);
  if ((request.idColumn ?? request.textColumn) !== undefined && !request.requirements)
    throw new InputError('--id-column and --text-column are for a file named by --requirements.');
  const sources = select(request);
  const paths = featurePaths(request);
  const engine = await Engine.load(stepFilesOf(request), sources);
  const controller = new RunController({
    ...controlling,
    profile,
    guardian,
    request,
    seed: request.seed ?? 1,
  });
  controller.plan(sources, paths);
  return { profile, engine, controller };
}
