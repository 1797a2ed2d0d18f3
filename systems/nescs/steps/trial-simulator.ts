// Runs the field trial in a scenario, and compares it with the relay system half an hour at a time.
import { formatDuration, InputError, type Rig, type Simulation } from 'safeside';
import { Traffic } from '../trial/traffic.js';
import { GOOD_BRAKES, MARGIN_MS, TRIAL_LINE, type Trial } from '../trial/trial.js';

const WARM_UP_MS = 4000;
const STRETCH_MS = 30 * 60_000;

interface Findings {
  trial: Trial;
  /** All before this has been compared. */
  comparedMs: number;
  edges: Map<string, number>;
  uses: Map<string, number>;
  /** The first stretch that did not agree. */
  trouble?: { verdict: string; message: string };
}

export class TrialSimulator {
  private begun: Findings | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  get findings(): Findings {
    if (!this.begun) throw new InputError('this step needs "the field trial" before it.');
    return this.begun;
  }

  async begin(makeTrial: () => Promise<Trial> | Trial): Promise<void> {
    const { rig } = this;
    await rig.line.open(TRIAL_LINE, false);
    const trial = await makeTrial();
    await rig.wait(WARM_UP_MS + MARGIN_MS);
    this.begun = {
      trial,
      comparedMs: rig.line.act((railway) => railway.now()),
      edges: new Map(),
      uses: new Map(),
    };
  }

  /** So many each way. */
  async runTrains(count: number, durationMs: number): Promise<void> {
    const { rig, findings } = this;
    const stocks = [rig.line.stock(GOOD_BRAKES), rig.line.stock('commuter'), rig.line.stock('commuter')];
    const traffic = rig.line.act(
      (railway) =>
        new Traffic(
          railway,
          count,
          durationMs,
          () => rig.random(),
          (number) => stocks[number % 3]!,
        ),
    );
    // Trains that are all due at once still pass at ten to the half hour.
    for (
      let left = Math.ceil(durationMs / STRETCH_MS + count / 10);
      left > 0 && !findings.trouble && !rig.isDryRun;
      left--
    ) {
      const isDone = await rig.line.until(() => traffic.done === 2 * count, STRETCH_MS);
      if (isDone) await rig.wait(2 * MARGIN_MS);
      this.compareStretch();
      if (isDone) return;
    }
    if (!findings.trouble) rig.doubt(`Only ${traffic.done} of the ${2 * count} trains ran through.`);
  }

  private compareStretch(): void {
    const { findings } = this;
    const toMs = this.rig.line.act((railway) => railway.now()) - MARGIN_MS;
    const compared = findings.trial.compare(findings.comparedMs, toMs);
    const { verdict, message, signals, rules } = compared.result;
    this.simulation.record({
      type: 'comparison',
      title: `the trial, for ${formatDuration(toMs - findings.comparedMs)}`,
      ...compared,
    });
    findings.comparedMs = toMs;
    for (const { name, edges } of signals) findings.edges.set(name, (findings.edges.get(name) ?? 0) + edges);
    for (const { name, uses } of rules) findings.uses.set(name, (findings.uses.get(name) ?? 0) + uses);
    // A stretch with no train shows nothing either way.
    if (verdict === 'differ' || verdict === 'inconclusive') findings.trouble ??= { verdict, message };
  }
}
