// Chooses the row of each track in a diagram.
import type { LineDrawing } from '../../rig/core/journal/line-events.js';

/** A plain track between points on two others is drawn as one straight line, and takes no row. */
export function withoutCrossovers(drawing: LineDrawing): {
  joins: LineDrawing['joins'];
  hidden: Set<number>;
} {
  const hidden = new Set<number>();
  let { joins } = drawing;
  for (const track of drawing.tracks.keys()) {
    const own = joins.filter((join) => join.track === track || join.other === track);
    const isPlain =
      own.length === 2 &&
      own.every((join) => !(join.other === track ? join.otherName : join.name)) &&
      drawing.marks.every((mark) => mark.track !== track || mark.sort === 'joint');
    const [a, b] = own.map((join) =>
      join.other === track
        ? { name: join.name, track: join.track, atM: join.atM }
        : { name: join.otherName, track: join.other, atM: join.otherM },
    );
    if (!isPlain || a!.track === b!.track) continue;
    const [from, to] = a!.name ? [a!, b!] : [b!, a!];
    hidden.add(track);
    joins = [
      ...joins.filter((join) => !own.includes(join)),
      { ...from, other: to.track, otherM: to.atM, otherName: to.name },
    ];
  }
  return { joins, hidden };
}

/** Each track takes the free row nearest to one that it joins, or else beyond one that it crosses. */
export function rowsOf(
  { tracks, marks }: LineDrawing,
  joins: LineDrawing['joins'],
  hidden: Set<number>,
): number[] {
  const spans = tracks.map(({ fromM, toM }) => [Math.min(fromM, toM), Math.max(fromM, toM)] as const);
  const rows = new Map<number, number>();
  const queue: [track: number, near: number, isSecondTry?: true][] = [];
  const diamonds = marks.filter(({ sort }) => sort === 'diamond');
  const crossedBy = (track: number): number | undefined => {
    const own = diamonds.find((mark) => mark.track === track);
    return diamonds.find((mark) => mark.name === own?.name && mark.track !== track)?.track;
  };
  for (const first of tracks.keys()) {
    for (queue.push([first, 0]); queue.length > 0;) {
      const [track, beside, isSecondTry] = queue.shift()!;
      if (rows.has(track) || hidden.has(track)) continue;
      const crossed = crossedBy(track);
      if (crossed !== undefined && rows.size > 0 && !rows.has(crossed) && !isSecondTry) {
        queue.unshift([crossed, beside, true], [track, beside, true]);
        continue;
      }
      const over = isSecondTry ? rows.get(crossed ?? -1) : undefined;
      const near = over === undefined ? beside : over + Math.sign(over - beside);
      const isFree = (row: number): boolean =>
        [...rows].every(
          ([other, its]) =>
            its !== row ||
            spans[other]![1] <= spans[track]![0] + 1 ||
            spans[other]![0] >= spans[track]![1] - 1,
        );
      let step = 0;
      while (!isFree(near + step)) step = step > 0 ? -step : 1 - step;
      rows.set(track, near + step);
      for (const join of joins)
        if (join.track === track || join.other === track)
          queue.push([join.track + join.other - track, near + step]);
    }
  }
  const lowest = Math.min(...rows.values());
  return tracks.map((_, track) => (rows.get(track) ?? lowest) - lowest);
}

/** Null for a crossover. */
export function rowsOfTracks(drawing: LineDrawing): (number | null)[] {
  const { joins, hidden } = withoutCrossovers(drawing);
  return rowsOf(drawing, joins, hidden).map((row, track) => (hidden.has(track) ? null : row));
}
