// The words that a comparison's page and terminal output share.
import type { Report } from '../../rig/core/compare/records.js';
import { counted } from '../../rig/core/phrases.js';
import type {
  Agreement,
  Alignment,
  Cause,
  Compared,
  Comparison,
  Difference,
} from '../../rig/core/compare/result.js';
import { lengthMs, otherSide } from '../../rig/core/compare/trace.js';
import { formatValue } from '../../rig/core/signals/signal.js';
import { formatAmount, formatDuration } from '../../rig/core/signals/units.js';

export const AGREEMENT_WORDS: Record<Agreement, string> = {
  differ: 'they differ',
  inconclusive: 'inconclusive',
  'nothing-to-compare': 'nothing to compare',
  agree: 'they agree',
};
const CAUSES: Record<Cause, string> = {
  a: 'A',
  b: 'B',
  both: 'both',
  guard: 'a guard',
  unseen: 'something unseen',
};
const STATUSES: Difference['status'][] = ['unexplained', 'inconclusive', 'explained'];

/** Seconds, or from ten minutes on such as 9:15:02.5. */
export function timeText(timeMs: number, isClock = Math.abs(timeMs) >= 600_000): string {
  const wholeMs = Math.round(Math.abs(timeMs));
  const sign = timeMs <= -0.5 ? '-' : '';
  if (!isClock) return `${sign}${wholeMs / 1000} s`;
  const [minutes, seconds] = [Math.floor(wholeMs / 60_000), (wholeMs % 60_000) / 1000];
  return `${sign}${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${seconds < 10 ? '0' : ''}${seconds}`;
}

export function alignmentText({ method, offsetMs, driftPpm, found }: Alignment): string {
  if (method === 'none' || method === 'not-found') return 'Clocks: both are taken as they are.';
  const drift =
    driftPpm === 0 ? 'no drift' : `a drift of ${formatAmount(Number(driftPpm.toFixed(2)), 'ppm')}`;
  const shift = `Clocks: A = B ${offsetMs < 0 ? '-' : '+'} ${timeText(Math.abs(offsetMs))}, with ${drift}`;
  if (!found) return `${shift}, as stated.`;
  return (
    `${shift}, found from ${counted(found.pairs, 'edge')} of ${found.signal === '*' ? 'any signal' : found.signal}, ` +
    `which then lie up to ${formatDuration(found.residualMs)} apart. A delay common to those edges cannot be seen.`
  );
}

export function partText({ part, fromMs, toMs, afterEnd }: Difference, unit?: string): string {
  const { a, b, begunBy, endedBy } = part;
  if (a === b) return `both go to ${formatValue(a, unit)}, but are sampled too coarsely for the tolerance`;
  const isGlitch = begunBy === endedBy && (begunBy === 'a' || begunBy === 'b');
  const course = isGlitch
    ? `begun and ended by ${CAUSES[begunBy]}`
    : `begun by ${CAUSES[begunBy]}, ended by ${CAUSES[endedBy]}`;
  const isWhole = part.fromMs === fromMs && part.toMs === toMs;
  const when = isWhole ? '' : `at ${timeText(part.fromMs)} for ${formatDuration(lengthMs(part))}, `;
  const end =
    afterEnd &&
    `begun by ${CAUSES[begunBy]}; ${CAUSES[afterEnd.side]}'s record ends there, and ${CAUSES[otherSide(afterEnd.side)]} had not followed for ${formatDuration(afterEnd.forMs)} more`;
  return `${when}A is ${formatValue(a, unit)} and B is ${formatValue(b, unit)}; ${end ?? course}`;
}

export function worstFirst(differences: Difference[]): Difference[] {
  return STATUSES.flatMap((status) => differences.filter((difference) => difference.status === status));
}

export function worstPartsFirst({ parts }: Report): Compared[] {
  const order = Object.keys(AGREEMENT_WORDS);
  const rank = ({ result }: Compared): number =>
    order.indexOf(result.verdict !== 'differ' && result.doubts.length > 0 ? 'inconclusive' : result.verdict);
  return parts.toSorted((x, y) => rank(x) - rank(y));
}

/** Each rule, with its uses in all the parts. */
export function ruleUses({ parts }: Report): Comparison['rules'] {
  return (parts[0]?.result.rules ?? []).map((rule, index) => ({
    ...rule,
    uses: parts.reduce((sum, { result }) => sum + result.rules[index]!.uses, 0),
  }));
}
