import { cpSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, ROOT, start } from '../support/bench.js';
import { needs } from '../support/needs.js';
import { released } from '../support/release.js';

/** Between them, these read every sort of data file that the package ships. */
const SAMPLE = [
  'PM-01',
  'TR-01',
  'LX-01',
  'DATC-03',
  'DSATC-08',
  'NESCS-21',
  'NESCS-22',
  'TIS-12',
  'ATP-03',
  'UTCS-02',
  'SCI-05',
]
  .map((id) => `@req:${id}`)
  .join(' or ');

async function succeed(cwd, command, ...args) {
  const { code, stdout, stderr } = await start(command, args, { cwd }).done;
  expect(code, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** What a fresh clone would hold, had everything been committed. */
async function freshClone() {
  const clone = folderWith();
  const files = (
    await succeed(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  ).split('\0');
  for (const file of files)
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  return clone;
}

const sources = {
  async 'npm pack'(clone) {
    symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
    // The other way of installing shows that a clone builds.
    cpSync(join(ROOT, 'dist'), join(clone, 'dist'), { recursive: true });
    await succeed(clone, 'npm', 'pack');
    return join(
      clone,
      readdirSync(clone).find((name) => name.endsWith('.tgz')),
    );
  },
  async 'a git URL'(clone) {
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'All']])
      await succeed(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args);
    return `git+${pathToFileURL(clone).href}`;
  },
};

test.for(Object.keys(sources))(
  'installed from %s, it runs, scaffolds and has types',
  { timeout: 1_800_000 },
  async (source, context) => {
    needs(context, 'git');
    const user = folderWith({ 'package.json': '{}' });
    await succeed(
      user,
      'npm',
      'install',
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      await sources[source](await freshClone()),
    );

    const report = /^Report: (.*)$/m.exec(await succeed(user, 'npx', 'safeside', 'run', '--tags', SAMPLE))[1];
    expect(existsSync(report)).toBe(true);
    await succeed(user, 'npx', 'safeside', 'init');
    expect(await succeed(user, 'npx', 'safeside', 'run', '--no-report')).toContain(
      'Verdict: pass (1 passed)',
    );
    expect(await succeed(user, 'npx', 'cucumber-js')).toContain('Verdict: pass (1 passed)');

    await succeed(user, 'npx', 'safeside', 'init', 'relay', '--system', 'my-relay');
    expect(await succeed(join(user, 'relay'), 'npx', 'safeside', 'run', '--no-report')).toContain(
      'Verdict: pass (2 passed)',
    );

    // A shipped system needs nothing but the package, and this copy must be the one that runs.
    cpSync(join(ROOT, 'systems/tis'), join(user, 'tis'), {
      recursive: true,
      filter: (file) => !file.endsWith('.test.ts'),
    });
    rmSync(join(user, 'node_modules/safeside/dist/systems/tis'), { recursive: true });
    writeFileSync(
      join(user, 'tis.yaml'),
      'version: 1\nextensions: [tis/system.ts]\ndevices:\n  T: { kind: tis-tpu, emulated: true }\n',
    );
    expect(
      await succeed(
        user,
        'npx',
        'safeside',
        'run',
        '--no-report',
        '--profile',
        'tis.yaml',
        '--suite',
        'tis',
        '--tags',
        '@req:TIS-06',
      ),
    ).toContain('Verdict: pass (1 passed');
    for (const file of [...released('layouts'), 'rig/protocols/nescs/datagrams.yaml'])
      expect(existsSync(join(user, 'node_modules/safeside', file)), file).toBe(true);

    const compilerOptions = {
      module: 'nodenext',
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: ['node'],
      typeRoots: [join(ROOT, 'node_modules/@types')],
    };
    writeFileSync(join(user, 'package.json'), '{ "type": "module" }');
    writeFileSync(
      join(user, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, include: ['features', 'relay', 'tis'] }),
    );
    await succeed(user, process.execPath, join(ROOT, 'node_modules/@typescript/native/bin/tsc'));
  },
);
