// Words a comparison for the terminal.
import { counted, listed } from '../../rig/core/phrases.js';
import type { Report } from '../../rig/core/compare/records.js';
import type { Compared } from '../../rig/core/compare/result.js';
import { lengthMs } from '../../rig/core/compare/trace.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import {
  AGREEMENT_WORDS,
  alignmentText,
  partText,
  ruleUses,
  timeText,
  worstFirst,
  worstPartsFirst,
} from './wording.js';

const MOST_DIFFERENCES = 10;
const MOST_PARTS = 20;

const remarks = ({ doubts, notes }: Pick<Report, 'doubts' | 'notes'>): string[] => [
  ...doubts.map((doubt) => `Doubt: ${doubt}`),
  ...notes.map((note) => `Note: ${note}`),
];

function partLines({ title, a, result }: Compared): string[] {
  const open = worstFirst(result.differences).filter(({ status }) => status !== 'explained');
  const lines = [
    ...(title && result.alignment.method === 'none' ? [] : [alignmentText(result.alignment)]),
    ...open
      .slice(0, MOST_DIFFERENCES)
      .map(
        (one) =>
          `${one.status}: ${one.signal} at ${timeText(one.fromMs)} for ${formatDuration(lengthMs(one))}: ` +
          `${partText(one, a.traces[one.signal]!.unit)}.`,
      ),
    ...(open.length > MOST_DIFFERENCES ? [`And ${open.length - MOST_DIFFERENCES} more.`] : []),
    ...remarks(result),
  ];
  if (lines.length === 0 && result.verdict === 'agree') return [];
  return title
    ? [`${title}: ${AGREEMENT_WORDS[result.verdict]}`, ...lines.map((line) => `  ${line}`)]
    : lines;
}

export function comparisonLines(report: Report): string[] {
  const parts = worstPartsFirst(report);
  const isByScenario = parts.some(({ title }) => title);
  const told = parts.map(partLines).filter((lines) => lines.length > 0);
  const rest = told.slice(MOST_PARTS);
  const tally = Object.entries(AGREEMENT_WORDS).flatMap(([verdict, words]) => {
    const count = parts.filter(({ result }) => result.verdict === verdict).length;
    return count > 0 ? `${words} in ${count}` : [];
  });
  return [
    `A: ${report.a}`,
    `B: ${report.b}`,
    ...(isByScenario ? ["Clocks: each scenario's time counts from its first step."] : []),
    ...told.slice(0, MOST_PARTS).flat(),
    ...(rest.length > 0 ? [`${counted(rest.length, 'more scenario')}: see --json or --out.`] : []),
    ...(isByScenario ? [`${counted(parts.length, 'scenario')}: ${listed(tally)}.`] : []),
    ...ruleUses(report).map(({ name, uses }) => `Rule "${name}": used ${counted(uses, 'time')}.`),
    ...remarks(report),
    ...(parts.some(({ result }) => result.gaps.some(({ kind, isDoubt }) => kind === 'blind' && isDoubt))
      ? ['To accept a blind gap that both sides have alike, put "shared-gaps: expected" in --rules.']
      : []),
    `Verdict: ${AGREEMENT_WORDS[report.verdict]}. ${report.message}`,
  ];
}
