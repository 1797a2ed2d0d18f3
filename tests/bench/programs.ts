// The other programs that a part runs. None of them outlasts it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../support/needs.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), 'safeside-bench-'));

const running = new Set();
export const stopAll = () => running.forEach((child) => child.kill());
process.on('exit', () => {
  stopAll();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

const missing = (what, debian) =>
  new Error(`${what} is missing. Install it (Debian: apt install ${debian}).`);

export function need(program, debian = program) {
  if (!findProgram(program)) throw missing(program, debian);
}

/** Builds a peer in C, and gives its path. */
export function compile(name, library) {
  need('gcc', 'gcc libc6-dev');
  const program = join(folder, name);
  const args = ['-O2', '-o', program, here(`peers/${name}.c`), ...(library ? [`-l${library}`] : [])];
  const { status, stderr } = spawnSync('gcc', args, { encoding: 'utf8' });
  if (status === 0) return program;
  if (stderr.includes(`${library}.h`)) throw missing(`lib${library}`, `lib${library}-dev`);
  if (stderr.includes('inet.h')) throw missing('The C library', 'libc6-dev');
  throw new Error(`${name}.c does not compile:\n${stderr}`);
}

/** `line` waits for its next line of output, and `done` for its end. Either throws if it fails first. */
export function start(command, args = [], options = {}) {
  const startMs = performance.now();
  const child = spawn(command, args.map(String), { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  running.add(child);
  const said = { stdout: '', stderr: '' };
  for (const name of Object.keys(said))
    child[name]?.setEncoding('utf8').on('data', (text) => (said[name] += text));
  const lines = child.stdout && createInterface(child.stdout)[Symbol.asyncIterator]();
  const ended = once(child, 'close').finally(() => running.delete(child));
  const failure = (end) =>
    new Error(
      `${[command, ...args].join(' ')} ended with ${end}:\n${said.stdout.slice(-2000)}${said.stderr.slice(-2000)}`,
    );
  return {
    child,
    said,
    async line() {
      const { value } = await lines.next();
      if (value === undefined) throw failure((await ended).join(''));
      return value;
    },
    async done() {
      const [code, signal] = await ended;
      if (code !== 0) throw failure(code ?? signal);
      return { ...said, processS: (performance.now() - startMs) / 1000 };
    },
  };
}

export const finish = (command, args, options) => start(command, args, options).done();
