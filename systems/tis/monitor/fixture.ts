// What the rig has done to a unit through its fixture, and what state the specification then leaves it in.
import type { Value, Values } from 'safeside';
import { carsOf } from '../layouts.js';
import { MOST_CARS } from '../ring/figures.js';
import type { Allowances } from '../unit/allowances.js';
import { boardsOf, inputsOf, POWER_CUT_MS, type Outline } from '../unit/outline.js';
import { reaching, Trace, type Span } from './trace.js';

/** From a power-up until the next cut. */
export interface Session {
  onMs: number;
  offMs: number;
  /** By then it has a status. */
  awakeMs: number;
  /** As its coding plug had it. */
  car: number;
  cars: number;
  isMotor: boolean;
  isCodedRightly: boolean;
  /** The cut before it was too short to reset the unit, or the plug changed while it woke. Nothing is then judged. */
  isUnknown: boolean;
}

/** The transmitter stuck on within the span, and came free within `end`. */
interface Jam extends Span {
  end: Span;
  session: Session | undefined;
}

const NEVER = { fromMs: Infinity, toMs: Infinity };

export class Fixture {
  /** Input 1 is bit 0. */
  readonly inputs = new Trace(0n);
  readonly power = new Trace(true);
  /** What the rig has set each pin to. */
  private readonly values: Record<string, Value> = { car: 0, cars: 0 };
  private readonly boards: Map<string, Trace<Value>>;
  private readonly sessions: Session[] = [];
  private readonly jams: Jam[] = [];
  private cutMs = Infinity;

  constructor(
    private readonly outline: Outline,
    private readonly allowed: Allowances,
  ) {
    this.boards = new Map(boardsOf(outline).map((board) => [board, new Trace<Value>('working')]));
  }

  /** As the plug had it at the latest power-up. */
  get car(): number | undefined {
    return this.sessions.at(-1)?.car;
  }

  get pins(): string[] {
    const inputs = carsOf(inputsOf(this.outline)).map((number) => `input-${number}`);
    const plug = ['car', 'cars', ...(this.outline.isEnd ? [] : ['motor'])];
    return [...plug, 'jam-time', 'jam', ...this.boards.keys(), ...inputs, 'power-cut'];
  }

  set(values: Values, span: Span): void {
    const changes = Object.entries(values).filter(([pin, value]) => value !== this.values[pin]);
    Object.assign(this.values, values);
    let inputs = this.inputs.latest;
    for (const [pin, value] of changes) {
      const [input, session] = [/^input-(\d+)$/.exec(pin)?.[1], this.sessions.at(-1)];
      if (input) inputs = value ? inputs | bit(input) : inputs & ~bit(input);
      else if (pin === 'power-cut') this.switchPower(!value, span);
      else if (pin === 'jam') this.jam(value === true, span);
      else if (this.boards.has(pin)) this.board(pin).set(value, span);
      else if (pin !== 'jam-time' && session && span.fromMs < Math.min(session.awakeMs, session.offMs))
        session.isUnknown = true;
    }
    this.inputs.set(inputs, span);
  }

  board(name: string): Trace<Value> {
    return this.boards.get(name)!;
  }

  /** The one in which the unit had power throughout. */
  sessionOf({ fromMs, toMs }: Span): Session | undefined {
    const session = this.sessions.findLast(({ onMs }) => onMs <= fromMs);
    return session && toMs < session.offMs && !session.isUnknown ? session : undefined;
  }

  isAwake(span: Span): boolean {
    return span.fromMs >= (this.sessionOf(span)?.awakeMs ?? Infinity);
  }

  isOff(span: Span): boolean {
    return this.power.isNever(true, reaching(span, this.allowed.stopMs));
  }

  /** They work, and the other boards have had the time to see it. */
  works(span: Span, ...boards: string[]): boolean {
    const since = reaching(span, this.allowed.invalidMs);
    return boards.every((board) => this.board(board).isAlways('working', since));
  }

  hasFailed(span: Span, board: string): boolean {
    return this.board(board).isNever('working', reaching(span, this.allowed.invalidMs));
  }

  /** How old a board's data may be: that of a failure which nobody need yet have noticed is as old as the failure. */
  ageOf(span: Span, board: string): Span {
    const { reportMs, invalidMs } = this.allowed;
    const changes = this.board(board).changesIn(reaching(span, reportMs + invalidMs));
    let [endMs, oldestMs] = [span.fromMs, span.fromMs];
    for (const [index, { value, fromMs, toMs }] of changes.entries()) {
      if (value === 'working') endMs = Math.min(span.fromMs, fromMs);
      else if (changes[index + 1]?.value === 'working' && endMs - toMs <= invalidMs)
        if (endMs + reportMs >= oldestMs) oldestMs = Math.min(oldestMs, fromMs);
    }
    return { fromMs: oldestMs, toMs: span.toMs };
  }

  /** It must take its part on the ring. */
  isFit(span: Span): boolean {
    return (
      this.isAwake(span) &&
      this.sessionOf(span)!.isCodedRightly &&
      this.works(span, 'processor-board', 'communication-board') &&
      !this.mayHold(span) &&
      !this.jamsOf(span).some((jam) => jam.end.toMs - jam.fromMs > this.allowed.holdMs[0])
    );
  }

  /** Why it must send nothing of its own, if that is so. */
  whySilent(span: Span): string | undefined {
    const [, mostMs] = this.allowed.holdMs;
    const isForcing = ({ toMs, end, session }: Jam): boolean =>
      toMs >= session!.awakeMs && Math.min(end.fromMs, span.fromMs) - toMs > mostMs;
    if (this.isOff(span)) return 'without power';
    if (this.sessionOf(span)?.isCodedRightly === false) return 'wrongly coded';
    if (this.jamsOf(span).some(isForcing)) return 'forced into bypass';
    const failed = ['processor-board', 'communication-board'].find((board) => this.hasFailed(span, board));
    return failed && `with a failed ${failed}`;
  }

  /** Its transmitter may be holding both loops. One that sticks before the unit is awake may do so at any time. */
  mayHold({ fromMs, toMs }: Span): boolean {
    const { holdMs, jitterMs } = this.allowed;
    return this.jams.some(({ session, end, ...jam }) => {
      const isTimed = session && jam.fromMs >= session.awakeMs && fromMs < session.offMs;
      const freeMs = Math.min(end.toMs, isTimed ? jam.toMs + holdMs[1] : Infinity);
      return jam.fromMs - jitterMs <= toMs && fromMs <= freeMs + jitterMs;
    });
  }

  private jamsOf(span: Span): Jam[] {
    const session = this.sessionOf(span);
    return session ? this.jams.filter((jam) => jam.session === session && jam.fromMs <= span.toMs) : [];
  }

  private jam(isOn: boolean, span: Span): void {
    const [lengthMs, latest] = [Number(this.values['jam-time']), this.jams.at(-1)];
    const end = lengthMs > 0 ? { fromMs: span.fromMs + lengthMs, toMs: span.toMs + lengthMs } : NEVER;
    if (isOn) this.jams.push({ ...span, end, session: this.sessionOf(span) });
    else if (latest?.end === NEVER) latest.end = span;
    else if (latest) latest.end = { ...latest.end, fromMs: Math.min(latest.end.fromMs, span.fromMs) };
  }

  private switchPower(isOn: boolean, span: Span): void {
    this.power.set(isOn, span);
    if (!isOn) {
      this.cutMs = span.toMs;
      if (this.sessions.length > 0) this.sessions.at(-1)!.offMs = span.fromMs;
      return;
    }
    const [car, cars] = [Number(this.values.car), Number(this.values.cars)];
    const isEnd = car === 1 || car === cars;
    this.sessions.push({
      onMs: span.fromMs,
      offMs: Infinity,
      awakeMs: span.toMs + this.allowed.startMs,
      car,
      cars,
      isMotor: this.values.motor === true,
      isCodedRightly:
        cars >= 2 && cars <= MOST_CARS && car >= 1 && car <= cars && isEnd === this.outline.isEnd,
      isUnknown: span.toMs - this.cutMs < POWER_CUT_MS - 1,
    });
    // A unit that wakes with its transmitter stuck may or may not be forced into bypass.
    if (this.values.jam) this.jam(true, span);
  }
}

const bit = (input: string): bigint => 1n << BigInt(Number(input) - 1);
