// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = 'dist/.built';
const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function run(command, args, options) {
  // Standard output belongs to the command that follows.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function newestSource(path) {
  if (!existsSync(path) || path === join('reports', 'runs') || path.endsWith('.test.ts')) return 0;
  if (!statSync(path).isDirectory()) return changedAt(path);
  return Math.max(0, ...readdirSync(path).map((name) => newestSource(join(path, name))));
}

function isInstalled() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    const wanted = packages[`node_modules/${name}`].version;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === wanted;
  });
}

if (!process.argv.includes('--no-install') && !isInstalled()) {
  run('npm', ['ci', '--include=dev'], { shell: process.platform === 'win32' });
}

const sources = JSON.parse(readFileSync('tsconfig.json', 'utf8')).include;
const isStale = process.argv.includes('--force') || Math.max(...sources.map(newestSource)) > changedAt(STAMP);
if (isStale) {
  rmSync('dist', { recursive: true, force: true });
  // The console's page runs in a browser, and has types of its own.
  for (const project of ['.', 'cli/console/page'])
    run(process.execPath, ['node_modules/@typescript/native/bin/tsc', '-p', project]);
}
if (isStale || !existsSync('rig/systems')) {
  run(process.execPath, ['scripts/finish-build.js']);
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(STAMP, '');
}
