// Puts jobs on the queue, and collects each one's outcome once, however often it was done.
import { createHash, randomUUID } from 'node:crypto';
import { InputError, messageOf } from '../../rig/core/input-error.js';
import { loadOptional } from '../../rig/core/files/optional-package.js';
import { isToolData, packageFile, VERSION } from '../../rig/core/files/package-files.js';
import { pathIn } from '../../rig/core/files/path-in.js';
import { filesRead, readTextFile } from '../../rig/core/files/text-file.js';
import type { Job, Outcome, WorkerPool } from './job.js';
import type * as BullMq from 'bullmq';

export const QUEUE_NAME = 'safeside-explore';
/** Enough for this many cores to be busy at once. */
const JOBS_AHEAD = 256;
const POLL_MS = 200;
const CONNECT_MS = 5000;
const KEPT_S = 24 * 3600;

/** A job, with all that another machine needs for it. */
export interface Parcel {
  job: Job;
  version: string;
  profile: string;
  /** Of the profile and the files that it names. */
  digest: string;
}

export function loadBullMq(): typeof BullMq {
  const bullMq = loadOptional((require) => {
    require.resolve('ioredis');
    return require('bullmq') as typeof BullMq;
  });
  if (bullMq) return bullMq;
  throw new InputError('a queue needs two more packages. Run "npm install bullmq ioredis".');
}

/** Of the user's files that this process has read. */
export function digestOfInputs(): string {
  const sha256 = (bytes: Buffer | string): string => createHash('sha256').update(bytes).digest('hex');
  const isShipped = (path: string): boolean =>
    isToolData(path) ||
    ['lines', 'features'].some((folder) => pathIn(packageFile(folder), path) !== undefined);
  const own = [...filesRead.keys()].filter((path) => !isShipped(path));
  return sha256(
    own
      .map((path) => sha256(filesRead.get(path)!.toString('latin1').replaceAll('\r', '')))
      .sort()
      .join(),
  );
}

/** An address as it may be shown, without its password. */
export function shownAddress(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^rediss?:$/.test(parsed.protocol) || parsed.hostname === '')
    throw new InputError('--queue takes an address such as redis://127.0.0.1:6379.');
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

export async function openQueue(url: string): Promise<BullMq.Queue<Parcel, Outcome>> {
  const address = shownAddress(url);
  const queue = new (loadBullMq().Queue)<Parcel, Outcome>(QUEUE_NAME, { connection: { url } });
  let cause = 'it does not answer';
  queue.on('error', (error) => (cause = messageOf(error) || cause));
  const isReady = await new Promise<boolean>((resolve) => {
    setTimeout(resolve, CONNECT_MS, false).unref();
    queue.waitUntilReady().then(
      () => resolve(true),
      (error) => ((cause = messageOf(error)), resolve(false)),
    );
  });
  if (!isReady)
    throw new InputError(`Redis cannot be reached: ${cause.replace(/\.$/, '')}.`, { file: address });
  return queue;
}

export class QueuePool implements WorkerPool {
  readonly size = JOBS_AHEAD;
  private readonly pending = new Map<
    string,
    { parcel: Parcel; resolve: (outcome?: Outcome) => void; reject: (error: Error) => void }
  >();
  private readonly cover: Omit<Parcel, 'job'>;
  private readonly timer = setInterval(() => void this.poll(), POLL_MS);
  private isPolling = false;

  constructor(
    private readonly queue: BullMq.Queue<Parcel, Outcome>,
    profileFile: string,
  ) {
    this.cover = { version: VERSION, profile: readTextFile(profileFile), digest: digestOfInputs() };
  }

  perform(job: Job): Promise<Outcome | undefined> {
    return new Promise((resolve, reject) => {
      const [id, parcel] = [randomUUID(), { ...this.cover, job }];
      this.pending.set(id, { parcel, resolve, reject });
      void this.post(id, parcel);
    });
  }

  async withdraw(): Promise<void> {
    // A job that a worker holds cannot be removed, and is waited for. One that is done is collected.
    const waiting = await this.idsOf('waiting').catch(() => []);
    for (const id of waiting)
      if (this.pending.has(id) && (await this.queue.remove(id).catch(() => 0))) this.settle(id)?.resolve();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    const ids = [...this.pending.keys()];
    for (const id of ids) this.settle(id)!.resolve();
    const tidied = Promise.allSettled(ids.map((id) => this.queue.remove(id))).then(() => this.queue.close());
    await Promise.race([tidied, new Promise((resolve) => setTimeout(resolve, CONNECT_MS).unref())]);
  }

  async holdUp(): Promise<string | undefined> {
    const patience = new Promise<undefined>((resolve) => setTimeout(resolve, 500));
    const workers = await Promise.race([this.queue.getWorkersCount().catch(() => undefined), patience]);
    if (workers === undefined) return 'waiting for Redis';
    return workers === 0 ? 'waiting for a "safeside worker"' : undefined;
  }

  /** BullMQ ignores a job whose id it has. One that does not get there is posted again by `poll`. */
  private async post(jobId: string, parcel: Parcel): Promise<void> {
    const kept = { age: KEPT_S };
    await this.queue
      .add('walk', parcel, { jobId, removeOnComplete: kept, removeOnFail: kept })
      .catch(() => {});
  }

  private idsOf(...states: BullMq.JobType[]): Promise<string[]> {
    return this.queue.getRanges(states, 0, -1);
  }

  private settle(id: string): ReturnType<QueuePool['pending']['get']> {
    const entry = this.pending.get(id);
    this.pending.delete(id);
    return entry;
  }

  /** Events can be missed while a connection is down, so the queue itself is asked. */
  private async poll(): Promise<void> {
    if (this.isPolling) return;
    this.isPolling = true;
    try {
      const ended = new Set(await this.idsOf('completed', 'failed'));
      const open = new Set(await this.idsOf('waiting', 'active'));
      const ids = [...this.pending.keys()].filter((id) => ended.has(id) || !open.has(id));
      await Promise.all(ids.map((id) => this.collect(id)));
    } catch {
      // The connection comes back by itself.
    } finally {
      this.isPolling = false;
    }
  }

  private async collect(id: string): Promise<void> {
    const job = await this.queue.getJob(id);
    const parcel = this.pending.get(id)?.parcel;
    // Redis has been restarted without its data.
    if (!job && parcel) await this.post(id, parcel);
    if (!job?.finishedOn) return;
    if (job.returnvalue) this.settle(id)?.resolve(job.returnvalue);
    else this.settle(id)?.reject(new Error(`A worker refused or failed a job: ${job.failedReason}`));
    await this.queue.remove(id);
  }
}
