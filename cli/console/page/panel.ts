// Draws the line with its trains.
import type { Span } from '../../../rig/core/journal/line-events.js';
import type { Diagram, LineView } from '../view.js';
import { ask } from './connection.js';
import { byId, label, path, say, show, svg } from './dom.js';
import { Layout, MARGIN, type Point } from './layout.js';
import * as symbols from './symbols.js';

const BLADE = 12;

const titled = (shape: SVGElement, title: string): SVGElement => (
  shape.append(svg('title', {}, title)),
  shape
);

/** Places each label in the first of its spots that is free, and leaves it out if none is. */
class Labels {
  private readonly taken = new Map<number, [left: number, right: number, y: number][]>();

  constructor(private readonly width: number) {}

  reserve([x, y]: Point, width: number): void {
    const band = Math.round(y / 10);
    this.taken.set(band, [...(this.taken.get(band) ?? []), [x - width / 2, x + width / 2, y]]);
  }

  place(text: string, spots: Point[], letterWidth = 5.8): Point | undefined {
    const half = (text.length * letterWidth) / 2 + 1;
    const isFree = ([x, y]: Point): boolean =>
      [-1, 0, 1]
        .flatMap((step) => this.taken.get(Math.round(y / 10) + step) ?? [])
        .every(([left, right, otherY]) => x + half < left || x - half > right || Math.abs(y - otherY) >= 10);
    const spot = spots
      .map(([x, y]): Point => [Math.min(Math.max(x, half), this.width - half), y])
      .find(isFree);
    if (spot) this.reserve(spot, 2 * half);
    return spot;
  }
}

/** The track diagram: what never changes is drawn once, states when one changes, and trains in every view. */
class Panel {
  private readonly layers = { ground: svg('g'), states: svg('g'), names: svg('g'), trains: svg('g') };
  private readonly pointsLabels = new Map<string, Point>();
  private readonly labels: Labels;
  private drawnStates = '';

  constructor(readonly layout: Layout) {
    const { width, height, diagram } = layout;
    this.labels = new Labels(width);
    this.drawGround();
    this.drawNames();
    byId('diagram').replaceChildren(
      svg('svg', { width, height, role: 'img', 'aria-label': diagram.name }, ...Object.values(this.layers)),
    );
  }

  draw({ states, held, trains }: LineView, chosen: string | undefined): void {
    const { layout, layers } = this;
    if (this.drawnStates !== JSON.stringify([states, held]))
      this.drawStates(states, new Map(Object.entries(held)));
    this.drawnStates = JSON.stringify([states, held]);
    const authorities = trains.flatMap(({ authority }) => {
      const last = authority.at(-1);
      if (!last) return [];
      const [x, y] = layout.at(last[0], last[2]);
      return [path(layout.along(authority, 7), 'authority'), path(`M${x} ${y + 3}v9`, 'authority-end')];
    });
    const bodies = trains.map(({ name, track, chainageM, sense, kmh }) =>
      symbols.train(name, kmh, layout.at(track, chainageM), sense, name === chosen),
    );
    layers.trains.replaceChildren(...authorities, ...bodies);
  }

  private drawGround(): void {
    const { layout } = this;
    const { tracks, joins, marks } = layout.diagram;
    const { ground } = this.layers;
    for (const { sort, track, atM, toM = atM } of marks) {
      const [x, y] = layout.at(track, atM);
      if (sort === 'crossing') ground.append(path(`M${x} ${y - 18}v36`, 'road'));
      if (sort !== 'station') continue;
      const [fromX, toX] = [layout.x(Math.min(atM, toM)), layout.x(Math.max(atM, toM))];
      const grown = Math.max(0, 14 - (toX - fromX)) / 2;
      ground.append(path(layout.between(track, Math.max(0, fromX - grown), toX + grown, 13), 'platform'));
    }
    tracks.forEach(({ buffersM }, track) => {
      ground.append(path(layout.whole(track), 'rail'));
      for (const [x, y] of buffersM.map((atM) => layout.at(track, atM)))
        ground.append(path(`M${x} ${y - 7}v14`, 'rail'));
    });
    for (const { sort, track, atM } of marks) {
      const [x, y] = layout.at(track, atM);
      if (sort === 'joint') ground.append(path(`M${x} ${y - 2}v4`, 'joint'));
    }
    // Letters show where a strip goes on, and where ends meet that lie apart on the panel.
    const letter = (index: number): string => String.fromCharCode(65 + (index % 26));
    for (let strip = 1; strip < layout.strips; strip++) {
      const x = strip * layout.stripWidth;
      const [[, above], [, below]] = [layout.point(x, 0, strip - 1), layout.point(x, 0, strip)];
      ground.append(
        label(layout.width - MARGIN + 5, above + 3, `${letter(strip - 1)} ›`, 'faint'),
        label(MARGIN - 5, below + 3, `› ${letter(strip - 1)}`, 'faint end'),
      );
    }
    const loops = tracks.flatMap(({ isLoop, fromM, toM }, track) =>
      isLoop ? { track, atM: toM, other: track, otherM: fromM } : [],
    );
    [...loops, ...joins.filter((join) => layout.isFar(join))].forEach(
      ({ track, atM, other, otherM }, index) => {
        for (const [x, y] of [layout.at(track, atM), layout.at(other, otherM)])
          ground.append(
            label(
              x + (x < layout.width / 2 ? -5 : 5),
              y + 3,
              `${index + 1} ›`,
              x < layout.width / 2 ? 'faint end' : 'faint',
            ),
          );
      },
    );
  }

  private drawNames(): void {
    const { layout, labels } = this;
    const { marks, joins, tracks, rows } = layout.diagram;
    const put = (text: string, spots: Point[], style: string, letterWidth?: number): void => {
      const spot = labels.place(text, spots, letterWidth);
      if (spot) this.layers.names.append(label(...spot, text, `middle ${style}`));
    };
    const marked = (sort: string): { name: string; sense: number; x: number; y: number }[] =>
      marks
        .filter((mark) => mark.sort === sort)
        .map(({ name, sense = 1, track, atM, toM = atM }) => {
          const [x, y] = layout.at(track, (atM + toM) / 2);
          return { name, sense, x, y };
        });
    for (const { x, y, sense } of marked('signal')) labels.reserve([x + 6 * sense, y - 12 * sense + 4], 14);
    for (const { x, y, name } of marked('crossing')) {
      labels.reserve([x, y + 30], 5.8 * (name.length + 12));
      labels.reserve([x, y - 8], 18);
    }
    const named = new Set<string>();
    for (const { name, x, y } of marked('station').reverse())
      if (named.size < named.add(name).size)
        put(
          name,
          [
            [x, y + 29],
            [x, y + 41],
            [x, y - 34],
          ],
          'station',
          6.6,
        );
    for (const { name, track, atM, other } of joins) {
      const [x, y] = layout.at(track, atM);
      const side =
        (rows[other] ?? layout.rowAt(other, layout.x(atM) + 8)) > layout.rowAt(track, layout.x(atM)) ? -1 : 1;
      const spots = [side, -side, 2 * side].map((one): Point => [x, y + 4 + 12 * one]);
      const spot = name === undefined ? undefined : labels.place(`${name} N`, spots);
      if (spot) this.pointsLabels.set(name!, spot);
    }
    for (const { name, x, y, sense } of marked('signal'))
      put(name, [[x + 5 * sense, y - 24 * sense + 4]], 'faint');
    tracks.forEach(({ name, fromM, toM }, track) => {
      const [left, right] = [layout.x(Math.min(fromM, toM)), layout.x(Math.max(fromM, toM))];
      const spots = [0.08, 0.3, 0.5, 0.92]
        .map((share) => left + share * (right - left))
        .map((x) => layout.point(x, layout.rowAt(track, x)));
      if (tracks.length > 1 && rows[track] !== null && right - left > 150)
        put(
          name,
          spots.map(([x, y]) => [x, y - 8]),
          'faint',
        );
    });
    for (const { name, spans } of layout.diagram.blocks ?? []) {
      const [longest] = spans
        .map(([track, fromM, toM]) => ({
          track,
          left: layout.x(fromM),
          width: layout.x(toM) - layout.x(fromM),
        }))
        .sort((a, b) => Math.abs(b.width) - Math.abs(a.width));
      if (!longest || Math.abs(longest.width) < 4 * name.length) continue;
      const spots = [0.5, 0.25, 0.75]
        .map((share) => longest.left + share * longest.width)
        .map((x) => layout.point(x, layout.rowAt(longest.track, x)));
      put(
        name,
        [-8, 16].flatMap((dy) => spots.map(([x, y]): Point => [x, y + dy])),
        'block',
        5.2,
      );
    }
  }

  private drawStates(states: LineView['states'], held: Map<string, Span[]>): void {
    const { layout } = this;
    const { blocks = [], routes = [], marks, joins } = layout.diagram;
    const stateOf = (sort: string, name: string): string | undefined => states[`${sort} ${name}`];
    const parts = [
      ...routes
        .filter(({ name }) => (stateOf('route', name) ?? 'free') !== 'free')
        .map(({ name, spans }) =>
          titled(path(layout.along(held.get(name) ?? spans), 'route'), `Route ${name}`),
        ),
      ...blocks
        .filter(({ name }) => stateOf('block', name) === 'occupied')
        .map(({ name, spans }) => titled(path(layout.along(spans), 'occupied'), `Block ${name}: occupied`)),
      ...joins.flatMap((join) =>
        join.name === undefined ? [] : this.points(join, stateOf('points', join.name) ?? ''),
      ),
      ...marks.flatMap(({ sort, name, track, atM, sense = 1 }) => {
        if (sort === 'signal')
          return symbols.signal(name, stateOf(sort, name) ?? 'stop', layout.at(track, atM), sense);
        return sort === 'crossing'
          ? symbols.crossing(name, stateOf(sort, name) ?? 'not down', layout.at(track, atM))
          : [];
      }),
    ];
    this.layers.states.replaceChildren(...parts);
  }

  /** The blade is drawn along the way that is detected. */
  private points({ name, track, atM, other, otherM }: Diagram['joins'][number], state: string): SVGElement[] {
    const { layout } = this;
    const { fromM, toM } = layout.diagram.tracks[other]!;
    const letter = { normal: 'N', reverse: 'R' }[/detected (\w+)/.exec(state)?.[1] ?? ''];
    const [x, sense] = [layout.x(atM), Math.sign(fromM + toM - 2 * otherM)];
    const blade = path(
      letter ? layout.between(letter === 'N' ? track : other, x, x + sense * BLADE) : '',
      'blade',
    );
    titled(blade, `Points ${name}: ${state}`);
    const [pointX, pointY] = layout.at(track, atM);
    const spot = this.pointsLabels.get(name!);
    if (spot)
      return [blade, label(...spot, `${name} ${letter ?? '?'}`, `middle ${letter ? 'points' : 'alarm'}`)];
    return [blade, ...(letter ? [] : [label(pointX, pointY - 6, '?', 'middle alarm')])];
  }
}

let panel: Panel | undefined;
let size = '';

export function showPanel(diagram: Diagram | null, line: LineView | null, chosen: string | undefined): void {
  show('panel', diagram);
  if (!diagram || !line) return;
  const { offsetWidth, offsetHeight } = byId('diagram');
  const zoom = Number(byId<HTMLSelectElement>('zoom').value);
  if (panel?.layout.diagram !== diagram || size !== String([offsetWidth, offsetHeight, zoom])) {
    size = String([offsetWidth, offsetHeight, zoom]);
    // Room is left for a scroll bar.
    panel = new Panel(new Layout(diagram, Math.max(300, offsetWidth - 16), offsetHeight, zoom));
    say('line-name', diagram.name);
  }
  panel.draw(line, chosen);
}

byId('enlarge').onclick = () =>
  byId('enlarge').setAttribute('aria-pressed', String(document.body.classList.toggle('is-enlarged')));
byId('legend').append(...symbols.legend());
byId('diagram').addEventListener('pointerdown', ({ target }) => {
  const train = (target as Element).closest<SVGElement>('.train')?.dataset.train;
  if (train !== undefined) ask({ type: 'choose', train });
});
