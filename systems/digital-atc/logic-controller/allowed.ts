// The orders that docs/interfaces/atc-logic-controller.md allows, where each input may be one of several things.
import type { Value } from 'safeside';
import type { Area } from '../area/area.js';
import type { Circuit } from '../circuits.js';

export interface Possibilities {
  mayBeClear(circuit: Circuit): boolean;
  mayBeOccupied(circuit: Circuit): boolean;
  /** Undefined is stale. */
  valuesOf(pin: string): (Value | undefined)[];
}

/** The codes that each order may have, in the order of the area's `orderPins`. */
export type Allowed = number[][];

function stopsFrom(area: Area, known: Possibilities, path: Circuit[]): number[] {
  const [first, here] = [path[0]!, path.at(-1)!];
  const pin = area.junctions.get(here);
  return (pin ? known.valuesOf(pin) : [undefined]).flatMap((route) => {
    const next = area.onward(here, route);
    if (!next || next.block === first.block || path.includes(next)) return here.code;
    const offer = area.exits.get(next);
    if (offer) return known.valuesOf(offer).map((code) => Number(code) || here.code);
    const isMeeting = here !== first && next.before.length > 1 && path.some((one) => one.next.length > 1);
    if (isMeeting || !known.mayBeClear(next)) return here.code;
    return [...(known.mayBeOccupied(next) ? [here.code] : []), ...stopsFrom(area, known, [...path, next])];
  });
}

export function ordersOfChannel(area: Area, known: Possibilities): Allowed {
  const stops = area.circuits.map((circuit) => stopsFrom(area, known, [circuit]));
  const entries = [...area.entries.keys()].map((circuit) => [
    ...(known.mayBeOccupied(circuit) ? [0] : []),
    ...(known.mayBeClear(circuit) ? stops[area.circuits.indexOf(circuit)]! : []),
  ]);
  return [...entries, ...stops];
}

/** Each outcome that the vote may have. Orders that are all 0 are one. */
export function outcomesOf(area: Area, known: Possibilities): Allowed[] {
  const results = new Map<unknown, Allowed>();
  const resultOf = (fault: unknown): Allowed =>
    results.getOrInsertComputed(fault, () =>
      ordersOfChannel(
        area,
        fault === 'sound'
          ? known
          : { ...known, mayBeClear: () => fault === 'too-far', mayBeOccupied: () => fault === 'too-near' },
      ),
    );
  const outcomes = new Map<string, Allowed>();
  for (const first of known.valuesOf('channel-1'))
    for (const second of known.valuesOf('channel-2'))
      for (const third of known.valuesOf('channel-3')) {
        const alive = [first, second, third].filter((fault) => fault !== 'dead');
        const twice = alive.find((fault, at) => alive.indexOf(fault) < at);
        if (twice) {
          outcomes.set(String(twice), resultOf(twice));
          continue;
        }
        // Unlike channels agree where the line happens to be as a wrong one takes it.
        let mustAgree = false;
        for (const [at, one] of alive.entries())
          for (const other of alive.slice(0, at)) {
            const [own, others] = [resultOf(one), resultOf(other)];
            const shared = own.map((codes, index) => codes.filter((code) => others[index]!.includes(code)));
            if (shared.some((codes) => codes.length === 0)) continue;
            outcomes.set(`${one} ${other}`, shared);
            mustAgree ||= [...own, ...others].every((codes) => new Set(codes).size === 1);
          }
        if (!mustAgree)
          outcomes.set(
            'none',
            area.orderPins.map(() => [0]),
          );
      }
  return [...outcomes.values()];
}
