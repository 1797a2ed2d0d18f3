// Gives a comparison its remarks and its verdict.
import { counted, listed } from '../phrases.js';
import { formatDuration } from '../signals/units.js';
import type { Agreement, Comparison, Difference, Gap } from './result.js';
import { lengthMs, SIDES } from './trace.js';

type Facts = Pick<Comparison, 'alignment' | 'signals' | 'leftOut' | 'differences' | 'gaps'>;

const GAP_WORDS: Record<Gap['kind'], string> = {
  'not-covered': 'does not cover the whole time for',
  blind: 'has blind gaps in',
  unreadable: 'has unreadable values of',
};

const about = (start: string, items: { name: string }[]): string[] =>
  items.length > 0 ? [`${start}: ${listed(items.map(({ name }) => name))}.`] : [];

function gapSentences(gaps: Gap[]): string[] {
  return SIDES.flatMap((side) =>
    Object.entries(GAP_WORDS).flatMap(([kind, words]) => {
      const some = gaps.filter((gap) => gap.side === side && gap.kind === kind);
      if (some.length === 0) return [];
      const longestMs = some.reduce((most, gap) => Math.max(most, lengthMs(gap)), 0);
      const names = listed([...new Set(some.map(({ signal }) => signal))]);
      return `${side.toUpperCase()} ${words} ${names}: up to ${formatDuration(longestMs)} at a time was not compared.`;
    }),
  );
}

/** Everything that was not shown, in words. `instants` counts the times at which an edge was compared. */
export function remarksOf(
  { alignment, signals, leftOut, gaps }: Facts,
  instants: number,
): Pick<Comparison, 'doubts' | 'notes'> {
  const { method, found } = alignment;
  const left = (why: string): Comparison['leftOut'] => leftOut.filter((signal) => signal.why === why);
  const reasons = [...new Set(left('ignored').map(({ reason }) => reason))];
  // Edges at one instant, or two when drift is fitted, can always be made to meet.
  const isCircular = found !== undefined && instants <= (found.isDriftFitted ? 2 : 1);
  return {
    doubts: [
      ...(method === 'not-found'
        ? ['The clocks could not be aligned: the sides have no such edge in common.']
        : []),
      ...(isCircular ? ['There are so few edges that aligning the clocks alone makes them meet.'] : []),
      ...about('Only in A, and not compared', left('only-a')),
      ...about('Only in B, and not compared', left('only-b')),
      ...about(
        'Never known on both sides at once',
        signals.filter(({ comparedMs, edges }) => comparedMs + edges === 0),
      ),
      ...gapSentences(gaps.filter(({ isDoubt }) => isDoubt)),
    ],
    notes: [
      ...about(
        'No edge, so no sign of agreement',
        signals.filter(({ comparedMs, edges }) => comparedMs > 0 && edges === 0),
      ),
      ...about('Used only as guards', left('guard')),
      ...reasons.flatMap((reason) =>
        about(
          `Ignored (${reason})`,
          leftOut.filter((signal) => signal.reason === reason),
        ),
      ),
      ...gapSentences(gaps.filter(({ isDoubt }) => !isDoubt)),
    ],
  };
}

/** The verdict on one comparison, or on several together. */
export function verdictOf(
  results: Pick<Comparison, 'signals' | 'differences' | 'doubts'>[],
  doubts: readonly string[] = [],
): { verdict: Agreement; message: string } {
  const signals = results.flatMap((result) => result.signals);
  const differences = results.flatMap((result) => result.differences);
  const count = (status: Difference['status']): number =>
    differences.filter((one) => one.status === status).length;
  const matched = signals.reduce((sum, { matchedEdges }) => sum + matchedEdges, 0);
  const message =
    `${counted(count('unexplained'), 'unexplained difference')}, ${count('explained')} explained, ` +
    `${count('inconclusive')} inconclusive; ${counted(matched, 'matched edge')}.`;
  if (count('unexplained') > 0) return { verdict: 'differ', message };
  if (signals.every(({ edges }) => edges === 0)) {
    const why =
      signals.length === 0
        ? 'the sides have no signal in common'
        : 'no signal changes while both sides show it';
    return { verdict: 'nothing-to-compare', message: `There is nothing to compare: ${why}.` };
  }
  const doubted = results.reduce((sum, result) => sum + result.doubts.length, doubts.length);
  if (doubted > 0)
    return {
      verdict: 'inconclusive',
      message: `${message} Not all was shown: ${counted(doubted, 'doubt')}.`,
    };
  return { verdict: count('inconclusive') > 0 ? 'inconclusive' : 'agree', message };
}
