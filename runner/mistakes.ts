// Finds the line at which a step's mistake was written: in the feature, in the profile, or in a user's own code.
import { pathToFileURL } from 'node:url';
import type { Profile } from '../hardware-profiles/profile.js';
import { filesRead } from '../rig/core/files/text-file.js';
import { InputError, messageOf, type Place, type Problem } from '../rig/core/input-error.js';
import { shownPath } from './features.js';

/** The innermost call of a stack that is in a user's module. */
export function ownCodeIn(stack = ''): Place | undefined {
  const files = [...filesRead.keys()].filter((file) => /\.[cm]?[jt]s$/.test(file));
  for (const call of stack.split('\n').filter((line) => /^\s+at /.test(line)))
    for (const file of files)
      for (const name of [pathToFileURL(file).href, file]) {
        const line = /^(?:\?[^:]*)?:(\d+)/.exec(call.split(name)[1] ?? '')?.[1];
        if (line) return { file: shownPath(file), line: Number(line) };
      }
  return undefined;
}

/** A kind's parameters are checked with the profile. Any other shows its wrong unit only where it is used. */
function parameterIn(profile: Profile, text: string, message: string): Place | undefined {
  for (const [, name, key] of text.matchAll(/"([^".]+)\.([^".]+)"/g)) {
    const device = profile.devices.get(name!);
    const value = device?.kind === undefined ? device?.parameters[key!]?.value : undefined;
    const starts = value === undefined ? [] : [value, value.replace(/^[-+\d.,\s]+/, '')];
    if (starts.some((start) => message.replace(/"/g, '').startsWith(`${start} `)))
      return profile.placeOf(['devices', name!, 'parameters', key!]);
  }
  return undefined;
}

export function mistakeOf(error: unknown, step: Place, text: string, profile: Profile): Problem {
  const message = messageOf(error);
  // A word that the step only passed on is the feature's.
  const isPassedOn =
    error instanceof InputError && text.includes(/"([^"]+)"|[\d.]+/.exec(message)?.findLast(Boolean) ?? '');
  const place =
    parameterIn(profile, text, message) ?? (!isPassedOn && ownCodeIn((error as Error | undefined)?.stack));
  return place ? { ...place, message: `${message} (for ${step.file}:${step.line})` } : { ...step, message };
}
