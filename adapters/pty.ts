// Makes a pair of pseudo-terminals, for an emulated device on a serial link.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const START_TIMEOUT_MS = 10_000;

const closers = new Set<() => void>();
process.once('exit', () => closers.forEach((close) => close()));

export interface PtyPair {
  rigPath: string;
  devicePath: string;
  close(): void;
}

/** Two pseudo-terminals joined by socat, like a null-modem cable. The rig's end appears at `rigPath`. */
export async function openPtyPair(rigPath?: string): Promise<PtyPair> {
  const folder = mkdtempSync(join(tmpdir(), 'safeside-'));
  const ends = ['rig', 'device'];
  // Users' paths stay out of socat's address syntax, in which commas and colons mean something.
  const socat = spawn(
    'socat',
    ends.map((end) => `pty,raw,echo=0,link=${end}`),
    { cwd: folder, stdio: 'ignore', detached: true },
  );
  let failure: string | undefined;
  socat.once(
    'error',
    () => (failure = 'socat is needed to emulate a serial port. Install it (Debian: apt install socat)'),
  );
  socat.once('exit', () => (failure ??= 'socat could not make a pair of pseudo-terminals'));
  let isLinked = false;
  const close = (): void => {
    closers.delete(close);
    socat.kill('SIGKILL');
    if (isLinked) rmSync(rigPath!, { force: true });
    rmSync(folder, { recursive: true, force: true });
  };
  closers.add(close);

  try {
    const deadlineMs = performance.now() + START_TIMEOUT_MS;
    while (!ends.every((end) => existsSync(join(folder, end)))) {
      if (failure || performance.now() > deadlineMs) throw new Error(failure ?? 'socat did not start');
      await delay(5);
    }
    if (rigPath) symlinkSync(join(folder, 'rig'), rigPath);
    isLinked = rigPath !== undefined;
  } catch (error) {
    close();
    throw error;
  }
  return { rigPath: rigPath ?? join(folder, 'rig'), devicePath: join(folder, 'device'), close };
}
