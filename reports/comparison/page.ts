// Writes a comparison as one HTML page.
import type { Report } from '../../rig/core/compare/records.js';
import type { Agreement, Compared } from '../../rig/core/compare/result.js';
import { lengthMs } from '../../rig/core/compare/trace.js';
import { counted } from '../../rig/core/phrases.js';
import { formatAmount, formatDuration } from '../../rig/core/signals/units.js';
import { element, escape, htmlTable, type Cell } from '../markup.js';
import { closeUps, overview } from './charts.js';
import {
  AGREEMENT_WORDS,
  alignmentText,
  partText,
  ruleUses,
  timeText,
  worstFirst,
  worstPartsFirst,
} from './wording.js';

const MOST_ROWS = 200;
const MOST_SIGNALS = 40;
const MOST_CLOSE_UPS = 8;
const MOST_DRAWN_PARTS = 100;

const GROUNDS: Record<Agreement, string> = {
  agree: '#14532d',
  differ: '#991b1b',
  'nothing-to-compare': '#991b1b',
  inconclusive: '#854d0e',
};
const STYLE = `body{margin:0;font:14px/1.45 sans-serif;color:#1f2937;background:#fff;overflow-wrap:break-word}
header{color:#fff}header>div,main{max-width:900px;margin:auto;padding:12px 16px}
h1{margin:0;font-size:22px}h2{margin:22px 0 6px;font-size:16px}p{margin:6px 0}
.table{overflow-x:auto}table{border-collapse:collapse;width:100%}
th,td{text-align:left;vertical-align:top;padding:4px 14px 4px 0;border-bottom:1px solid #e5e7eb}
.differences td:nth-child(-n+4),.index td:first-child{white-space:nowrap}details>div{scroll-margin-top:44px}
svg{display:block;max-width:100%;height:auto;margin:10px 0;border:1px solid #e5e7eb}
details{border-top:1px solid #d1d5db;padding:8px 0}summary{cursor:pointer}`;

const text = (tag: string, words: string): string => element(tag, {}, escape(words));
const section = (heading: string, parts: string[]): string =>
  parts.length > 0 ? text('h2', heading) + parts.join('\n') : '';
const paragraphs = (heading: string, items: string[]): string =>
  section(
    heading,
    items.map((item) => text('p', item)),
  );

function table(title: string, heading: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  return section(title, [
    element(
      'div',
      { class: `table ${title.toLowerCase().split(' ')[0]}` },
      htmlTable(heading, rows.slice(0, MOST_ROWS)),
    ),
    rows.length > MOST_ROWS
      ? text('p', `These are the first ${MOST_ROWS} of ${rows.length}. --json gives them all.`)
      : '',
  ]);
}

function partHtml(compared: Compared, index: number): string {
  const { title, a, result } = compared;
  const unitOf = (signal: string): string => a.traces[signal]!.unit ?? '';
  const isDrawn = index < MOST_DRAWN_PARTS;
  const body = [
    text('p', alignmentText(result.alignment)),
    paragraphs('Doubts', result.doubts),
    paragraphs('Notes', result.notes),
    section('Traces', [
      isDrawn
        ? overview(compared, MOST_SIGNALS)
        : text('p', `Only the first ${MOST_DRAWN_PARTS} scenarios are drawn.`),
    ]),
    section('Close-ups', isDrawn ? closeUps(compared, MOST_CLOSE_UPS) : []),
    table(
      'Differences',
      ['Status', 'Signal', 'From', 'For', 'What differs', 'Rules'],
      worstFirst(result.differences).map((one) => [
        one.status,
        one.signal,
        timeText(one.fromMs),
        formatDuration(lengthMs(one)),
        partText(one, unitOf(one.signal)),
        one.rules.join(', '),
      ]),
    ),
    table(
      'Signals and tolerances',
      ['Signal', 'Time tolerance', 'Value tolerance', 'Compared for', 'Edges', 'Matched pairs', 'Worst skew'],
      result.signals.map((signal) => [
        signal.name,
        signal.toleranceMs === null ? 'none' : formatDuration(signal.toleranceMs),
        signal.valueTolerance === 0 ? 'none' : formatAmount(signal.valueTolerance, unitOf(signal.name)),
        formatDuration(signal.comparedMs),
        String(signal.edges),
        String(signal.matchedEdges),
        signal.matchedEdges === 0 ? '' : formatDuration(signal.worstSkewMs),
      ]),
    ),
    table(
      'Time not compared',
      ['Signal', 'Side', 'Cause', 'From', 'For'],
      result.gaps.map((gap) => [
        gap.signal,
        gap.side.toUpperCase(),
        gap.kind.replace('-', ' '),
        timeText(gap.fromMs),
        formatDuration(lengthMs(gap)),
      ]),
    ),
  ].join('\n');
  if (title === undefined) return body;
  const summary = element('summary', {}, `${text('b', AGREEMENT_WORDS[result.verdict])} · ${escape(title)}`);
  // A browser opens the part that a link leads into.
  return element(
    'details',
    { open: index === 0 ? '' : undefined },
    summary + element('div', { id: `part-${index + 1}` }, body),
  );
}

/** Those that do not agree, worst first. The rest are only counted, and follow them on the page. */
function indexHtml(parts: Compared[]): string {
  const rows = parts.flatMap(({ title = '', a, result }, index): Cell[][] => {
    if (result.verdict === 'agree' && result.doubts.length === 0) return [];
    const [first] = worstFirst(result.differences).filter(({ status }) => status !== 'explained');
    const why = first
      ? `${first.signal} at ${timeText(first.fromMs)}: ${partText(first, a.traces[first.signal]!.unit)}`
      : (result.doubts[0] ?? result.message);
    return [
      [
        AGREEMENT_WORDS[result.verdict],
        { html: element('a', { href: `#part-${index + 1}` }, escape(title)) },
        why,
      ],
    ];
  });
  const agreed = parts.length - rows.length;
  const rest = element(
    'a',
    { href: `#part-${rows.length + 1}` },
    `They agree in ${counted(agreed, 'scenario')}.`,
  );
  return section('Index', [
    rows.length > 0
      ? element('div', { class: 'table index' }, htmlTable(['Verdict', 'Scenario', 'First reason'], rows))
      : '',
    agreed > 0 ? element('p', {}, rest) : '',
  ]);
}

/** One page that needs no network and no script. */
export function comparisonPage(report: Report): string {
  const verdict = `Verdict: ${AGREEMENT_WORDS[report.verdict]}`;
  const parts = worstPartsFirst(report);
  const isByScenario = report.parts.some(({ title }) => title);
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
${text('title', `Safeside comparison. ${verdict}`)}<style>${STYLE}</style>
<header style="background:${GROUNDS[report.verdict]}"><div>${text('h1', verdict)}${text('p', report.message)}
${text('p', `A: ${report.a}`)}${text('p', `B: ${report.b}`)}</div></header>
<main>${isByScenario ? indexHtml(parts) : ''}${paragraphs('Doubts about the records', report.doubts)}${paragraphs('The records', report.notes)}
${table(
  'Rules',
  ['Rule', 'Allows', 'Reason', 'Uses'],
  ruleUses(report).map(({ name, terms, reason, uses }) => [name, terms, reason, String(uses)]),
)}
${isByScenario ? paragraphs('Scenarios', ["Each scenario's time counts from its first step."]) : text('h2', 'Alignment')}
${parts.map(partHtml).join('\n')}</main></html>
`;
}
