// The specification's rules for receiving and using, applied to the datagrams that the rig put on the wire.
// Near a limit a unit may go either way, so this follows every state that it may be in. It shares no code
// with the reference units.
import type { Raws } from 'safeside/protocols';
import { aheadOf, contentOf, type Role } from '../link/datagrams.js';
import { Possible, truths } from './possible.js';

const [SHORTEST_CYCLE_MS, LONGEST_CYCLE_MS] = [175, 225];
/** Each time with its tolerance. */
const [FRESH_MS, FRESH_TOLERANCE_MS] = [500, 25];
const [MEMORY_MS, MEMORY_TOLERANCE_MS] = [1000, 50];
const WINDOW = 8;
const IN_A_ROW = 3;

export type Interval = readonly [fromMs: number, toMs: number];

interface State {
  /** The number of the last valid datagram, if that is known, and when it came. */
  valid?: number;
  validAt: Interval;
  taken?: number;
  row: number;
  used?: Raws;
}

/** What a datagram may have come to. */
export interface Outcome {
  isTaken: boolean;
  /** The content in use before it and after it. */
  before?: Raws;
  used?: Raws;
}

const AWOKEN: State = { validAt: [-Infinity, -Infinity], row: 0 };

export class Reception {
  /** The content in use, or undefined while the partner is lost. For a partner that answers it needs `closeCycle`. */
  readonly used = new Possible<Raws | undefined>(undefined, {});
  /** Adds to a content what using it leaves behind. */
  remember: (content: Raws, before: Raws | undefined) => Raws = (content) => content;
  private states: State[];
  private commandAt: Interval | undefined;
  private readonly sent = new Map<number, Interval>();
  private readonly contents = new Map<string, Raws>();
  private readonly fields: string[];
  private readonly silenceMs: number;
  private readonly watchdogToleranceMs: number;

  constructor(
    role: Role,
    watchdog: [timeMs: number, toleranceMs: number],
    private readonly marginMs: number,
    private readonly beganMs: number,
  ) {
    this.fields = [...contentOf(role.sends).keys()];
    [this.silenceMs, this.watchdogToleranceMs] = watchdog;
    // Nothing is known of what came before.
    const validAt = [-Infinity, beganMs] as const;
    this.states = [0, 1, 2, 3].map((row) => ({ validAt, row, used: row === IN_A_ROW ? {} : undefined }));
    this.foresee(beganMs);
  }

  /** The unit sent a datagram of this number. */
  noteSent(number: number, at: Interval): void {
    this.sent.delete(number);
    this.sent.set(number, at);
    if (this.sent.size > 64) this.sent.delete(this.sent.keys().next().value!);
  }

  /** An intact datagram reached its sockets. `isUp` and `isHeard` say what may have been so of the unit. */
  receive(raws: Raws, at: Interval, isUp: boolean[], isHeard: boolean[]): Outcome[] {
    const states = [...(isUp.includes(true) ? this.states : []), ...(isUp.includes(false) ? [AWOKEN] : [])];
    const next = new Map<string, State>();
    const outcomes: Outcome[] = [];
    const add = (state: State, isTaken: boolean, before = state.used): void => {
      const { valid, validAt, taken, row, used } = state;
      const memory = at[0] - validAt[1] > 2 * MEMORY_MS ? '' : `${valid} ${validAt[1]} ${row}`;
      next.set(`${memory} ${taken} ${JSON.stringify(used)}`, state);
      outcomes.push({ isTaken, before, used });
    };
    for (const state of states) {
      if (isHeard.includes(false)) add(state, false);
      if (isHeard.includes(true)) this.advance(state, raws, at, add);
    }
    this.states = [...next.values()];
    this.foresee(at[0], at[1]);
    return outcomes;
  }

  /** Its answer to the datagram of this number has shown that the content is in use. */
  noteInUse(number: number): void {
    const left = this.states.filter(({ used, valid }) => used && valid === number);
    if (left.length > 0) this.states = left;
  }

  /** For a partner that answers: the unit has sent a command, and so has lost it unless it answered the one before. */
  closeCycle(at: Interval): void {
    const before = this.commandAt ?? [-Infinity, at[1]];
    this.commandAt = at;
    const sinceMs = Math.max(before[0], at[0] - LONGEST_CYCLE_MS) - this.marginMs;
    this.states = this.states.flatMap((state) => {
      const [fromMs, toMs] = state.validAt;
      const isAnswered = truths(toMs >= sinceMs, fromMs < before[1] || toMs > at[0] - this.marginMs);
      return isAnswered.map((is) => (is ? state : { ...state, row: 0, used: undefined }));
    });
    // Several may have come to the same.
    if (this.states.length > 1)
      this.states = [...new Map(this.states.map((state) => [JSON.stringify(state), state])).values()];
    this.foresee(...at);
  }

  private advance(
    state: State,
    raws: Raws,
    at: Interval,
    add: (state: State, isTaken: boolean, before?: Raws) => void,
  ): void {
    const number = Number(raws.sequence);
    const step = aheadOf(number, state.valid ?? 0);
    const remembers = this.isWithin(state.validAt, at, MEMORY_MS, MEMORY_TOLERANCE_MS);
    const isNext = state.valid === undefined ? [true, false] : [step >= 1 && step <= WINDOW];
    const isFresh = this.isFresh(raws, at);
    const isAlive = this.isWithin(state.validAt, at, this.silenceMs, this.watchdogToleranceMs);

    if (isFresh.includes(true) && (isNext.includes(true) || remembers.includes(false)))
      for (const alive of isAlive) {
        const before = alive ? state.used : undefined;
        const row = raws['time-out'] ? 0 : Math.min(IN_A_ROW, (alive ? state.row : 0) + 1);
        const used = row === IN_A_ROW ? this.contentOf(raws, before) : undefined;
        add({ valid: number, validAt: at, taken: number, row, used }, true, before);
      }
    if (remembers.includes(true) && (isFresh.includes(false) || isNext.includes(false))) add(state, false);
    if (remembers.includes(false) && isFresh.includes(false)) {
      const lost = { ...state, row: 0, used: undefined };
      add({ ...lost, taken: number }, number !== state.taken);
      // It may have taken this number before the rig began to listen.
      if (state.taken === undefined && state !== AWOKEN) add({ ...lost, taken: number }, false);
    }
  }

  private isFresh({ echo, echoing }: Raws, at: Interval): boolean[] {
    if (echoing !== 1) return [false];
    const sentAt = this.sent.get(Number(echo)) ?? [-Infinity, this.beganMs];
    return this.isWithin(sentAt, at, FRESH_MS, FRESH_TOLERANCE_MS);
  }

  private isWithin(first: Interval, second: Interval, limitMs: number, toleranceMs: number): boolean[] {
    const slackMs = toleranceMs + this.marginMs;
    return truths(second[0] - first[1] <= limitMs + slackMs, second[1] - first[0] >= limitMs - slackMs);
  }

  /** Equal contents are one object, so that a timeline of them stays short. */
  private contentOf(raws: Raws, before: Raws | undefined): Raws {
    const content = this.remember(Object.fromEntries(this.fields.map((name) => [name, raws[name]!])), before);
    const key = JSON.stringify(content);
    return this.contents.get(key) ?? this.contents.set(key, content).get(key)!;
  }

  /** What is in use from now on, if nothing more comes. What was in use may last until `toMs`. */
  private foresee(fromMs: number, toMs = fromMs): void {
    const slackMs = this.watchdogToleranceMs + this.marginMs;
    this.used.set(toMs);
    for (const { used, validAt } of this.states) {
      if (used) this.used.add(used, fromMs, validAt[1] + this.silenceMs + slackMs);
      // What the unit tells others of a loss may come before the command that closes the cycle.
      const [commandMs, answerableMs] = this.commandAt ?? [Infinity, Infinity];
      const closedMs = commandMs + (validAt[0] >= answerableMs ? 2 : 1) * SHORTEST_CYCLE_MS - this.marginMs;
      const lostMs = Math.min(closedMs, validAt[0] + this.silenceMs - slackMs);
      this.used.add(undefined, used ? Math.max(fromMs, lostMs) : fromMs);
    }
  }
}
