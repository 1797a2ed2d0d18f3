import { loadProfile, type Profile } from '../hardware-profiles/profile.js';
import type { Request } from '../reports/record.js';
import { InputError } from '../rig/core/input-error.js';
import { Conductor, type ConductorOptions } from '../runner/conductor.js';
import { Engine } from '../runner/engine.js';
import { defaultProfile, featurePaths, findStepFiles, select } from '../runner/selection.js';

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
  conducting: Omit<ConductorOptions, 'profile' | 'request' | 'seed'>,
): Promise<{ profile: Profile; engine: Engine; conductor: Conductor }> {
  const profile = await loadProfile((request.profile ??= defaultProfile()));
  if ((request.idColumn ?? request.textColumn) !== undefined && !request.requirements)
    throw new InputError('--id-column and --text-column are for a file named by --requirements.');
  const sources = select(request);
  const paths = featurePaths(request);
  const engine = await Engine.load(findStepFiles(paths), sources);
  const conductor = new Conductor({ ...conducting, profile, request, seed: request.seed ?? 1 });
  conductor.plan(sources, paths);
  return { profile, engine, conductor };
}
