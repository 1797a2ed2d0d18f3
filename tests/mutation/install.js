// Installs Stryker when it is first needed, and when its lock file has changed.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const here = new URL('.', import.meta.url);
const changedAt = (path) => statSync(new URL(path, here), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  const options = { cwd: here, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' };
  process.exit(spawnSync('npm', ['ci', '--no-audit', '--no-fund'], options).status ?? 1);
}
