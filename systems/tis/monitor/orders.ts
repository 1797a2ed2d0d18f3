// Holds the order in each poll against the commands that the unit has had.
import type { Context } from './context.js';
import { reaching, within, type Span } from './trace.js';

/** An order may pass through any of these on its way to a subsystem. */
const CARRIERS = ['communication-board', 'processor-board', 'serial-board'];

export interface Given extends Span {
  order: number;
  /** Whether the unit must have taken it, and be keeping it until this time. */
  isBinding: (untilMs: number) => boolean;
}

export class Orders {
  private readonly given: Given[] = [];

  constructor(private readonly context: Context) {}

  add(given: Given): void {
    this.given.push(given);
  }

  /** `others` are allowed too, as a master may take the order straight from its panel. */
  judge(order: number, span: Span, subsystem: string, others: () => number[]): void {
    const { fixture, allowed } = this.context;
    const session = fixture.sessionOf(span);
    const isRecovering = (board: string): boolean =>
      !fixture.works(span, board) && !fixture.board(board).isNever('working', span);
    if (!session || CARRIERS.some(isRecovering)) return;
    const [leastMs, mostMs] = allowed.keptMs;
    const since = { fromMs: Math.max(session.onMs, span.fromMs - mostMs), toMs: span.toMs };
    const given = within(this.given, since);
    const index = given.findLastIndex(
      (one) =>
        one.toMs < span.fromMs - allowed.reportMs &&
        fixture.works(reaching(span, span.fromMs - one.fromMs), ...CARRIERS) &&
        one.isBinding(span.toMs),
    );
    const orders = given.slice(Math.max(0, index)).map((one) => one.order);
    if (index < 0 || span.toMs - given[index]!.fromMs >= leastMs) orders.push(0);
    if (!orders.includes(order) && !others().includes(order))
      this.context.depart(
        'order',
        since,
        `the order ${order} to the ${subsystem}`,
        [...new Set(orders)].join(' or '),
      );
  }
}
