// Does one walk, and shrinks it if asked.
import { loadProfile, type Profile } from '../../hardware-profiles/profile.js';
import type { WalkResult } from '../../reports/exploration.js';
import { Engine } from '../cucumber/engine.js';
import { featureName, featureText } from './feature.js';
import { drawScript } from './script.js';
import type { Failure } from './shrink.js';
import { targetOf } from './targets.js';
import { tryScript } from './trial.js';

/** A try in real time takes as long as its walk. */
const MOST_TRIES = { virtual: 600, real: 40 };

/** All that it takes to make a walk again, in any process. */
export interface Job {
  device: string;
  seed: number;
  isShrinking?: boolean;
}

export interface Outcome extends WalkResult {
  trouble?: string;
}

/** Does jobs side by side. */
export interface WorkerPool {
  /** How many jobs keep it busy. */
  readonly size: number;
  /** Undefined for a job that was withdrawn. */
  perform(job: Job): Promise<Outcome | undefined>;
  /** Gives up the jobs that have not begun. */
  withdraw(): Promise<void>;
  /** Gives up all of them, and leaves the bench safe. */
  close(): Promise<void>;
  /** Why nothing is getting done, if that is known. */
  holdUp?(): Promise<string | undefined>;
}

let engine: Promise<Engine> | undefined;
const profiles = new Map<string, Promise<Profile>>();

export function profileAt(file: string): Promise<Profile> {
  return profiles.get(file) ?? profiles.set(file, loadProfile(file)).get(file)!;
}

function findingsOf(
  { script, trial }: Failure,
  first: Failure,
  isMinimal = false,
): Pick<Outcome, 'breach' | 'feature'> {
  const { verdict, rule, message } = trial;
  if (verdict === 'pass') return {};
  const [file, steps, stepsAsFound] = [featureName(script), script.steps.length, first.script.steps.length];
  return {
    feature: { file, text: featureText(script, { rule, message }) },
    breach:
      rule === undefined
        ? undefined
        : { rule, message, seed: script.seed, file, steps, stepsAsFound, isMinimal },
  };
}

/** `isStopped` ends the shrinking between two tries. */
export async function performJob(
  profile: Profile,
  { device, seed, isShrinking }: Job,
  isStopped = (): boolean => false,
): Promise<Outcome> {
  const loaded = await (engine ??= Engine.load([]));
  const script = drawScript(targetOf(profile, device, seed), seed);
  const first = { script, trial: await tryScript(loaded, script) };
  const { verdict, message, checks, met, trouble } = first.trial;
  const outcome = { device, seed, verdict, message, checks, met, trouble };
  if (verdict !== 'fail' || !isShrinking || trouble) return { ...outcome, ...findingsOf(first, first) };

  const { shrink } = await import('./shrink.js');
  const least = await shrink(
    first,
    (shorter) => (isStopped() ? Promise.reject(new Error('It was stopped.')) : tryScript(loaded, shorter)),
    MOST_TRIES[profile.time],
  );
  return { ...outcome, ...findingsOf(least, first, least.isMinimal), trouble: least.trouble };
}
