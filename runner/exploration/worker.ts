// Serves a queue of walks.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadProfile, type Profile } from '../../hardware-profiles/profile.js';
import { InputError, messageOf } from '../../rig/core/input-error.js';
import { VERSION } from '../../rig/core/files/package-files.js';
import { filesRead } from '../../rig/core/files/text-file.js';
import { Processes } from './worker-pools.js';
import type { Outcome } from './job.js';
import { digestOfInputs, loadBullMq, openQueue, QUEUE_NAME, type Parcel } from './queue.js';

/** A dead worker's jobs go back to the queue within twice this. */
const LOCK_MS = 5000;
const GIVE_IT = 'Start each worker with --profile and the same files.';

export interface WorkerOptions {
  url: string;
  jobs: number;
  /** A profile that names other files. Others come with their jobs. */
  profile?: string;
  onOutcome(outcome: Outcome): void;
  onTrouble(message: string): void;
}

/** The profiles that a worker knows, by their digests. */
class Profiles {
  private readonly folder = mkdtempSync(join(tmpdir(), 'safeside-worker-'));
  private readonly files = new Map<string, string>();
  private loading: Promise<unknown> = Promise.resolve();

  async add(file: string, adjust?: Parameters<typeof loadProfile>[1]): Promise<void> {
    filesRead.clear();
    const profile: Profile = await loadProfile(file, adjust);
    if (profile.time !== 'virtual')
      throw new InputError('a worker explores only devices that are emulated in its own process.', { file });
    this.files.set(digestOfInputs(), profile.file);
  }

  /** One at a time, since the digest is of all that has been read. */
  fileOf(parcel: Parcel): Promise<string> {
    const file = this.loading.then(() => this.unpack(parcel));
    this.loading = file.catch(() => {});
    return file;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async unpack({ version, profile, digest }: Parcel): Promise<string> {
    if (version !== VERSION) throw new Error(`it has Safeside ${VERSION}, and the job is from ${version}.`);
    if (!this.files.has(digest)) {
      const file = join(mkdtempSync(join(this.folder, 'bench-')), 'safeside.yaml');
      writeFileSync(file, profile);
      await this.add(file, ({ extensions }) => {
        // No code is run on the queue's word.
        if (extensions.length > 0) throw new Error('the profile has extensions.');
      }).catch((error) => Promise.reject(new Error(`${messageOf(error)} ${GIVE_IT}`)));
    }
    return this.files.get(digest) ?? Promise.reject(new Error(`it has other files than the job. ${GIVE_IT}`));
  }
}

/** Does a queue's jobs until the function that it gives is called, which first finishes those in hand. */
export async function serveQueue(options: WorkerOptions): Promise<() => Promise<void>> {
  const { url, jobs, profile } = options;
  await (await openQueue(url)).close();
  const [profiles, processes] = [new Profiles(), new Processes()];
  process.on('exit', () => profiles.remove());
  if (profile !== undefined) await profiles.add(profile);

  const worker = new (loadBullMq().Worker)<Parcel, Outcome | undefined>(
    QUEUE_NAME,
    async ({ data }) => processes.perform({ profile: await profiles.fileOf(data), job: data.job }),
    {
      connection: { url },
      concurrency: jobs,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS,
      // A job is not to blame for the workers that were killed under it.
      maxStalledCount: 1000,
    },
  );
  worker.on('completed', (_, outcome) => outcome && options.onOutcome(outcome));
  worker.on('failed', (_, error) => options.onTrouble(`A job failed: ${error.message}`));
  worker.on('error', (error) => options.onTrouble(`Redis: ${messageOf(error)}`));
  await worker.waitUntilReady();
  return async () => {
    // Any that take longer go back to the queue, as those of a killed worker do.
    await Promise.race([worker.close(), new Promise((resolve) => setTimeout(resolve, LOCK_MS))]);
    process.on('exit', () => processes.close());
  };
}
