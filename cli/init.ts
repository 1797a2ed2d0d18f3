import { constants, copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { InputError, messageOf } from '../rig/core/input-error.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { filesUnder } from '../runner/features.js';

export default function init(folder: string): number {
  const scaffold = packageFile('cli', 'scaffold');
  const files = filesUnder(scaffold).map((from) => ({ from, to: join(folder, relative(scaffold, from)) }));
  const taken = files.filter(({ to }) => existsSync(to));
  if (taken.length > 0)
    throw new InputError(
      taken.map(({ to }) => ({ file: to, message: 'it exists already, so nothing was written.' })),
    );

  for (const { from, to } of files) {
    try {
      mkdirSync(dirname(to), { recursive: true });
      copyFileSync(from, to, constants.COPYFILE_EXCL);
    } catch (error) {
      throw new InputError(`it cannot be written: ${messageOf(error)}.`, { file: to });
    }
    console.log(`Wrote ${to}`);
  }
  console.log(
    `\nNext, ${folder === '.' ? 'run' : `go to ${folder} and run`} "npx safeside run". Then put your own device into safeside.yaml.`,
  );
  return EXIT.pass;
}
