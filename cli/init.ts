// Makes a bench folder, or the folder of a user's own signalling system, from a scaffold.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { filesUnder } from '../runner/features.js';
import { unloaded } from '../rig/core/shipped-systems.js';
import { GENERIC } from '../steps/define.js';
import { catalogue, suites } from '../runner/catalogue.js';

function checkName(name: string): void {
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name))
    throw new InputError(
      `--system: "${name}" is not a name of small letters, digits and hyphens, such as "axle-counter".`,
    );
  const taken = [...unloaded.values()].flatMap((system) => [
    system.name,
    ...system.kinds.flatMap((kind) => [kind.name, ...(kind.families ?? [])]),
  ]);
  if (
    [...taken, ...suites.keys(), GENERIC.name].includes(name) ||
    catalogue.some(({ id }) => id.startsWith(`${name.toUpperCase()}-`))
  )
    throw new InputError(`--system: Safeside has something named "${name}" already. Choose another name.`);
}

export default function init(folder: string, { system }: { system?: string }): number {
  if (system !== undefined) checkName(system);
  const scaffold = packageFile('cli', 'scaffold', system === undefined ? 'bench' : 'system');
  const named = (text: string): string =>
    text.replaceAll('my-system', system!).replaceAll('MY-SYSTEM', system?.toUpperCase() ?? '');
  const files = filesUnder(scaffold).map((from) => ({
    from,
    to: join(folder, named(relative(scaffold, from))),
  }));
  const taken = files.filter(({ to }) => existsSync(to));
  if (taken.length > 0)
    throw new InputError(
      taken.map(({ to }) => ({ file: to, message: 'it exists already, so nothing was written.' })),
    );

  for (const { from, to } of files) {
    try {
      mkdirSync(dirname(to), { recursive: true });
      writeFileSync(to, named(readFileSync(from, 'utf8')), { flag: 'wx' });
    } catch (error) {
      throw new InputError(`it cannot be written: ${messageOf(error)}.`, { file: to });
    }
    console.log(`Wrote ${to}`);
  }
  const then =
    system === undefined
      ? 'Then put your own device into safeside.yaml.'
      : '"qualify" and "explore" work there too.';
  console.log(`\nNext, ${folder === '.' ? 'run' : `go to ${folder} and run`} "npx safeside run". ${then}`);
  return EXIT.pass;
}
