// Node's hook for the imports of users' modules.
import type { ResolveHookSync } from 'node:module';

/**
 * Users' modules must get the running Safeside and its Cucumber, even from a folder that has neither
 * installed or has other copies: a second copy would register their steps where nobody looks.
 */
export const redirect: ResolveHookSync = (specifier, context, next) => {
  const [isOurs, entry = 'index'] = /^safeside(?:\/(line|protocols))?$/.exec(specifier) ?? [];
  if (isOurs) return next(`../${entry}.js`, { ...context, parentURL: import.meta.url });
  if (specifier === '@cucumber/cucumber') return next(specifier, { ...context, parentURL: import.meta.url });
  const resolved = next(specifier, context);
  // TypeScript is read as an ES module, whatever the nearest package.json says. tsx marks what it took for CommonJS.
  const url = resolved.url.replace(/(%3F|\?)tsx-commonjs-.*/, '');
  return /^file:.*\.m?ts(\?|$)/.test(url) ? { ...resolved, url, format: 'module' } : resolved;
};
