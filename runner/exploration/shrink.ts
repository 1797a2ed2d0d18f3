// Shortens a walk that broke a rule.
import { assert, property, subarray } from 'fast-check';
import { messageOf } from '../../rig/core/input-error.js';
import { featureText } from './feature.js';
import { Script, type Turn } from './script.js';
import type { Trial } from './trial.js';

/** Another opening may spare the moves that only undid the first. */
const OPENINGS = 5;

export interface Failure {
  script: Script;
  trial: Trial;
}

/**
 * Leaves out turns for as long as the walk breaks the same rule. `isMinimal` says that no single turn of
 * the result can go, which is not known if the tries ran out first.
 */
export async function shrink(
  first: Failure,
  attempt: (script: Script) => Promise<Trial>,
  mostTries: number,
): Promise<Failure & { isMinimal: boolean; trouble?: string }> {
  const { target, seed } = first.script;
  let best = first;
  let trouble: string | undefined;
  const tried = new Map([[featureText(first.script), first.trial]]);
  const isSpent = (): boolean => tried.size > mostTries || trouble !== undefined;

  const failsAlike = async (turns: Turn[], openingSeed: number): Promise<boolean> => {
    const script = new Script(target, seed, turns, openingSeed);
    // An invariant can break in a walk with no check, which a sound device could not pass.
    if (!script.hasCheck && first.script.hasCheck) return false;
    const text = featureText(script);
    if (!tried.has(text) && !isSpent()) {
      // fast-check would take an error of ours for the breach.
      await attempt(script).then(
        (trial) => tried.set(text, trial),
        (error) => (trouble = messageOf(error)),
      );
    }
    const trial = tried.get(text);
    trouble ??= trial?.trouble;
    if (!trial || trial.rule !== first.trial.rule) return false;
    if (script.steps.length < best.script.steps.length) best = { script, trial };
    return true;
  };

  const leaveOut = async (turns: Turn[], openingSeed: number): Promise<void> => {
    const passes = property(subarray(turns), async (some) => !(await failsAlike(some, openingSeed)));
    // It rejects once it has shrunk the walk, and by then `best` has the result.
    await assert(passes, { examples: [[turns]], numRuns: 1, seed: 1 }).catch(() => {});
  };

  for (let before: Failure | undefined; before !== best && !isSpent();) {
    const { script, trial } = (before = best);
    const reached = new Set(script.steps.slice(0, trial.lastStep + 1).map(({ turn }) => turn));
    await failsAlike(
      script.turns.filter((turn) => reached.has(turn)),
      script.openingSeed,
    );
    await leaveOut(best.script.turns, script.openingSeed);
    for (let other = 0; other < OPENINGS && before === best; other++)
      await leaveOut(script.turns, seed + other);
  }
  return { ...best, isMinimal: !isSpent(), trouble };
}
