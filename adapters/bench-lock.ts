// Keeps two runs on one computer from using the same hardware.
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../rig/core/input-error.js';

const ASK_TIMEOUT_MS = 1000;
const HAS_FILES = process.platform !== 'linux' && process.platform !== 'win32';

export function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    return `user ${process.getuid?.()}`;
  }
}

/** A lock is a listening local socket, which the system takes away when its process dies. */
function socketOf(hardware: string): string {
  const name = `safeside-${createHash('sha256').update(hardware).digest('hex').slice(0, 32)}`;
  return HAS_FILES
    ? join(tmpdir(), name)
    : process.platform === 'linux'
      ? `\0${name}`
      : `\\\\.\\pipe\\${name}`;
}

/** Undefined when nobody holds it. */
function askHolder(path: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const socket = connect(path).setTimeout(ASK_TIMEOUT_MS);
    const answer = (holder?: string): void => {
      socket.destroy();
      resolve(holder);
    };
    socket.once('data', (text) => answer(text.toString().slice(0, 500))).once('error', () => answer());
    socket.once('timeout', () => answer('a process that is stopped or busy')).once('end', () => answer());
  });
}

async function lock(hardware: string, holder: string): Promise<Server> {
  const path = socketOf(hardware);
  for (let tries = 0; ; tries++) {
    const server = createServer((socket) =>
      socket
        .on('error', () => {})
        .unref()
        .end(holder),
    ).unref();
    const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) =>
      server.once('error', resolve).listen(path, () => resolve(undefined)),
    );
    if (!error) return server;
    if (error.code !== 'EADDRINUSE') throw error;
    const other = (await askHolder(path)) ?? (tries > 2 ? 'another process' : undefined);
    if (other !== undefined) throw new InputError(`${hardware} is in use by ${other}.`);
    if (HAS_FILES) rmSync(path, { force: true });
  }
}

export const isLocked = async (hardware: string): Promise<boolean> =>
  (await askHolder(socketOf(hardware))) !== undefined;

/** How a refusal names this process. */
export const holderText = (purpose: string): string =>
  `${loginName()}, in process ${process.pid} (${purpose} in ${process.cwd()}), since ${new Date().toISOString()}`;

/** Takes all of this hardware or none, and gives what frees it. It holds within one machine. */
export async function lockBench(hardware: readonly string[], holder: string): Promise<() => void> {
  const servers: Server[] = [];
  const release = (): void => servers.splice(0).forEach((server) => server.close());
  try {
    for (const name of [...new Set(hardware)].sort()) servers.push(await lock(name, holder));
  } catch (error) {
    release();
    throw error;
  }
  return release;
}
