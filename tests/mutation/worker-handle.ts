// The parent's side of a worker, which is replaced when a mutant takes it down.
import { fork, type ChildProcess } from 'node:child_process';
import type { Code } from './mutants.js';
import type { Outcome, Trial } from './worker.js';

const HEAP_MB = 2048;

export class WorkerHandle {
  private child: ChildProcess | undefined;
  private stderr = '';
  private readonly systems = new Set<string>();

  async run(trial: Trial, code: Code): Promise<Outcome> {
    if (!this.child) await this.start();
    this.stderr = '';
    this.child!.send({ ...trial, code: this.systems.has(trial.system.name) ? undefined : code });
    this.systems.add(trial.system.name);
    const outcome = await this.reply();
    if (outcome) return outcome;
    const verdict = this.stderr.includes('out of processor time') ? 'hang' : 'crash';
    return { verdict, message: this.stderr.trim().slice(0, 500), cpuMs: 0, reached: [] };
  }

  stop(): void {
    this.child?.kill('SIGKILL');
  }

  private async start(): Promise<void> {
    this.systems.clear();
    this.child = fork(new URL('worker.ts', import.meta.url), {
      execArgv: [...process.execArgv, `--max-old-space-size=${HEAP_MB}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.child.stderr!.on('data', (text) => (this.stderr += text));
    if (!(await this.reply())) throw new Error(`A worker did not start.\n${this.stderr}`);
  }

  /** Undefined if the worker has ended. */
  private reply(): Promise<Outcome | undefined> {
    const child = this.child!;
    return new Promise((resolve) => {
      const onClose = (): void => resolve((this.child = undefined));
      child.once('close', onClose).once('message', (outcome: Outcome) => {
        child.off('close', onClose);
        resolve(outcome);
      });
    });
  }
}
