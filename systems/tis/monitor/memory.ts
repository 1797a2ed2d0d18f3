// Holds every answer of the service port against the address map, and hands on what the bytes show.
import { formatDuration } from 'safeside';
import type { Exchange } from '../bench/service-port.js';
import { BODY_BYTES } from '../layouts.js';
import {
  BASES,
  BOARD_BYTES,
  boardsOf,
  CARD_BYTES,
  imageBytesOf,
  inputBoardsOf,
  INPUTS_PER_BOARD,
  MAP,
  TASK_MS,
} from '../unit/outline.js';
import type { Card } from './card.js';
import type { Context } from './context.js';
import { bitsOf, type Statuses } from './statuses.js';
import { reaching, type Span } from './trace.js';

export class Memory {
  /** By board, the latest reading of its heartbeat. */
  private readonly beats = new Map<string, Span & { count: number }>();

  constructor(
    private readonly context: Context,
    private readonly statuses: Statuses,
    private readonly card: Card,
  ) {}

  judge(exchange: Exchange): void {
    const { fixture, outline } = this.context;
    const { bytes, window } = exchange;
    const [space, address, length] = window;
    const board = boardsOf(outline).find(
      (name) => address >= BASES[name]! && address + length <= BASES[name]! + BOARD_BYTES,
    );
    this.judgeAnswer(exchange, space === 'card' ? address + length <= CARD_BYTES : (board ?? false));
    const session = fixture.sessionOf(exchange);
    if (typeof bytes === 'string' || bytes.length !== length || !session?.isCodedRightly) return;
    const isAwake = fixture.isAwake(exchange);
    if (space === 'card') {
      if (address === 0 && length === 4 && isAwake) this.card.seeCount(bytes.readUInt32BE(), exchange);
    } else if (address === MAP.status && length === BODY_BYTES) {
      // Until its first status, the kind of car is 0.
      if (isAwake || bytes[1] !== 0) this.statuses.judge(bytes, exchange, 'in memory');
      this.card.seeStatus(this.statuses.read(bytes, session).status, exchange);
    } else if (board && isAwake) {
      if (address === MAP.image && length === imageBytesOf(outline)) this.judgeImage(bytes, exchange);
      if (address === BASES[board] && length === 2) this.judgeBeat(board, bytes.readUInt16BE(), exchange);
      if (address === MAP.inputs(board) && length === INPUTS_PER_BOARD / 8)
        this.judgeSamples(board, bytes, exchange);
    }
  }

  /** `place` is the board that has all the bytes, or else whether they are there. */
  private judgeAnswer(exchange: Exchange, place: string | boolean): void {
    const { fixture, allowed } = this.context;
    const { bytes, window, lateMs } = exchange;
    const depart = (seen: string, wanted?: string): void =>
      this.context.depart(
        'service',
        exchange,
        `${seen} for ${window[0]} 0x${window[1].toString(16)}`,
        wanted,
      );
    if (fixture.isOff(exchange) || fixture.hasFailed(exchange, 'processor-board'))
      return void (bytes === 'no answer' || depart('an answer', 'none'));
    const session = fixture.sessionOf(exchange);
    if (
      !session?.isCodedRightly ||
      exchange.fromMs < session.awakeMs ||
      !fixture.works(exchange, 'processor-board')
    )
      return;
    if (bytes === 'no answer') return depart(bytes);
    if (lateMs > allowed.serviceMs) depart(`an answer after ${formatDuration(lateMs)}`);
    const board = typeof place === 'string' && fixture.board(place);
    const isDead = board ? board.isAlways('dead', reaching(exchange, TASK_MS + allowed.jitterMs)) : !place;
    const isThere = board ? board.isNever('dead', reaching(exchange, allowed.invalidMs)) : place;
    if (typeof bytes === 'string' ? isThere : isDead || bytes.length !== window[2])
      depart(
        typeof bytes === 'string' ? bytes : `${bytes.length} bytes`,
        isDead ? 'a bus error' : `${window[2]} bytes`,
      );
  }

  private judgeImage(image: Buffer, span: Span): void {
    let [shown, offset, first] = [0n, 0, 0n];
    for (const [name, count, size] of this.context.outline.groups) {
      const bits = bitsOf(image.subarray(offset, (offset += size)));
      if (bits >> BigInt(count))
        return this.context.depart('inputs', span, `bits beyond the ${name} inputs in the image`);
      [shown, first] = [shown | (bits << first), first + BigInt(count)];
    }
    this.statuses.judgeImage(shown, span);
  }

  /** A hung board keeps what it had sampled. */
  private judgeSamples(board: string, bytes: Buffer, span: Span): void {
    const { fixture, allowed, outline } = this.context;
    const [index, periodMs] = [inputBoardsOf(outline).indexOf(board), TASK_MS + allowed.jitterMs];
    const [change, other] = fixture.board(board).changesIn(reaching(span, periodMs));
    const isHung = !other && change!.value === 'hung' && fixture.isAwake({ ...span, fromMs: change!.fromMs });
    if (
      index < 0 ||
      !(isHung
        ? fixture.works({ fromMs: change!.fromMs - 1, toMs: change!.fromMs - 1 }, board)
        : fixture.works(span, board))
    )
      return;
    const shown = bitsOf(bytes) << BigInt(INPUTS_PER_BOARD * index);
    this.statuses.judgeLevels(shown, board, reaching(isHung ? change! : span, periodMs), `in ${board}`);
  }

  private judgeBeat(board: string, count: number, { fromMs, toMs }: Span): void {
    const { fixture, allowed } = this.context;
    const before = this.beats.get(board);
    this.beats.set(board, { count, fromMs, toMs });
    const both = { fromMs: before?.fromMs ?? fromMs, toMs };
    if (!before || !fixture.isAwake(both)) return;
    const [beats, [shortestMs, longestMs]] = [(count - before.count) & 0xffff, allowed.meanPeriodMs];
    const least = Math.floor((fromMs - before.toMs - allowed.jitterMs) / longestMs);
    const most = Math.ceil((toMs - before.fromMs + allowed.jitterMs) / shortestMs);
    const isHung = fixture.board(board).isAlways('hung', reaching(both, TASK_MS + allowed.jitterMs));
    if (isHung ? beats > 0 : fixture.works(both, board) && (beats < least || beats > most))
      this.context.depart(
        'heartbeats',
        both,
        `${beats} beats of the ${board} in ${formatDuration(toMs - before.toMs)}`,
      );
  }
}
