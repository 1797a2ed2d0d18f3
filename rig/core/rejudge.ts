import { isDeepStrictEqual } from 'node:util';
import type { Check, Outcome, RepeatedCheck } from './checks/check.js';
import { LookReader, type JournalEvent } from './journal.js';
import { Observations } from './observations.js';

const MOST_FLAWS = 100;
const NO_TIME = { now: () => 0, at: () => ({ cancel: () => {} }) };
const NO_JOURNAL = { record: () => {} };
/** A step worked these out. The journal has their figures, and not how they came from the looks. */
const STATED: Check['kind'][] = ['measured', 'fact'];

/** As the journal would have it. Wording is left out, since a later release may improve that. */
function substance({ verdict, measurements }: Outcome): unknown {
  return JSON.parse(JSON.stringify([verdict, measurements.map(({ value, limits }) => [value, limits])]));
}

/** Judges a journal's checks again from its looks, as the run did, and finds where it recorded otherwise. */
export class Rejudge {
  readonly flaws: { line: number; message: string }[] = [];
  /** The checks judged from looks, and those judged from what a step stated. */
  readonly counts = { observed: 0, stated: 0 };
  private line = 0;
  private looks = new LookReader();
  private observations = new Observations(NO_TIME, NO_JOURNAL);
  private readonly open = new Map<number, { check: Check; end: () => void }>();
  private readonly again = new Map<number, Outcome>();
  private tries: RepeatedCheck['tries'] = [];
  private nextId = 0;
  private breachLine: number | undefined;

  add(event: JournalEvent): void {
    this.line++;
    if (this.breachLine !== undefined && !(event.type === 'problem' && event.verdict === 'fail'))
      this.flaw('a safety monitor tripped here, and no fail is recorded for it.', this.breachLine);
    this.breachLine = event.type === 'breach' ? this.line : undefined;

    if (event.type === 'look') {
      const { values, fromMs, toMs } = this.looks.read(event);
      this.observations.add(event.source, values, fromMs, toMs);
    } else if (event.type === 'check') {
      this.begin(event);
    } else if (event.type === 'outcome') {
      this.compare(event.id, event.outcome);
    } else if (event.type === 'scenario') {
      this.looks = new LookReader();
      this.observations = new Observations(NO_TIME, NO_JOURNAL);
      this.open.clear();
      this.again.clear();
      [this.tries, this.nextId] = [[], 0];
    }
  }

  private begin({ id, check, role }: JournalEvent & { type: 'check' }): void {
    if (id !== this.nextId) this.flaw(`this is check ${id} of its scenario, but ${this.nextId} was due.`);
    this.nextId = id + 1;
    if (check.kind === 'repeated') {
      const trials = JSON.stringify(this.tries.slice(-check.tries.length));
      if (trials !== JSON.stringify(check.tries))
        this.flaw('these tries are not those recorded before them.');
    }
    const { end } = this.observations.beginCheck(check, role, (outcome) => {
      this.again.set(id, outcome);
      if (role === 'trial' && check.kind === 'becomes')
        this.tries.push({ verdict: outcome.verdict, value: outcome.measurements[0]?.value });
    });
    this.open.set(id, { check, end });
  }

  private compare(id: number, recorded: Outcome): void {
    const begun = this.open.get(id);
    if (!begun) return this.flaw('this is the outcome of no check that was under way.');
    begun.end();
    const again = this.again.get(id)!;
    this.open.delete(id);
    this.again.delete(id);
    this.counts[STATED.includes(begun.check.kind) ? 'stated' : 'observed']++;
    if (isDeepStrictEqual(substance(again), substance(recorded))) return;
    const said = again.verdict === recorded.verdict ? 'other figures' : again.verdict;
    this.flaw(
      `the check is recorded as ${recorded.verdict}, but judged again it gives ${said}. ${again.message}`,
    );
  }

  private flaw(message: string, line = this.line): void {
    if (this.flaws.length < MOST_FLAWS) this.flaws.push({ line, message });
  }
}
