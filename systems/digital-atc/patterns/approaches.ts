// Finds the approaches to a circuit's end.
import { isOutside, waysBefore, type Way } from 'safeside/line';
import type { Circuit } from '../circuits.js';

/** A way, with how far its two ends lie before the end of some circuit. */
export interface Behind {
  way: Way;
  nearM: number;
  farM: number;
}

/** The circuit's own ways, from its end backwards. */
function waysOf({ ways }: Circuit): Behind[] {
  let farM = 0;
  return ways.toReversed().map((way) => ({ way, nearM: farM, farM: (farM += way.lengthM) }));
}

/** Every path by which a train can come to the end of a circuit, each from there back to this distance or the line's end. */
export function approachesTo(circuit: Circuit, distanceM: number): Behind[][] {
  const paths = [waysOf(circuit)];
  for (const path of paths) {
    for (let last; (last = path.at(-1)!).farM < distanceM;) {
      const { farM } = last;
      const [first, ...others] = waysBefore(last.way)
        .filter((way) => !isOutside(way))
        .map((way) => ({ way, nearM: farM, farM: farM + way.lengthM }));
      if (!first) break;
      paths.push(...others.map((other) => [...path, other]));
      path.push(first);
    }
  }
  return paths;
}

/** The ways of all those paths, each once for each distance at which it lies. */
export function waysBehind(circuit: Circuit, distanceM: number): Behind[] {
  const found = waysOf(circuit);
  const seen = new Map<Way, Set<number>>();
  for (let at = found.length - 1; at < found.length; at++) {
    const { way: from, farM } = found[at]!;
    for (const way of farM < distanceM ? waysBefore(from) : []) {
      const distances = seen.get(way) ?? seen.set(way, new Set()).get(way)!;
      if (!isOutside(way) && distances.size < distances.add(Math.round(farM)).size)
        found.push({ way, nearM: farM, farM: farM + way.lengthM });
    }
  }
  return found;
}
