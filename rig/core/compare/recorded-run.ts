// A run's journal as one side of a comparison. It is read as a stream.
import { readJournal } from '../journal/journal-file.js';
import { isDerived, SampleReader } from '../journal/journal.js';
import { findingOfScenario, type ScenarioResult } from '../journal/attempt.js';
import { Results } from '../journal/results.js';
import { listed } from '../phrases.js';
import { shifted } from './align.js';
import { Sampler } from './sampler.js';
import type { Side } from './trace.js';

/** For a signal that no check names. The journal has the link's own limit only in checks. */
const MAX_GAP_MS = 600;

export class RecordedRun {
  readonly results: Results;
  private readonly maxGapsMs = new Map<string, number>();

  constructor(
    readonly name: string,
    private readonly journal: string,
    private readonly maxGapMs?: number,
  ) {
    let results: Results | undefined;
    for (const event of readJournal(journal)) {
      if (event.type === 'run') results = new Results(event);
      results!.add(event);
      if (event.type === 'check' && 'condition' in event.check)
        this.maxGapsMs.set(event.check.condition.signal, event.check.condition.maxGapMs);
    }
    this.results = results!;
  }

  /** What keeps the run from being a whole record, and what else a reader must know of it. */
  remarks(label: string): { doubts: string[]; notes: string[] } {
    const { problems, scenarios, run } = this.results;
    const named = (start: string, names: string[]): string[] =>
      names.length > 0 ? [`${start}: ${listed(names)}.`] : [];
    const having = (...verdicts: string[]): string[] =>
      scenarios
        .filter((one) => verdicts.includes(findingOfScenario(one).verdict))
        .map(({ plan }) => `"${plan.name}"`);
    return {
      doubts: [
        ...problems.map(({ message }) => `${label}: ${message}`),
        ...named(
          `${label} has scenarios that were inconclusive, in error or not run`,
          having('error', 'inconclusive', 'not-run'),
        ),
      ],
      notes: [
        ...named(`${label} has scenarios that failed`, having('fail')),
        ...named(
          `${label} has emulated devices`,
          run.devices.filter(({ emulated }) => emulated).map(({ name }) => name),
        ),
      ],
    };
  }

  /** The whole run, on its own clock. */
  whole(): Side {
    const sampler = this.sampler();
    this.sample(() => sampler);
    return this.sideOf(sampler);
  }

  /** The last attempt at each scenario that took a step, with time counted from that step. */
  scenarios(): Map<ScenarioResult, Side> {
    const samplers = new Map<number, Sampler>();
    this.sample((index) => samplers.set(index, this.sampler()).get(index)!);
    return new Map(
      this.results.scenarios.flatMap((scenario, index) => {
        const startMs = scenario.attempts.at(-1)?.steps[0]?.startMs;
        if (startMs === undefined) return [];
        const side = shifted(this.sideOf(samplers.get(index)!), {
          offsetMs: -startMs,
          driftPpm: 0,
          originMs: 0,
        });
        // Setting up takes a different time on each bench, and is no part of the scenario.
        for (const trace of Object.values(side.traces))
          trace.fromMs = Math.min(trace.toMs, Math.max(0, trace.fromMs));
        return [[scenario, side] as const];
      }),
    );
  }

  private sampler(): Sampler {
    return new Sampler((signal) => this.maxGapMs ?? this.maxGapsMs.get(signal) ?? MAX_GAP_MS);
  }

  private sideOf(sampler: Sampler): Side {
    return { name: this.name, traces: sampler.traces(new Map(Object.entries(this.results.run.units))) };
  }

  private sample(samplerOf: (scenario: number) => Sampler): void {
    let attempt: { sampler: Sampler; samples: SampleReader } | undefined;
    for (const event of readJournal(this.journal)) {
      if (event.type === 'scenario')
        attempt = { sampler: samplerOf(event.scenario), samples: new SampleReader() };
      if (event.type !== 'look' || isDerived(event) || !attempt) continue;
      const sample = attempt.samples.read(event);
      for (const name in sample.values) attempt.sampler.add(name, sample.values[name]!, sample);
    }
  }
}
