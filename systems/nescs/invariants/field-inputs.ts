// What a signal FC's timed inputs may show: its two receivers, and the code that it holds of a passing train.
import type { Value } from 'safeside';
import { namesOf } from '../link/datagrams.js';
import { Possible, truths } from './possible.js';
import type { UnitState } from './unit-state.js';

/** Gives whether that receiver may show clear, or occupied, at some instant of a time. */
export function receiverOf(unit: UnitState, end: string): (fromMs: number, toMs: number) => boolean[] {
  const slackMs = unit.timeOf('detection-tolerance') + unit.marginMs;
  const [entryMs, departureMs] = [unit.timeOf('entry-time'), unit.timeOf('departure-time')];
  const isClear = new Possible(true, false);
  isClear.set(unit.startedMs + departureMs + slackMs, true);
  const shunt = unit.pin(`${end}-shunt`);

  unit.onPin(`${end}-shunt`, (isShunted, fromMs, toMs) => {
    if (isShunted) {
      // A shunt keeps it occupied, unless it may have been too short to be seen.
      if (toMs < Infinity && isClear.is(false, fromMs, toMs + slackMs)) return isClear.set(toMs, false);
      isClear.add(false, fromMs + entryMs - slackMs);
      if (toMs === Infinity) return;
      isClear.add(true, toMs, toMs + entryMs + slackMs);
      return isClear.set(toMs + entryMs + slackMs, false);
    }
    const wasSeen = isClear.is(false, fromMs) && shunt.is(true, fromMs - 2 * slackMs, fromMs - 1);
    isClear.add(true, wasSeen ? fromMs + departureMs - slackMs : fromMs);
    if (toMs < Infinity) isClear.set(Math.max(toMs, unit.startedMs) + departureMs + slackMs, true);
  });

  return (fromMs, toMs) => {
    const wasDead = unit.power.wasSurely(false, toMs - departureMs + slackMs, fromMs);
    return truths(
      isClear.may(true, fromMs, toMs) && !wasDead,
      isClear.may(false, fromMs, toMs) || unit.works(fromMs - departureMs - slackMs, toMs).includes(false),
    );
  };
}

/** Gives the codes that it may report at some instant of a time. */
export function trainCodeOf(unit: UnitState): (fromMs: number, toMs: number) => number[] {
  const names: Value[] = namesOf('feedback', 'train-code');
  const code = new Possible(...names.keys());
  code.set(unit.startedMs, 0);
  const [heldMs, slackMs] = [unit.timeOf('code-time'), unit.timeOf('code-tolerance') + unit.marginMs];
  let sureMs = Infinity;

  unit.onPin('passing-code', (name, fromMs, toMs) => {
    const number = names.indexOf(name);
    if (number > 0) {
      code.add(number, fromMs);
      if (toMs < Infinity) code.set((sureMs = toMs + unit.timeOf('shortest-code')), number);
      return;
    }
    // One that was too short may have been missed, and have left the code before it.
    if (fromMs < sureMs - unit.marginMs) for (const one of [0, ...code.over(fromMs)]) code.add(one, fromMs);
    code.add(0, fromMs + heldMs - slackMs);
    if (toMs < Infinity) code.set(toMs + heldMs + slackMs, 0);
  });

  return (fromMs, toMs) => [
    ...code.over(fromMs, toMs),
    ...(unit.works(fromMs - heldMs - slackMs, toMs).includes(false) ? [0] : []),
  ];
}
