// Loads a user's steps or extension, in TypeScript or JavaScript.
import { existsSync, statSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { filesRead, readBytes } from '../rig/core/files/text-file.js';
import { loadSystemsWith, unloadedOffers } from '../rig/core/shipped-systems.js';
import { redirect } from './user-module-hooks.js';

let isRedirected = false;
let readsTypeScript = false;

/** The line of `file` that an error points at, from its stack or from the compiler's message. */
function lineOf(error: unknown, file: string): number | undefined {
  const text = error instanceof Error ? `${error.message}\n${error.stack}` : '';
  const line = [file, pathToFileURL(file).href]
    .map((name) => /^:(\d+)/.exec(text.split(name)[1] ?? '')?.[1])
    .find(Boolean);
  return line ? Number(line) : undefined;
}

/** Reads a module and those that it imports by a relative path, so that a run keeps copies of them. */
function noteSources(file: string): void {
  if (filesRead.has(file) || !statSync(file, { throwIfNoEntry: false })?.isFile()) return;
  const imports = String(readBytes(file)).matchAll(
    /(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]+)['"]/g,
  );
  for (const [, path] of imports)
    for (const name of [path!, path!.replace(/js$/, 'ts'), `${path}.ts`, `${path}.js`])
      noteSources(resolve(dirname(file), name));
}

export async function importUserModule(file: string): Promise<void> {
  const place = { file: relative(process.cwd(), file) };
  if (!existsSync(file)) throw new InputError('there is no such file.', place);
  noteSources(resolve(file));
  // `getLinkType` cannot wait for a system to load.
  if ([...filesRead.values()].some((bytes) => bytes.includes('getLinkType')))
    await loadSystemsWith('link type', unloadedOffers('link type'));
  if (/\.[cm]?ts$/.test(file) && !readsTypeScript) {
    (await import('tsx/esm/api')).register();
    readsTypeScript = true;
    // The redirection must be the outermost hook.
    isRedirected = false;
  }
  if (!isRedirected) registerHooks({ resolve: redirect });
  isRedirected = true;
  try {
    await import(pathToFileURL(file).href);
  } catch (error) {
    throw new InputError(`it could not be loaded: ${messageOf(error)}`, {
      ...place,
      line: lineOf(error, file),
    });
  }
}
