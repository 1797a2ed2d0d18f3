// Loads a package that may not be installed.
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Tries `load` beside Safeside and then in the user's folder. Undefined if it throws or declines in both. */
export function loadOptional<T>(load: (require: NodeJS.Require) => T | undefined): T | undefined {
  for (const base of [import.meta.url, join(process.cwd(), 'x')]) {
    try {
      const loaded = load(createRequire(base));
      if (loaded) return loaded;
    } catch {
      // It may be in the next place.
    }
  }
  return undefined;
}
