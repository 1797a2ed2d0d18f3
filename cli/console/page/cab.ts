// Draws a protected train's cab.
import type { CabView, LineView } from '../view.js';
import { ask } from './connection.js';
import { byId, html, label, path, setOptions, show, svg } from './dom.js';

const [X, Y, RADIUS] = [120, 104, 94];
const SWEEP = 1.4 * Math.PI;

const chooser = byId<HTMLSelectElement>('train');
chooser.onchange = () => ask({ type: 'choose', train: chooser.value });

/** As in a Digital ATC cab: a lamp every 5 km/h up to 110. Faster lines have one every 20. */
function dial({ kmh, permittedKmh, topKmh, isStopping, isApproaching }: CabView): SVGElement[] {
  const stepKmh = topKmh > 160.5 ? 20 : topKmh > 110.5 ? 10 : 5;
  const lamps = Math.max(Math.ceil(topKmh / stepKmh - 0.01), 110 / stepKmh);
  const at = (speedKmh: number, radius: number): [number, number] => {
    const angle = SWEEP * (Math.min(1.02, speedKmh / (lamps * stepKmh)) - 0.5);
    return [X + radius * Math.sin(angle), Y - radius * Math.cos(angle)];
  };
  const lit = Math.min(lamps, Math.floor(permittedKmh / stepKmh + 0.02));
  const ring = Array.from({ length: lamps + 1 }, (_, lamp) => {
    const [cx, cy] = at(lamp * stepKmh, RADIUS);
    const style = lamp === 0 && (isStopping || lit === 0) ? 'zero' : lamp === lit ? 'lit' : 'lamp';
    const [x, y] = at(lamp * stepKmh, RADIUS - 27);
    return [
      svg('circle', { cx, cy, r: style === 'lamp' ? 3 : 6.5, class: style }),
      path(
        `M${at(lamp * stepKmh, RADIUS - 10).join()}L${at(lamp * stepKmh, RADIUS - (lamp % 2 ? 13 : 17)).join()}`,
        'thin',
      ),
      ...(lamp % 2 === 0 ? [label(x, y + 3, String(lamp * stepKmh), 'middle')] : []),
    ];
  });
  return [
    ...ring.flat(),
    path(`M${at(kmh, -8).join()}L${at(kmh, RADIUS - 16).join()}`, 'needle'),
    label(X, Y + 48, kmh.toFixed(0), 'middle speed'),
    label(X, Y + 61, 'km/h', 'middle faint'),
    svg('rect', {
      x: X - 62,
      y: 176,
      width: 124,
      height: 19,
      rx: 3,
      class: isApproaching ? 'approach' : 'lamp',
    }),
    label(
      X,
      189,
      isApproaching ? 'PATTERN APPROACH' : 'approach lamp off',
      isApproaching ? 'middle inverse' : 'middle faint',
    ),
  ];
}

export function showCab(cab: CabView | null, line: LineView | null): void {
  show('cab', cab);
  if (!cab || !line) return;
  setOptions(
    chooser,
    line.trains.map(({ name }) => name),
  );
  if (document.activeElement !== chooser) chooser.value = cab.train;
  byId('dial').replaceChildren(...dial(cab));
  byId('dial').setAttribute(
    'aria-label',
    `${cab.kmh.toFixed(0)} km/h${cab.isApproaching ? ', near the pattern' : ''}`,
  );
  const facts = [
    [cab.isProtected ? 'Permitted' : 'Line limit', `${Math.floor(cab.permittedKmh + 0.1)} km/h`],
    ['To the stopping point', cab.toStopM === undefined ? 'none' : `${cab.toStopM} m`],
    cab.isProtected ? ['Brake', cab.brake] : ['Protection', 'none'],
  ];
  byId('cab-facts').replaceChildren(
    ...facts.flatMap(([name, value]) => [html('dt', {}, name!), html('dd', {}, value!)]),
  );
}
