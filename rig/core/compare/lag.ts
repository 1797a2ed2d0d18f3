// Judges the time between the same edge on two sides.
import { toMicrosecond } from '../time/clock.js';
import { decide, type Interval, type Limits } from '../checks/measurement.js';
import { isAmong } from './guards.js';
import type { Tolerance } from './mapping.js';
import type { Piece } from './pieces.js';
import type { Difference } from './result.js';
import type { Rule } from './rules.js';
import { isAlike, otherSide, SIDES, type Change, type SideKey } from './trace.js';

export interface Ruling {
  status: Difference['status'] | 'matched';
  part: Difference['part'];
  rules: string[];
  /** Of a matched edge. */
  skewMs?: number;
}

type Instant = Pick<Change, 'atMs' | 'earliestMs'>;

function delayOf(first: Instant, second: Instant): Interval {
  return [
    toMicrosecond((second.earliestMs ?? second.atMs) - first.atMs),
    toMicrosecond(second.atMs - (first.earliestMs ?? first.atMs)),
  ];
}

const widthOf = ([lowMs, highMs]: Interval): number => Math.max(-lowMs, highMs);

export function partOf(first: Piece, last: Piece, after: Piece | undefined): Difference['part'] {
  const { fromMs, a, b, begunBy } = first;
  return { fromMs, toMs: last.toMs, a: a!, b: b!, begunBy, endedBy: after?.begunBy ?? 'unseen' };
}

/** Two edges that were seen at the same instant may still have been a poll apart. */
export function judgeTogether(piece: Piece, { timeMs = Infinity }: Tolerance): Ruling {
  const skewMs = widthOf(delayOf(piece.edges[0]!, piece.edges[1]!));
  const part = { ...partOf(piece, piece, piece), toMs: piece.fromMs };
  return { status: skewMs <= timeMs ? 'matched' : 'inconclusive', part, rules: [], skewMs };
}

/** Where one side repeats the other's edges in order, but before the first is repeated the next has come. */
function judgeEdgeByEdge(
  pieces: Piece[],
  after: Piece | undefined,
  tolerance: Tolerance,
  rules: Rule[],
): Ruling | undefined {
  const all = after ? [...pieces, after] : [];
  const leader = all[0]?.begunBy;
  if (all.length < 4 || (leader !== 'a' && leader !== 'b')) return undefined;
  const late = otherSide(leader);
  const [led, followed] = [leader, late].map((side) => all.filter(({ begunBy }) => begunBy === side)) as [
    Piece[],
    Piece[],
  ];
  const isRepeated = (piece: Piece, index: number): boolean =>
    isAlike(piece[leader], followed[index]![late], tolerance.value);
  if (2 * led.length !== all.length || followed.length !== led.length || !led.every(isRepeated))
    return undefined;

  const rulings = led.map((piece, index) => {
    const repeat = followed[index]!;
    return judgeLag(
      [{ ...piece, toMs: repeat.fromMs }],
      { ...repeat, [leader]: repeat[late] },
      tolerance,
      rules,
    );
  });
  const used = [...new Set(rulings.flatMap((ruling) => ruling.rules))];
  const holds =
    used.length > 0 && rulings.every(({ status }) => status === 'explained' || status === 'matched');
  return holds
    ? { status: 'explained', part: partOf(pieces[0]!, pieces.at(-1)!, after), rules: used }
    : undefined;
}

/** Judges pieces that differ, and that no rule about values allows, as one side lagging the other. */
export function judgeLag(
  pieces: Piece[],
  after: Piece | undefined,
  tolerance: Tolerance,
  rules: Rule[],
): Ruling {
  const first = pieces[0]!;
  const part = partOf(first, pieces.at(-1)!, after);
  const { begunBy, endedBy } = part;
  const delay = delayOf(first.edges[0] ?? { atMs: part.fromMs }, after?.edges[0] ?? { atMs: part.toMs });
  const verdictOf = (late: SideKey, limits: Limits): ReturnType<typeof decide> => {
    if (![otherSide(late), 'unseen'].includes(begunBy) || ![late, 'unseen'].includes(endedBy)) return 'fail';
    // With an end unseen, only the least length is known.
    return decide(begunBy === 'unseen' || endedBy === 'unseen' ? [delay[0], null] : delay, limits);
  };

  const { timeMs = 0, value } = tolerance;
  const isPlain = pieces.every((piece) => SIDES.every((side) => isAlike(piece[side], first[side], value)));
  const asEdge = isPlain ? SIDES.map((late) => verdictOf(late, [-timeMs, timeMs])) : [];
  if (asEdge.includes('pass')) return { status: 'matched', part, rules: [], skewMs: widthOf(delay) };

  const byRule = rules.map(({ late, 'up-to': upToMs, 'ends-at': endsAt }) => {
    // The two values differ here only where another rule makes them equal.
    const mayEndThere =
      !endsAt || endedBy === 'unseen' || SIDES.some((side) => isAmong(after![side], endsAt));
    return mayEndThere
      ? verdictOf(late!, [tolerance.timeMs === undefined ? null : -timeMs, upToMs!])
      : 'fail';
  });
  const rule = rules[byRule.indexOf('pass')];
  if (rule) return { status: 'explained', part, rules: [rule.name] };
  return (
    judgeEdgeByEdge(pieces, after, tolerance, rules) ?? {
      status: [...asEdge, ...byRule].includes('inconclusive') ? 'inconclusive' : 'unexplained',
      part,
      rules: [],
    }
  );
}
