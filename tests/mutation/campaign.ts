// Tries the sampled mutants of one system against the scenarios that reach them.
import type { Memory } from './memory.js';
import { digestOf, type Code, type Mutant } from './mutants.js';
import { scenarios } from './scenarios.js';
import type { System } from './systems.js';
import type { WorkerHandle } from './worker-handle.js';
import type { Outcome, Trial } from './worker.js';

/** A mutant hangs when it needs this much more processor time than the unmutated device. */
const HANG = { factor: 10, extraMs: 10_000 };

export type Fate = 'fail' | 'other verdict' | 'hang or crash' | 'survived' | 'not reached';

export interface Result extends Mutant {
  fate: Fate;
  /** The scenario that killed it, and what that found. */
  by?: string;
  message?: string;
}

type Scenario = (typeof scenarios)[number];

const fateOf = (verdict: string): Fate =>
  verdict === 'fail' ? 'fail' : ['hang', 'crash'].includes(verdict) ? 'hang or crash' : 'other verdict';

export class Campaign {
  private readonly scenarios: Scenario[];

  constructor(
    private readonly system: System,
    private readonly code: Code,
    private readonly memory: Memory,
    private readonly workers: WorkerHandle[],
  ) {
    this.scenarios = scenarios.filter(({ kinds }) =>
      system.references.some(({ kind }) => kinds.includes(kind)),
    );
  }

  async run(sample: Mutant[], onResult: (result: Result) => void): Promise<Result[]> {
    const version = digestOf(this.code);
    const untraced = this.scenarios.filter(({ key }) => this.memory.traces[key]?.version !== version);
    await this.share(untraced, async (scenario, worker) => {
      const { cpuMs, reached } = await this.unmutated(worker, scenario, true);
      this.memory.traces[scenario.key] = { version, cpuMs, reached };
    }).finally(() => this.memory.save());

    const results: Result[] = [];
    await this.share(sample, async (mutant, worker) => {
      const result = await this.hunt(worker, mutant);
      this.memory.save();
      results.push(result);
      onResult(result);
    });
    return results.sort((a, b) => Number(a.id) - Number(b.id));
  }

  private async hunt(worker: WorkerHandle, mutant: Mutant): Promise<Result> {
    const { traces, killers } = this.memory;
    const passed = (this.memory.passed[mutant.key] ??= []);
    const reaching = this.scenarios.filter(({ key }) => traces[key].reached.includes(mutant.id));
    for (const scenario of this.inOrder(reaching, mutant).filter(({ key }) => !passed.includes(key))) {
      const limitMs = HANG.factor * traces[scenario.key].cpuMs + HANG.extraMs;
      const { verdict, message } = await this.attempt(worker, scenario, { mutant, limitMs });
      if (verdict === 'pass') {
        passed.push(scenario.key);
        continue;
      }
      if (verdict === 'not-run') throw new Error(message);
      // The death must be the mutant's doing, and not that of something left in the worker.
      await this.unmutated(worker, scenario, false);
      killers[mutant.key] = scenario.key;
      return { ...mutant, fate: fateOf(verdict), by: scenario.place, message };
    }
    return { ...mutant, fate: reaching.length > 0 ? 'survived' : 'not reached' };
  }

  /** Cheapest first, with the time shared evenly among the features, since neighbours test alike. */
  private inOrder(reaching: Scenario[], mutant: Mutant): Scenario[] {
    const { traces, killers } = this.memory;
    const spentMs = new Map<string, number>();
    return reaching
      .toSorted((a, b) => traces[a.key].cpuMs - traces[b.key].cpuMs)
      .map((scenario) => {
        const { file } = scenario.item.plan;
        spentMs.set(file, (spentMs.get(file) ?? 0) + traces[scenario.key].cpuMs);
        return { scenario, rank: killers[mutant.key] === scenario.key ? 0 : spentMs.get(file)! };
      })
      .sort((a, b) => a.rank - b.rank)
      .map(({ scenario }) => scenario);
  }

  private async unmutated(worker: WorkerHandle, scenario: Scenario, traces: boolean): Promise<Outcome> {
    const outcome = await this.attempt(worker, scenario, { traces, limitMs: Infinity });
    if (outcome.verdict === 'pass') return outcome;
    throw new Error(`${scenario.place} does not pass the unmutated device. ${outcome.message}`);
  }

  private attempt(worker: WorkerHandle, { key }: Scenario, how: Omit<Trial, 'system' | 'scenario'>) {
    return worker.run({ system: this.system, scenario: key, ...how }, this.code);
  }

  private async share<T>(items: T[], work: (item: T, worker: WorkerHandle) => Promise<void>): Promise<void> {
    const queue = items.values();
    await Promise.all(
      this.workers.map(async (worker) => {
        for (const item of queue) await work(item, worker);
      }),
    );
  }
}
