// Judges a journal's checks again from its samples, and finds where it recorded otherwise.
import { isDeepStrictEqual } from 'node:util';
import {
  conditionsOf,
  isStated,
  type Check,
  type Outcome,
  type RepeatedCheck,
  type ThresholdTrial,
} from '../../rig/core/checks/check.js';
import { judgeOf } from '../../rig/core/checks/judge.js';
import { RULES, SampleReader, type Entry, type JournalEvent } from '../../rig/core/journal/journal.js';
import { Observations } from '../../rig/core/scenario/observations.js';
import type { Value, Values } from '../../rig/core/signals/signal.js';
import { InvariantWatch, type InvariantProblem } from '../../rig/core/invariants/watch.js';
import { judgeOfRules1 } from './rules-1.js';

const MOST_FLAWS = 100;

/** As the journal would have it. Wording is left out, since a later release may improve that. */
function substance({ verdict, measurements }: Outcome): unknown {
  return JSON.parse(JSON.stringify([verdict, measurements.map(({ value, limits }) => [value, limits])]));
}

/** One scenario's checks, judged by one set of rules. */
export class Judging {
  /** The checks that the samples have shown to fail, before their outcome. */
  readonly overdue = new Set<number>();
  private readonly samples = new SampleReader();
  private readonly observations: Observations;
  private readonly open = new Map<number, { check: Check; end: () => void }>();
  private readonly outcomes = new Map<number, Outcome>();
  private nowMs = 0;

  constructor(rules: number) {
    const record = (entry: Entry): void => {
      if (entry.type === 'outcome') this.outcomes.set(entry.id, entry.outcome);
      if (entry.type === 'overdue') this.overdue.add(entry.id);
    };
    const timers = { now: () => this.nowMs, at: () => ({ cancel: () => {} }) };
    this.observations = new Observations(timers, { record }, rules < RULES ? judgeOfRules1 : judgeOf);
  }

  add(event: JournalEvent): void {
    this.nowMs = event.t;
    if (event.type === 'look') {
      const { values, fromMs, toMs } = this.samples.read(event);
      this.observations.add(event.source, values, fromMs, toMs);
    } else if (event.type === 'message') {
      const { stream, number, fields, fromMs, toMs = event.t } = event;
      this.observations.addMessage({ stream, number, fields }, fromMs, toMs);
    } else if (event.type === 'check') {
      const { end } = this.observations.beginCheck(event.check, event.role, () => {}, { id: event.id });
      this.open.set(event.id, { check: event.check, end });
    }
  }

  /** For a journal of rules 1, which does not show that a `never` was blind at its end. */
  noteBlindEnd(id: number): void {
    const check = this.open.get(id)?.check;
    if (check?.kind === 'never') this.observations.noteUnseen(conditionsOf(check));
  }

  /** Undefined for a check that was not under way. */
  end(id: number): { check: Check; outcome: Outcome } | undefined {
    const begun = this.open.get(id);
    begun?.end();
    const outcome = this.outcomes.get(id)!;
    for (const kept of [this.open, this.outcomes]) kept.delete(id);
    return begun && { check: begun.check, outcome };
  }
}

/** Each scenario is judged by the rules that it was run under. */
export class Rejudge {
  readonly flaws: { line: number; message: string }[] = [];
  /** The checks judged from samples, and those judged from what a step stated. */
  readonly counts = { observed: 0, stated: 0 };
  private line = 0;
  private rules = 1;
  private judging = new Judging(RULES);
  private readonly trials = new Set<number>();
  private tries: RepeatedCheck['tries'] = [];
  /** For thresholds: how each trial was judged again, and what the outputs were then. */
  private readonly judged = new Map<string, { verdict: Outcome['verdict']; outputs: Values }>();
  private outputs: Values = {};
  private nextId = 0;
  private breachLine: number | undefined;
  private readonly invariants = new InvariantWatch();
  private readonly due: InvariantProblem[] = [];

  add(event: JournalEvent): void {
    this.line++;
    if (this.breachLine !== undefined && !(event.type === 'problem' && event.verdict === 'fail'))
      this.flaw('a safety monitor tripped here, and no fail is recorded for it.', this.breachLine);
    this.breachLine = event.type === 'breach' ? this.line : undefined;

    const { overdue } = this.judging;
    if (event.type === 'overdue') {
      if (!overdue.delete(event.id) || event.outcome.verdict !== 'fail')
        this.flaw('this is not what the samples before it show.');
    } else if (overdue.size > 0 && ['outcome', 'teardown', 'scenario-end'].includes(event.type)) {
      this.flaw('the samples before this show a check to have failed, and no fail is recorded for it.');
      overdue.clear();
    }

    this.watchInvariants(event);

    if (event.type === 'run' || event.type === 'part') {
      this.rules = event.rules ?? 1;
    } else if (event.type === 'scenario') {
      this.judging = new Judging(this.rules);
      this.trials.clear();
      this.judged.clear();
      [this.tries, this.nextId] = [[], 0];
    } else if (event.type === 'check') {
      this.begin(event);
    } else if (event.type === 'stimulus') {
      this.outputs = { ...this.outputs, ...event.values };
    }
    this.judging.add(event);
    if (event.type === 'outcome') this.compare(event.id, event.outcome);
  }

  /** The run records each of their problems straight after the event that proves it. */
  private watchInvariants(event: JournalEvent): void {
    const recorded = event.type === 'problem' ? event : undefined;
    const [due] = this.due;
    if (due && due.verdict === recorded?.verdict && due.invariant?.name === recorded.invariant?.name)
      this.due.shift();
    else if (due)
      this.flaw(
        `judged again, the samples give a problem that is not on record. ${this.due.splice(0)[0]!.message}`,
      );
    else if (recorded?.invariant)
      this.flaw('the samples before this do not show that invariant to be broken.');
    this.due.push(...this.invariants.add(event));
  }

  private begin({ id, check, role }: JournalEvent & { type: 'check' }): void {
    if (id !== this.nextId) this.flaw(`this is check ${id} of its scenario, but ${this.nextId} was due.`);
    this.nextId = id + 1;
    if (role === 'trial' && check.kind === 'becomes') this.trials.add(id);
    if (check.kind === 'threshold' && !check.thresholds.flat().every((trial) => this.isOnRecord(trial)))
      this.flaw('these trials are not those that the samples and stimuli before them show.');
    if (check.kind !== 'repeated') return;
    if (JSON.stringify(this.tries.slice(-check.tries.length)) !== JSON.stringify(check.tries))
      this.flaw('these tries are not those recorded before them.');
  }

  private isOnRecord({ check, verdict, level, stimulus = {} }: ThresholdTrial): boolean {
    const again = this.judged.get(JSON.stringify(check));
    const isAtLevel = ([name, value]: [string, Value]): boolean =>
      again!.outputs[name] === value &&
      (typeof value !== 'number' || (level[0] <= value && value <= level[1]));
    return again?.verdict === verdict && Object.entries(stimulus).every(isAtLevel);
  }

  private compare(id: number, recorded: Outcome): void {
    const { check, outcome: again } = this.judging.end(id) ?? {};
    if (!check || !again) return this.flaw('this is the outcome of no check that was under way.');
    if (this.trials.delete(id))
      this.tries.push({ verdict: again.verdict, value: again.measurements[0]?.value });
    if (check.kind === 'is' || check.kind === 'stays')
      this.judged.set(JSON.stringify(check), { verdict: again.verdict, outputs: this.outputs });
    this.counts[isStated(check) ? 'stated' : 'observed']++;
    if (isDeepStrictEqual(substance(again), substance(recorded))) return;
    const said = again.verdict === recorded.verdict ? 'other figures' : again.verdict;
    this.flaw(
      `the check is recorded as ${recorded.verdict}, but judged again it gives ${said}. ${again.message}`.trim(),
    );
  }

  private flaw(message: string, line = this.line): void {
    if (this.flaws.length < MOST_FLAWS) this.flaws.push({ line, message });
  }
}
