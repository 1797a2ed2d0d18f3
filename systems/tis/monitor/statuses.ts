// Holds each status and input image that a unit shows against what the rig has given it.
import { wordInputs, wordReading } from '../bench/statuses.js';
import { decodeStatus, encodeStatus, type Status } from '../layouts.js';
import { inputBoardsOf, INPUTS_PER_BOARD } from '../unit/outline.js';
import type { Context } from './context.js';
import type { Session } from './fixture.js';
import type { Line } from './line.js';
import { reaching, type Span } from './trace.js';

const BOARD_MASK = (1n << BigInt(INPUTS_PER_BOARD)) - 1n;

/** Input 1 is bit 0 of the first byte. */
export const bitsOf = (bytes: Buffer): bigint => BigInt(`0x0${Buffer.from(bytes).reverse().toString('hex')}`);

const wordBits = (bits: bigint): string =>
  wordInputs(Buffer.from(bits.toString(16).padStart(24, '0'), 'hex').reverse());

/** Each cause of a fault that a status has. */
export function causesOf({ inputs, boards, subsystems }: Status, boardCount: number): string[] {
  return [
    ...(inputs[0]! & 1 ? ['the fault line'] : []),
    ...boards.slice(0, boardCount).flatMap((isValid, index) => (isValid ? [] : `input board ${index + 1}`)),
    ...subsystems.flatMap(({ state, code }, index) =>
      state === 'invalid' || code !== 0 ? `subsystem ${index + 1} ${code || state}` : [],
    ),
  ];
}

export class Statuses {
  private readonly boards: string[];
  private decoded: { body: Buffer; session: Session; status: Status; flaw?: string } | undefined;

  constructor(
    private readonly context: Context,
    private readonly lines: readonly Line[],
  ) {
    this.boards = inputBoardsOf(context.outline);
  }

  causesOf(status: Status): string[] {
    return causesOf(status, this.boards.length);
  }

  /** With what is wrong with it, whatever the rig has done. Most statuses are the same as the one before. */
  read(body: Buffer, session: Session): { status: Status; flaw?: string } {
    if (this.decoded?.session !== session || !this.decoded.body.equals(body)) {
      const status = decodeStatus(body);
      this.decoded = { body, session, status, flaw: this.flawOf(body, status, session) };
    }
    return this.decoded;
  }

  /** `where` is such as `on the ring`. */
  judge(body: Buffer, span: Span, where: string): void {
    const { context } = this;
    const session = context.fixture.sessionOf(span);
    if (!session?.isCodedRightly || !context.fixture.works(span, 'processor-board')) return;
    const { status, flaw } = this.read(body, session);
    if (flaw) return context.depart('status', span, `${flaw}, ${where}`);
    const since = reaching(span, context.allowed.invalidMs);
    for (const [index, board] of this.boards.entries()) {
      const isValid = status.boards[index];
      if (isValid ? context.fixture.hasFailed(span, board) : context.fixture.works(span, board))
        context.depart('boards', since, `${board} ${isValid ? 'valid' : 'invalid'} ${where}`);
      if (isValid) this.judgeInputs(bitsOf(status.inputs), board, span, where);
    }
    for (const [index, line] of this.lines.entries()) {
      const reading = status.subsystems[index]!;
      if (reading.state === 'none' || !line.isRead) continue;
      const answers = line.answersAt(span);
      const isAllowed =
        reading.state === 'invalid'
          ? line.mayBeInvalid(span)
          : answers.some(({ code, data }) => code === reading.code && data === reading.data);
      if (isAllowed) continue;
      const { code, data } = answers.at(-1) ?? {};
      const allowed =
        code === undefined
          ? 'invalid'
          : wordReading({ state: 'valid', code: Number(code), data: Number(data) });
      context.depart('subsystems', since, `${line.name} ${wordReading(reading)} ${where}`, allowed);
    }
  }

  /** `shown` has all the inputs. An image does not say whether a board is valid, so its bits may be 0 if it is not. */
  judgeImage(shown: bigint, span: Span): void {
    const { fixture } = this.context;
    if (!fixture.works(span, 'processor-board')) return;
    for (const board of this.boards) {
      if ((shown & this.maskOf(board)) === 0n && !fixture.works(span, board)) continue;
      if (fixture.hasFailed(span, board))
        this.context.depart('inputs', span, `inputs of the failed ${board} in the image`);
      else this.judgeInputs(shown, board, span, 'in the image');
    }
  }

  /** Each of a board's inputs must be as it was at some time in `sampled`. */
  judgeLevels(shown: bigint, board: string, sampled: Span, where: string): void {
    const levels = this.context.fixture.inputs.during(sampled);
    const wrong = levels.reduce((bits, level) => bits & (level ^ shown), this.maskOf(board));
    if (wrong !== 0n) this.context.depart('inputs', sampled, `wrong ${where}: input ${wordBits(wrong)}`);
  }

  private judgeInputs(shown: bigint, board: string, span: Span, where: string): void {
    const { fixture, allowed } = this.context;
    this.judgeLevels(shown, board, reaching(fixture.ageOf(span, board), allowed.reportMs), where);
  }

  private maskOf(board: string): bigint {
    return BOARD_MASK << BigInt(INPUTS_PER_BOARD * this.boards.indexOf(board));
  }

  private flawOf(body: Buffer, status: Status, { car, isMotor }: Session): string | undefined {
    const kind = this.context.outline.isEnd ? 'end' : isMotor ? 'motor' : 'trailer';
    const count = kind === 'trailer' ? 0 : this.lines.length;
    const valid = this.boards.filter((_, index) => status.boards[index]);
    const mask = valid.reduce((bits, board) => bits | this.maskOf(board), 0n);
    if (status.car !== car || status.kind !== kind) return `the status of ${status.kind} car ${status.car}`;
    if (!encodeStatus(status).equals(body) || status.boards[this.boards.length])
      return 'bits that mean nothing';
    if (status.subsystems.some(({ state }, index) => (state === 'none') !== index >= count))
      return 'subsystems in the wrong places';
    const hasStale = status.subsystems.some(({ state, code, data }) => state !== 'valid' && (code || data));
    if (hasStale || bitsOf(status.inputs) & ~mask) return 'data that is not valid, and not 0';
    const [cause] = this.causesOf(status);
    if (status.hasFault !== (cause !== undefined))
      return cause ? `no fault with ${cause}` : 'a fault with no cause';
    return undefined;
  }
}
