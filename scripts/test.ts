// Runs the quick tests, or those that are named, or with --slow all the others.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import { fileURLToPath } from 'node:url';

const VITEST = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));

async function vitest(args: string[], priority?: number): Promise<boolean> {
  const child = spawn(process.execPath, [VITEST, 'run', ...args], {
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  if (priority !== undefined) setPriority(child.pid!, priority);
  const [code] = await once(child, 'exit');
  return code === 0;
}

/** Tests in real time mostly wait. The slow ones fill that time, at a priority that cannot hold them up. */
async function others(): Promise<boolean> {
  const together = await Promise.all([
    vitest(['--project', 'real-time']),
    vitest(['--project', 'slow'], constants.priority.PRIORITY_LOW),
  ]);
  return (await vitest(['--project', 'alone'])) && together.every(Boolean);
}

const chosen = process.argv.slice(2);
const running =
  chosen[0] === '--slow' ? others() : vitest(chosen.length > 0 ? chosen : ['--project', 'quick']);
process.exitCode = (await running) ? 0 : 1;
