// Finds a train's stopping point.
import type { Circuit } from '../circuits.js';

/** What a logic controller knows of the line. */
export interface View {
  isClear(circuit: Circuit): boolean;
  /** Where the routes that are set lead from a circuit. */
  onward(circuit: Circuit): Circuit | undefined;
}

/** The furthest circuit to whose end a train in `from` may run. */
export function stoppingPoint(from: Circuit, view: View, reachM = from.reachM): Circuit {
  let [stop, aheadM, hasForked] = [from, 0, false];
  while (aheadM < reachM) {
    const next = view.onward(stop);
    if (!next || next.block === from.block || !view.isClear(next)) break;
    hasForked ||= stop.next.length > 1;
    // Where two ways meet again, a message could not say which of them it means.
    if (hasForked && next.before.length > 1 && stop !== from) break;
    stop = next;
    aheadM += next.lengthM;
  }
  return stop;
}
