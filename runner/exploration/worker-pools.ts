// Child processes, each of which is started when there is work for it.
import { fork, type ChildProcess } from 'node:child_process';
import type { Profile } from '../../hardware-profiles/profile.js';
import { packageFile } from '../../rig/core/files/package-files.js';
import type { WorkerPool, Job, Outcome } from './job.js';

const MOST_DEATHS = 3;

export interface Order {
  profile: string;
  job: Job;
}

export type Answer = { outcome: Outcome } | { error: string };

export class Processes {
  private readonly all = new Set<ChildProcess>();
  private readonly idle = new Set<ChildProcess>();
  private isClosed = false;

  /** Undefined once they are closed. A job whose process dies is done again. */
  async perform(order: Order): Promise<Outcome | undefined> {
    for (let deaths = 0; deaths < MOST_DEATHS && !this.isClosed; deaths++) {
      const answer = await this.ask(order);
      if (answer && 'error' in answer) throw new Error(answer.error);
      if (answer) return answer.outcome;
    }
    if (this.isClosed) return undefined;
    const { seed, device } = order.job;
    throw new Error(`The process for the seed ${seed} of ${device} died ${MOST_DEATHS} times.`);
  }

  close(): void {
    this.isClosed = true;
    // They drive only emulations of their own.
    for (const child of this.all) child.kill('SIGKILL');
  }

  private start(): ChildProcess {
    const child = fork(packageFile('dist/runner/exploration/pool-process.js'), {
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      execArgv: [],
    });
    this.all.add(child);
    child.on('error', () => child.emit('exit'));
    child.on('exit', () => [this.all, this.idle].forEach((children) => children.delete(child)));
    return child;
  }

  private ask(order: Order): Promise<Answer | undefined> {
    const [child = this.start()] = this.idle;
    this.idle.delete(child);
    return new Promise((resolve) => {
      const onExit = (): void => resolve(undefined);
      child.once('exit', onExit).once('message', (answer: Answer) => {
        this.idle.add(child.off('exit', onExit));
        resolve(answer);
      });
      child.send(order);
    });
  }
}

/** For virtual time, where each process has a bench of its own. */
export function processPool({ file }: Profile, size: number): WorkerPool {
  const processes = new Processes();
  return {
    size,
    perform: (job) => processes.perform({ profile: file, job }),
    withdraw: () => Promise.resolve(),
    close: () => Promise.resolve(processes.close()),
  };
}

/** For real time, where there is one bench. A signal ends the walk on it as it would end any run. */
export function benchPool(profile: Profile): WorkerPool {
  let isClosed = false;
  let working: Promise<unknown> = Promise.resolve();
  return {
    size: 1,
    async perform(job) {
      const { performJob } = await import('./job.js');
      if (isClosed) return undefined;
      return (working = performJob(profile, job, () => isClosed));
    },
    withdraw: () => Promise.resolve(),
    async close() {
      isClosed = true;
      await working.catch(() => {});
    },
  };
}
