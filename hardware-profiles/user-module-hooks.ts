// Node's hook for the imports of users' modules.
import { createRequire, type ResolveHookSync } from 'node:module';
import { pathToFileURL } from 'node:url';

const CUCUMBER = '@cucumber/cucumber';
const cucumber = {
  imported: import.meta.resolve(CUCUMBER),
  required: pathToFileURL(createRequire(import.meta.url).resolve(CUCUMBER)).href,
};

/**
 * Users' modules must get the running Safeside and its Cucumber, even from a folder that has neither
 * installed or has other copies: a second copy would register their steps where nobody looks.
 */
export const redirect: ResolveHookSync = (specifier, context, next) => {
  const [isOurs, entry = 'index'] = /^safeside(?:\/(line|protocols))?$/.exec(specifier) ?? [];
  const isRequired = context.conditions.includes('require');
  if (isOurs) return { url: new URL(`../${entry}.js`, import.meta.url).href, shortCircuit: true };
  if (specifier === CUCUMBER)
    return { url: cucumber[isRequired ? 'required' : 'imported'], shortCircuit: true };
  const resolved = next(specifier, context);
  // TypeScript is read as an ES module, whatever the nearest package.json says. tsx marks what it took for CommonJS.
  const url = resolved.url.replace(/(%3F|\?)tsx-commonjs-.*/, '');
  return /^file:.*\.m?ts(\?|$)/.test(url) ? { ...resolved, url, format: 'module' } : resolved;
};
