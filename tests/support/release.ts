// What a release offered, as lines of text. Those of tests/fixtures/release must all be offered still.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const FIXTURES = fileURLToPath(new URL('../fixtures/release', import.meta.url));

export const released = (name) =>
  readFileSync(join(FIXTURES, `${name}.txt`), 'utf8')
    .trimEnd()
    .split('\n');

export function missingFrom(lines, wanted) {
  const present = new Set(lines);
  return wanted.filter((line) => !present.has(line));
}

export const scenarioLine = ({ verdict, file, name, devices }) => `${verdict} ${file} [${devices}] ${name}`;
export const defectLine = ({ requirement, device, defect }) => `${requirement} ${device} ${defect}`;

function flagsOf(root, command = []) {
  const help = execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...command, '--help'], {
    encoding: 'utf8',
  });
  const [own, others = ''] = help.split('\nCommands:\n');
  const flags = [...own.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) =>
    [...command, flag].join(' '),
  );
  const commands = [...others.matchAll(/^ {2}(?!help)([a-z][\w-]*)/gm)].map(([, name]) => name);
  return [...flags, ...commands.flatMap((name) => flagsOf(root, [...command, name]))];
}

/** Each takes the folder of a built package. */
export const SURFACES = {
  flags: (root) => flagsOf(root),
  async steps(root) {
    const load = (name) => import(pathToFileURL(join(root, 'dist/steps', name)).href);
    await load('generic.js');
    return (await load('define.js')).vocabulary.map(({ pattern }) => pattern);
  },
  exports: (root) => [
    ...Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).exports),
    ...[...readFileSync(join(root, 'dist/index.d.ts'), 'utf8').matchAll(/\{([^}]*)\}/g)]
      .flatMap(([, names]) => names.split(','))
      .flatMap((name) => /\w+$/.exec(name.trim())?.[0] ?? []),
  ],
  layouts: (root) =>
    readdirSync(join(root, 'rig/systems'), { recursive: true })
      .filter((name) => /\.(yaml|dbc)$/.test(name))
      .map((name) => `rig/systems/${name.replaceAll('\\', '/')}`),
};
