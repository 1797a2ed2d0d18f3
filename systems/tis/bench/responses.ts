// What a unit must do as a slave, as rules over the frames at its ports.
import type { Fields, MessageMark, SequenceRule, Timing } from 'safeside';
import { decodeStatus, type Status } from '../layouts.js';
import { LOOPS } from '../ring/figures.js';
import { endOfRound } from './rounds.js';
import { isOwn, type Train } from './train.js';

/** Time for the last frames of a recording to come through the unit. */
export const SETTLE_MS = 400;

/** Journals so many whole rounds of the rig's master, and counts their sound commands to the unit. */
export async function recordCycles(
  train: Train,
  count: number,
): Promise<{ since: MessageMark; commands: number }> {
  // The last share may still be on its way by the other loop.
  const rest = (): Promise<unknown> => train.record(train.figures.retryMs + 50);
  await endOfRound(train).then(rest);
  return train.listen(async (since) => {
    let commands = 0;
    const stop = train.watch(({ way, frame, isCopy }) => {
      if (way === 'fed' && frame?.type === 'command' && frame.to === train.car && !isCopy) commands++;
    });
    for (let round = 0; round < count; round++) await endOfRound(train).then(rest);
    stop();
    await train.record(SETTLE_MS);
    return { since, commands };
  });
}

/** Each command for the unit that came before `beforeMs` gets one response on each loop, and it sends nothing else. */
export function rulesOfResponses(car: number, retryMs: number, beforeMs: number): SequenceRule[] {
  const [own, command] = [{ way: 'own' }, { way: 'fed', type: 'command', to: car }];
  const timing = {
    name: 'longest time from a command to the end of its response',
    limitsMs: [null, retryMs],
  } satisfies Timing;
  const strays = [
    { type: { not: 'response' } },
    { from: { not: car } },
    { car: { not: car } },
    { isFailed: true },
  ];
  return [
    { never: strays.map((stray) => ({ ...own, ...stray })) },
    {
      each: own,
      partner: command,
      same: { serial: 'serial', to: 'from' },
      when: 'before',
      isShared: true,
      mayBeNone: true,
    },
    ...LOOPS.map((loop): SequenceRule => ({
      each: { ...command, isCopy: false },
      partner: { ...own, loop },
      same: { serial: 'serial', from: 'to' },
      isOnlyOne: true,
      mayBeNone: true,
      beforeMs,
      timing,
    })),
  ];
}

/** Whatever of these was fed to the unit before `beforeMs` comes out on the same loop, once. */
export const rulesOfPassing = (beforeMs: number, only: Fields = {}): SequenceRule[] => [
  {
    each: { way: 'fed', ...only },
    partner: { way: 'passed' },
    same: { loop: 'loop', digest: 'digest' },
    isOnlyOne: true,
    beforeMs,
  },
];

/** The unit's status as the ring next has it, in a response or in the unit's own share. */
export async function nextStatus(
  train: Train,
  patienceMs = 2.5 * train.figures.cycleMs,
): Promise<Status | undefined> {
  const sighting = await train.next(
    (one) =>
      !one.isCopy && (isOwn(one, 'response') || (isOwn(one, 'share') && one.frame!.body[0] === train.car)),
    patienceMs,
  );
  return sighting && decodeStatus(sighting.frame!.body);
}
