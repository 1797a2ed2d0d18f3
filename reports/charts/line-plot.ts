// A track diagram, to scale along the line. Rows are chosen to keep tracks apart, and do not show left from
// right.
import type { LineDrawing } from '../../rig/core/journal/line-events.js';
import { rowsOf, withoutCrossovers } from './line-rows.js';
import { element } from '../markup.js';
import { band, INK, label, line, picture, shorten, ticksOf, VERDICT_INK } from './svg.js';

const MARGIN = 70;
const ROW = 64;
const TOP = 96;
/** How far along the line a branch takes to reach its own row. */
const SLANT = 12;
const [NARROWEST, WIDEST] = [1100, 20_000];

const small = { 'font-size': 9, 'text-anchor': 'middle' };

function markOf(
  { sort, name, sense = 1, toM }: LineDrawing['marks'][number],
  x: number,
  y: number,
  toX: number,
): string[] {
  const side = y - 13 * sense;
  switch (sort) {
    case 'station':
      return [
        band(
          Math.min(x, toX),
          Math.max(x, toX),
          y - 5,
          10,
          '#bfdbfe',
          toM === undefined ? name : `platform of ${name}`,
        ),
        label((x + toX) / 2, y + 30, shorten(name, 22), { ...small, 'font-size': 11, 'font-weight': 'bold' }),
      ];
    case 'signal':
      return [
        element('path', { d: `M${x} ${y}V${side}h${5 * sense}`, fill: 'none', stroke: INK.text }),
        element('circle', { cx: x + 8 * sense, cy: side, r: 3.5, fill: VERDICT_INK.fail }),
        label(x + 4 * sense, sense > 0 ? side - 7 : side + 13, shorten(name, 10), small),
      ];
    case 'crossing':
      return [
        band(x - 3, x + 3, y - 14, 28, VERDICT_INK.inconclusive, name),
        label(x, y - 19, shorten(name, 20), { ...small, fill: VERDICT_INK.inconclusive }),
      ];
    case 'transponder':
      return [element('path', { d: `M${x} ${y + 1}l3 6h-6z`, fill: INK.stimulus })];
    case 'diamond':
      return [
        element('path', { d: `M${x} ${y - 6}l6 6l-6 6l-6 -6z`, fill: '#fff', stroke: INK.text }),
        label(x, y + 17, shorten(name, 10), small),
      ];
    case 'joint':
      return [line(x, y - 4, x, y + 4, INK.text)];
  }
}

/** The limits and gradients of the first track. */
function profileOf({ profile, tracks }: LineDrawing, x: (atM: number) => number, top: number): string[] {
  const strips = [
    ['km/h', (part: (typeof profile)[number]) => Math.round(3.6 * part.limitMps)],
    ['‰', (part: (typeof profile)[number]) => Math.round(10_000 * part.slope) / 10],
  ] as const;
  return strips.flatMap(([unit, valueOf], row) => {
    const starts = profile.filter(
      (part, index) => index === 0 || valueOf(part) !== valueOf(profile[index - 1]!),
    );
    const y = top + 20 * row;
    const parts = starts.flatMap((part, index) => {
      const [from, to] = [x(part.fromM), x(starts[index + 1]?.fromM ?? tracks[0]!.toM)];
      return [
        band(from, to, y, 16, index % 2 === 0 ? '#e5e7eb' : '#f3f4f6', `${valueOf(part)} ${unit}`),
        to - from > 16 ? label((from + to) / 2, y + 12, String(valueOf(part)), small) : '',
      ];
    });
    return [label(8, y + 12, unit, { 'font-size': 10, fill: INK.faint }), ...parts];
  });
}

export function linePlot(drawing: LineDrawing): string {
  const { tracks, zones } = drawing;
  const { joins, hidden } = withoutCrossovers(drawing);
  const marks = drawing.marks.filter(({ track }) => !hidden.has(track));
  const ends = tracks.flatMap(({ fromM, toM }) => [fromM, toM]);
  const [lowM, highM] = [Math.min(...ends), Math.max(...ends)];
  const width = Math.min(
    WIDEST,
    Math.max(NARROWEST, 46 * marks.filter(({ sort }) => sort === 'signal').length, 56 * joins.length),
  );
  const x = (atM: number): number =>
    Math.round(10 * (MARGIN + ((width - 2 * MARGIN) * (atM - lowM)) / (highM - lowM))) / 10;
  const rows = rowsOf(drawing, joins, hidden);
  const y = (track: number): number => TOP + ROW * rows[track]!;
  const bottom = TOP + ROW * Math.max(...rows) + 48;

  // A track that leaves another at a slant begins that much further in.
  const insetX = (track: number, atM: number): number => {
    const { fromM, toM } = tracks[track]!;
    const isSlanted = joins.some(
      (join) =>
        join.other === track &&
        !join.otherName &&
        Math.abs(join.otherM - atM) < 0.5 &&
        rows[join.track] !== rows[track],
    );
    return (
      x(atM) +
      (isSlanted ? Math.sign(fromM + toM - 2 * atM) * Math.min(SLANT, Math.abs(x(toM) - x(fromM)) / 2) : 0)
    );
  };
  const rail = (x1: number, y1: number, x2: number, y2: number): string =>
    element('line', { x1, y1, x2, y2, stroke: INK.trace, 'stroke-width': 2, 'stroke-linecap': 'round' });
  const pointsLabel = (name: string | undefined, atM: number, track: number, towards: number): string =>
    name
      ? label(x(atM), y(track) + (y(towards) > y(track) ? -6 : 13), shorten(name, 10), {
          ...small,
          fill: VERDICT_INK.pass,
        })
      : '';
  const drawn = (sorts: (sort: string) => boolean): string[] =>
    marks
      .filter(({ sort }) => sorts(sort))
      .flatMap((mark) => markOf(mark, x(mark.atM), y(mark.track), x(mark.toM ?? mark.atM)));

  return picture(
    bottom + 74,
    drawing.name,
    [
      label(8, 20, drawing.name, { 'font-size': 15, 'font-weight': 'bold' }),
      label(
        MARGIN,
        36,
        'Red: signals. Blue: platforms. Violet: transponders. Brown: level crossings. Ticks: the ends of blocks.',
        { 'font-size': 10, fill: INK.faint },
      ),
      ...zones.flatMap(({ name, owner, fromM, toM }, index) => [
        band(x(fromM), x(toM), 42, 15, index % 2 === 0 ? '#ede9fe' : '#dcfce7'),
        label(x((fromM + toM) / 2), 53, `${name}: ${owner}`, { ...small, 'font-size': 10 }),
      ]),
      ...ticksOf(lowM, highM, width / 110).flatMap((tick) => [
        line(x(tick), 60, x(tick), bottom, INK.grid),
        label(x(tick), bottom + 12, `${tick / 1000} km`, { ...small, fill: INK.faint }),
      ]),
      ...drawn((sort) => sort === 'station'),
      ...tracks.flatMap(({ name, fromM, toM, buffersM }, track) =>
        hidden.has(track)
          ? []
          : [
              rail(insetX(track, fromM), y(track), insetX(track, toM), y(track)),
              ...buffersM.map((atM) => rail(x(atM), y(track) - 6, x(atM), y(track) + 6)),
              Math.abs(x(toM) - x(fromM)) > 7 * name.length + 2 * SLANT
                ? label(x(Math.min(fromM, toM)) + SLANT + 3, y(track) - 5, name, {
                    'font-size': 10,
                    'font-style': 'italic',
                    fill: INK.faint,
                  })
                : '',
            ],
      ),
      ...joins.flatMap(({ name, track, atM, other, otherM, otherName }) => [
        rail(x(atM), y(track), insetX(other, otherM), y(other)),
        pointsLabel(name, atM, track, other),
        pointsLabel(otherName, otherM, other, track),
      ]),
      ...drawn((sort) => sort !== 'station'),
      ...profileOf(drawing, x, bottom + 24),
    ],
    width,
  );
}
