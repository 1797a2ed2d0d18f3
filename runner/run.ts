// One run on one bench: its clock, its journal, and one scenario after another.
import { basename, join, resolve } from 'node:path';
import { assembleBench } from '../hardware-profiles/assemble.js';
import type { Profile } from '../hardware-profiles/profile.js';
import type { Bench } from '../rig/core/bench.js';
import { every, type Clock, type Timer } from '../rig/core/time/clock.js';
import { identify } from '../rig/core/scenario/identify.js';
import { Lateness } from '../rig/core/time/lateness.js';
import { messageOf } from '../rig/core/input-error.js';
import type { Entry, Journal, JournalEvent, RunEvent } from '../rig/core/journal/journal.js';
import { JOURNAL_FILE, JournalWriter } from '../rig/core/journal/journal-file.js';
import { ManualOutputs, type Operator } from '../rig/core/scenario/manual-outputs.js';
import { randomOf } from '../rig/core/random.js';
import { RealClock } from '../rig/core/time/real-clock.js';
import type { ScenarioResult } from '../rig/core/journal/attempt.js';
import { Results } from '../rig/core/journal/results.js';
import { HANDOVER_MS } from '../rig/core/scenario/safe-state.js';
import { Scenario, type ScenarioResources } from '../rig/core/scenario/scenario.js';
import { VirtualClock } from '../rig/core/time/virtual-clock.js';
import { InvariantWatch } from '../rig/core/invariants/watch.js';
import type { Guardian } from './guardian/guardian.js';

const FLUSH_MS = 200;
const LATENESS_MS = 1000;

export interface Ending {
  verdict: 'error' | 'not-run';
  message: string;
}

export interface RunOptions {
  /** It has locked the bench, and is released when the run ends. */
  guardian: Guardian;
  /** Without one, the journal is judged but not kept. */
  folder?: string;
  /** The folder that `safeside report` would be given. Manual mode has none. */
  reportFolder?: string;
  operator?: Operator;
  /** The devices that its scenarios use. */
  used: readonly string[];
  /** No other device is written to, or needed. */
  isAlone?: boolean;
}

export class Run implements Journal {
  readonly results: Results;
  /** Settles once the bench is safe and closed, however the run came to its end. */
  readonly ended: Promise<Results>;
  scenario: Scenario | undefined;
  onScenarioBegin: (result: ScenarioResult) => void = () => {};
  onScenarioEnd: (result: ScenarioResult) => void = () => {};
  onEvent: (event: JournalEvent) => void = () => {};
  isEnding = false;
  readonly listeners = new Set<(event: JournalEvent) => void>();
  private readonly clock: Clock;
  private readonly manual: ManualOutputs;
  private readonly lateness = new Lateness();
  private readonly invariants = new InvariantWatch();
  private readonly writer: JournalWriter | undefined;
  private bench: Promise<Bench> | undefined;
  private finishing: Promise<void> | undefined;
  private isTimed = false;
  /** Set while the guardian would step in. */
  private guarding: { tell(): void; timer: Timer } | undefined;
  private markEnded!: (results: Results) => void;

  constructor(
    private readonly profile: Profile,
    event: RunEvent,
    private readonly options: RunOptions,
  ) {
    const { folder, operator, guardian } = options;
    guardian.onLost = () =>
      void this.end({ verdict: 'error', message: 'The guardian was ended before the run was.' });
    this.results = new Results(event);
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
    // The failure may come in the middle of any other event, so it is dealt with afterwards.
    const onFailure = (message: string): void =>
      queueMicrotask(() => void this.end({ verdict: 'error', message }));
    this.writer = folder === undefined ? undefined : new JournalWriter(join(folder, JOURNAL_FILE), onFailure);
    this.writer?.append({ t: 0, ...event });
    const onStall = (durationMs: number): void => {
      if (this.isTimed) this.record({ type: 'stall', durationMs });
    };
    const onAction = (lateMs: number): void => {
      if (this.isTimed) this.lateness.add(lateMs);
    };
    this.clock = profile.time === 'virtual' ? new VirtualClock() : new RealClock({ onStall, onAction });
    this.manual = new ManualOutputs(operator, this.clock, this);
    if (profile.time === 'real') every(this.clock, FLUSH_MS, () => this.writer?.flush());
    if (profile.time === 'real') every(this.clock, LATENESS_MS, () => this.recordLateness());
  }

  get isGuarded(): boolean {
    return this.guarding !== undefined && this.options.guardian.isRunning;
  }

  record(entry: Entry, timeMs = this.clock.now()): void {
    const event: JournalEvent = { t: timeMs, ...entry };
    this.results.add(event);
    this.writer?.append(event);
    if (entry.type === 'intent') this.guarding?.tell();
    this.onEvent(event);
    for (const listener of this.listeners) listener(event);
    for (const problem of this.invariants.add(event)) this.record(problem);
  }

  /** Writes out all that has happened, and gives the time up to which that goes. */
  flush(): number {
    this.writer?.flush();
    return this.clock instanceof VirtualClock ? this.clock.shownMs : this.clock.now();
  }

  /** Slows virtual time to this multiple of real time, where 0 is flat out. False in real time. */
  setPace(pace: number): boolean {
    if (this.clock instanceof VirtualClock) this.clock.setPace(pace);
    return this.clock instanceof VirtualClock;
  }

  /** Makes the bench safe and starts to observe it. Undefined when the run is ending. */
  async beginScenario(index: number, resources: ScenarioResources): Promise<Scenario | undefined> {
    const bench = this.isEnding
      ? undefined
      : await (this.bench ??= this.setUp()).catch(
          (error) => void this.end({ verdict: 'error', message: messageOf(error) }),
        );
    if (!bench || this.isEnding) return undefined;
    this.record({ type: 'scenario', scenario: index });
    this.onScenarioBegin(this.results.latest!);
    // A scenario draws the same numbers whichever others run with it.
    const { file, line, devices } = this.results.latest!.plan;
    const random = randomOf(this.results.run.seed, basename(file), line, ...devices);
    const scenario = (this.scenario = new Scenario(bench, resources, {
      settleMs: this.profile.settleMs,
      random,
      manual: this.manual,
    }));
    this.finishing = undefined;
    this.guard(bench, scenario);
    await scenario.start();
    this.isTimed = true;
    return scenario;
  }

  /** Stops the steps, and sets every output safe. */
  finishScenario(): Promise<void> {
    return (this.finishing ??= this.tearDown());
  }

  /** Safe to call at any moment. Each reason given is journalled. */
  end(ending?: Ending): Promise<Results> {
    if (ending && this.scenario) this.scenario.halt(ending.message, ending.verdict);
    if (ending) this.record({ type: 'problem', ...ending, ofRun: true });
    if (ending) this.manual.dismiss();
    // A paced run would take its time over going safe.
    this.setPace(0);
    if (!this.isEnding) {
      this.isEnding = true;
      void this.close().then(() => this.markEnded(this.results));
    }
    return this.ended;
  }

  /** For a process that is already exiting, and can no longer reach the bench. */
  abandon(message: string): void {
    const unsafe =
      this.scenario &&
      !this.isGuarded &&
      `The process ended in the middle of a scenario, before the outputs were set safe.`;
    if (unsafe)
      this.record({ type: 'problem', verdict: 'error', message: unsafe, unsafe: true, ofRun: true });
    else this.record({ type: 'problem', verdict: 'error', message, ofRun: true });
    this.writer?.close();
  }

  /** From now until the scenario's safe state, the guardian steps in if this process dies or falls silent. */
  private guard({ lasting }: Bench, scenario: Scenario): void {
    const { guardian, folder, reportFolder } = this.options;
    const guarded = lasting.filter(({ outputs }) => outputs.length > 0);
    if (guarded.length === 0) return;
    const tell = (): void =>
      guardian.tell({
        nowMs: this.clock.now(),
        links: Object.fromEntries(
          guarded.map(({ channel, driver }) => [channel.name, driver.handOver?.() ?? {}]),
        ),
        driven: scenario.drivenOutputs,
        only: this.options.isAlone ? this.options.used : undefined,
        journal: folder && resolve(folder, JOURNAL_FILE),
        folder: reportFolder && resolve(reportFolder),
      });
    this.guarding = { tell, timer: every(this.clock, HANDOVER_MS, tell) };
    tell();
  }

  /** Nothing is driven until each device that can say what it is has said the right thing. */
  private async setUp(): Promise<Bench> {
    const { used, isAlone } = this.options;
    const identified = [...this.profile.devices.values()].filter(
      ({ name, identifiedBy }) => identifiedBy && (!isAlone || used.includes(name)),
    );
    const names = [...used, ...identified.map(({ name }) => name)];
    const bench = await assembleBench(this.profile, this.clock, this, names, isAlone);
    for (const message of await identify(bench, identified)) void this.end({ verdict: 'error', message });
    return bench;
  }

  private recordLateness(): void {
    if (this.lateness.count > 0) this.record({ type: 'lateness', counts: this.lateness.take() });
  }

  private async tearDown(): Promise<void> {
    if (!this.scenario) return;
    try {
      await this.scenario.finish();
    } catch (error) {
      this.record({
        type: 'problem',
        verdict: 'error',
        unsafe: true,
        message: `The outputs could not be set safe: ${messageOf(error)}.`,
      });
    }
    this.isTimed = false;
    this.recordLateness();
    this.scenario = undefined;
    this.record({ type: 'scenario-end' });
    this.guarding?.timer.cancel();
    if (this.guarding) this.options.guardian.tell();
    this.guarding = undefined;
    this.onScenarioEnd(this.results.latest!);
  }

  private async close(): Promise<void> {
    await this.finishScenario();
    await this.bench?.then((bench) => bench.close()).catch(() => {});
    await this.options.guardian.release();
    this.clock.stop();
    this.record({ type: 'run-end' });
    this.writer?.close();
  }
}
