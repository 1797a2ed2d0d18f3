// Hands out seeds, and then has one walk shrunk for each rule that was broken.
import { Tally, type Breach, type DeviceExploration } from '../../reports/exploration.js';
import { messageOf } from '../../rig/core/input-error.js';
import type { WorkerPool, Job, Outcome } from './job.js';

export interface Plan {
  devices: readonly Pick<DeviceExploration, 'name' | 'kind' | 'emulated' | 'faults'>[];
  firstSeed: number;
  /** For each device. */
  runs: number;
}

export class Explorer {
  readonly tallies: Map<string, Tally>;
  /** Why it ended before its time. */
  readonly troubles = new Set<string>();
  phase: 'walking' | 'shrinking' = 'walking';
  onBreach: (device: string, breach: Breach) => void = () => {};
  private isTimeUp = false;

  constructor(
    private readonly pool: WorkerPool,
    private readonly plan: Plan,
  ) {
    this.tallies = new Map(plan.devices.map((device) => [device.name, new Tally(device)]));
  }

  async run(): Promise<void> {
    await this.work(this.walks(), (outcome) => this.count(outcome));
    this.phase = 'shrinking';
    const jobs = [...this.tallies].flatMap(([device, { breaches }]) =>
      [...breaches.values()].map(({ seed }) => ({ device, seed, isShrinking: true })),
    );
    await this.work(jobs.values(), (outcome) => this.tallies.get(outcome.device)!.shorten(outcome));
  }

  /** Begins no further walk. */
  async endWalks(): Promise<void> {
    this.isTimeUp = true;
    if (this.phase === 'walking') await this.pool.withdraw();
  }

  async abandon(reason: string): Promise<void> {
    this.troubles.add(reason);
    await this.pool.close();
  }

  private *walks(): Generator<Job> {
    const { devices, firstSeed, runs } = this.plan;
    for (let seed = firstSeed; seed < firstSeed + runs; seed++)
      for (const { name } of devices) {
        if (this.isTimeUp) return;
        yield { device: name, seed };
      }
  }

  private async work(jobs: Iterator<Job>, onOutcome: (outcome: Outcome) => void): Promise<void> {
    const lane = async (): Promise<void> => {
      for (let next = jobs.next(); !next.done && this.troubles.size === 0; next = jobs.next()) {
        const outcome = await this.pool.perform(next.value);
        if (outcome) onOutcome(outcome);
        if (outcome?.trouble) await this.abandon(outcome.trouble);
      }
    };
    const lanes = Array.from({ length: this.pool.size }, lane);
    await Promise.all(lanes.map((one) => one.catch((error) => this.abandon(messageOf(error)))));
  }

  private count(outcome: Outcome): void {
    const { device, breach } = outcome;
    const tally = this.tallies.get(device)!;
    if (breach && !tally.breaches.has(breach.rule)) this.onBreach(device, breach);
    tally.add(outcome);
  }
}
