import { loadProfile, type Profile } from '../hardware-profiles/profile.js';
import { Conductor, type ConductorOptions } from '../runner/conductor.js';
import { Engine } from '../runner/engine.js';
import { defaultProfile, featurePaths, findStepFiles, select, type Selection } from '../runner/selection.js';

export interface SelectingOptions extends Omit<Selection, 'features'> {
  profile?: string;
}

/** Reads all that `run` and `check` are given. */
export async function prepare(
  features: string[],
  options: SelectingOptions,
  conducting: Omit<ConductorOptions, 'profile'>,
): Promise<{ profile: Profile; engine: Engine; conductor: Conductor }> {
  const selection = { ...options, features };
  const profile = await loadProfile(options.profile ?? defaultProfile());
  const sources = select(selection);
  const engine = await Engine.load(findStepFiles(featurePaths(selection)));
  const conductor = new Conductor({ ...conducting, profile });
  conductor.plan(sources);
  return { profile, engine, conductor };
}
