// Follows the frames on one subsystem's line, and says what the unit may show of that subsystem.
import { formatDuration } from 'safeside';
import { sequenceGuard, type Decoded, type Raws } from 'safeside/protocols';
import { codecOf } from '../layouts.js';
import { PANEL, TASK_MS } from '../unit/outline.js';
import type { Context } from './context.js';
import type { Session } from './fixture.js';
import { reaching, within, type Span } from './trace.js';

/** A subsystem stays valid when so many answers in a row are lost. */
const SPARE_ANSWERS = 2;
/** A frame of 100 bytes at 115200 bit/s, with some escapes. */
const WIRE_MS = 10;
const CAN_HEADER_BYTES = 8;
const CAN_POLLS: Record<string, number> = { brake: 0x510, propulsion: 0x520 };

interface Poll extends Span {
  counter: number;
  isAnswered: boolean;
  /** How many before it, in a row, had no valid answer. */
  lost: number;
}

export class Line {
  onPoll: (raws: Raws, span: Span) => void = () => {};
  /** For each way on which frames have gone, whether one had the specification's layout. */
  private readonly hasLayout = {
    poll: undefined as boolean | undefined,
    answer: undefined as boolean | undefined,
  };
  private readonly polls: Poll[] = [];
  private readonly answers: (Span & { raws: Raws })[] = [];
  private readonly board: string;
  private session: Session | undefined;
  private isInTurn = sequenceGuard();

  constructor(
    private readonly context: Context,
    readonly name: string,
    private readonly isCan: boolean,
  ) {
    this.board = name === PANEL ? 'processor-board' : 'serial-board';
  }

  /** False if the profile gives the line other layouts. The suite's own steps then judge it alone. */
  get isRead(): boolean {
    return this.hasLayout.poll !== false && this.hasLayout.answer !== false;
  }

  /** A frame from the unit. */
  hear(frame: Buffer, span: Span): void {
    const { fixture } = this.context;
    const { raws, flaw } = this.decode(frame, 'poll') ?? {};
    if (!raws || flaw) return;
    const [session, last] = [fixture.sessionOf(span), this.polls.at(-1)];
    const before = session === this.session ? last : undefined;
    if (!before) [this.session, this.isInTurn] = [session, sequenceGuard()];
    // A subsystem that has not been heard since power-up, or since its board was mended, has no answers to spare.
    const isFirst =
      !before || !fixture.board(this.board).isAlways('working', { ...span, fromMs: before.fromMs });
    const lost = isFirst ? SPARE_ANSWERS : before.isAnswered ? 0 : before.lost + 1;
    const poll = { ...span, counter: Number(raws.counter), isAnswered: false, lost };
    this.polls.push(poll);
    const isBlank = this.isCan || frame.subarray(this.name === PANEL ? 70 : 4, -4).every((byte) => !byte);
    this.context.later(span.toMs, () => {
      this.judgePoll(poll, before, isBlank);
      this.onPoll(raws, span);
    });
  }

  /** A frame to the unit, as the faults on its link have left it. */
  note(frame: Buffer, { fromMs, toMs }: Span): void {
    const { raws, flaw } = this.decode(frame, 'answer') ?? {};
    if (!raws || flaw || !this.isInTurn(Number(raws.counter), 256)) return;
    this.answers.push({ raws, fromMs, toMs: toMs + WIRE_MS });
    if (this.polls.length > 0) this.polls.at(-1)!.isAnswered = true;
  }

  /** Finds a line on which polls have stopped, or never began. */
  judgeSilence(toMs: number): void {
    const span = { fromMs: toMs - 2 * TASK_MS - this.context.allowed.jitterMs, toMs };
    if (this.isRead && this.isDue(span) && within(this.polls, span).length === 0)
      this.context.depart('polls', span, `no poll of the ${this.name}`);
  }

  /** The answers that the unit may be showing as valid. */
  answersAt(span: Span): Raws[] {
    const { fixture, allowed } = this.context;
    if (fixture.hasFailed(span, this.board)) return [];
    const { fromMs, toMs } = fixture.ageOf(span, this.board);
    const oldestMs = Math.max(fromMs - allowed.invalidMs, fixture.sessionOf(span)?.onMs ?? Infinity);
    const fresh = within(this.answers, { fromMs: oldestMs, toMs });
    const standing = fresh.findLastIndex((answer) => answer.toMs < fromMs - allowed.reportMs);
    return fresh.slice(Math.max(0, standing)).map(({ raws }) => raws);
  }

  mayBeInvalid(span: Span): boolean {
    const { fixture, allowed } = this.context;
    const polls = within(this.polls, reaching(span, allowed.reportMs + TASK_MS + allowed.jitterMs));
    return (
      !fixture.works(span, this.board) ||
      polls.some(({ isAnswered, lost }) => !isAnswered && lost >= SPARE_ANSWERS)
    );
  }

  private isFitted(session: Session | undefined): boolean {
    return this.context.outline.isEnd || session?.isMotor === true;
  }

  private isDue(span: Span): boolean {
    const { fixture } = this.context;
    const session = fixture.sessionOf(span);
    return (
      fixture.isAwake(span) &&
      session!.isCodedRightly &&
      this.isFitted(session) &&
      fixture.works(span, this.board)
    );
  }

  private judgePoll(poll: Poll, before: Poll | undefined, isBlank: boolean): void {
    const { fixture, allowed } = this.context;
    const both = { fromMs: (before ?? poll).fromMs, toMs: poll.toMs };
    const depart = (seen: string): void =>
      this.context.depart('polls', both, `a poll of the ${this.name} ${seen}`);
    const session = fixture.sessionOf(poll);
    if (session && !this.isFitted(session)) depart('in a trailer');
    if (fixture.hasFailed(poll, this.board)) depart(`by a failed ${this.board}`);
    if (!isBlank) depart('with spare bytes that are not 0');
    if (!before || !this.isDue(both)) return;
    if (poll.counter !== (before.counter + 1) % 256)
      depart(`with counter ${poll.counter} after ${before.counter}`);
    // Escapes make one frame end later than another, by less than a millisecond.
    const [leastMs, mostMs] = [poll.fromMs - before.toMs - 1, poll.toMs - before.fromMs + 1];
    if (leastMs > TASK_MS + allowed.jitterMs || mostMs < TASK_MS - allowed.jitterMs)
      depart(`${formatDuration(poll.toMs - before.toMs)} after the last`);
  }

  private decode(frame: Buffer, telegram: 'poll' | 'answer'): Decoded | undefined {
    const decoded = this.read(frame, telegram);
    this.hasLayout[telegram] ||= decoded !== undefined;
    return decoded;
  }

  private read(frame: Buffer, telegram: 'poll' | 'answer'): Decoded | undefined {
    const { name } = this;
    if (!this.isCan) return codecOf(name === PANEL ? PANEL : 'subsystem', telegram).decode(frame);
    const isOwn =
      frame.length > CAN_HEADER_BYTES &&
      frame.readUInt32BE() === CAN_POLLS[name]! + Number(telegram === 'answer');
    return isOwn
      ? codecOf('subsystems-on-can', `${name}-${telegram}`).decode(frame.subarray(CAN_HEADER_BYTES))
      : undefined;
  }
}
