// What a unit does as a slave, judged by the frames at its ports.
import { timeInterval, type Interval } from 'safeside';
import { decodeStatus, type RingFrame, type Status } from '../layouts.js';
import { LOOPS } from '../ring/figures.js';
import { endOfRound } from './rounds.js';
import { describe, isOwn, type Sighting, type Train } from './train.js';

/** Time for the last frames of a recording to come through the unit. */
export const SETTLE_MS = 400;

const isCommandFor = ({ car }: Train, { way, frame }: Sighting): boolean =>
  way === 'fed' && frame?.type === 'command' && frame.to === car;

/** Watches so many whole rounds of the rig's master. */
export async function recordCycles(train: Train, count: number): Promise<Sighting[]> {
  const sightings: Sighting[] = [];
  // The last share may still be on its way by the other loop.
  const rest = (): Promise<unknown> => train.record(train.figures.retryMs + 50);
  await endOfRound(train).then(rest);
  const stop = train.watch((sighting) => sightings.push(sighting));
  for (let round = 0; round < count; round++) await endOfRound(train).then(rest);
  await train.record(SETTLE_MS);
  stop();
  return sightings;
}

/** Each command for the unit must get one response on each loop, and it may send nothing else. */
export function judgeResponses(
  train: Train,
  sightings: Sighting[],
): { flaw?: string; commands: number; timeMs: Interval } {
  const endMs = train.timers.now() - SETTLE_MS;
  const commands = sightings.filter(
    (one, index) => isCommandFor(train, one) && sightings.findIndex(({ hex }) => hex === one.hex) === index,
  );
  const answers = (command: RingFrame, { frame }: Sighting): boolean =>
    frame?.type === 'response' &&
    frame.serial === command.serial &&
    frame.to === command.from &&
    frame.from === train.car;
  const own = sightings.filter(({ way }) => way === 'own');
  const result = { commands: commands.filter(({ toMs }) => toMs < endMs).length, timeMs: [0, 0] as Interval };
  const stray = own.find((one) => !commands.some(({ frame }) => answers(frame!, one)));
  if (stray) return { ...result, flaw: `it sent ${describe(stray)} that answers no command for it` };

  for (const command of commands.filter(({ toMs }) => toMs < endMs)) {
    for (const loop of LOOPS) {
      const found = own.filter((one) => one.loop === loop && answers(command.frame!, one));
      if (found.length !== 1)
        return { ...result, flaw: `one command got ${found.length} responses on loop ${loop}` };
      const [{ frame, fromMs, toMs }] = found as [Sighting];
      const { car, kind } = decodeStatus(frame!.body);
      if (car !== train.car || kind === 'failed')
        return { ...result, flaw: `its status was that of car ${car}, of the kind "${kind}"` };
      result.timeMs = timeInterval(
        Math.max(result.timeMs[0], fromMs - command.toMs),
        Math.max(result.timeMs[1], toMs - command.fromMs),
      );
    }
  }
  return result;
}

/** Whatever was fed to the unit must come out on the same loop, once. */
export function flawInPassing(train: Train, sightings: Sighting[]): string | undefined {
  const endMs = train.timers.now() - SETTLE_MS;
  const fed = sightings.filter(({ way, toMs }) => way === 'fed' && toMs < endMs);
  const balance = new Map<string, number>();
  for (const { way, loop, hex } of sightings)
    if (way !== 'own') balance.set(loop + hex, (balance.get(loop + hex) ?? 0) + (way === 'fed' ? 1 : -1));
  const odd = fed.find(({ loop, hex }) => balance.get(loop + hex) !== 0);
  if (fed.length === 0) return 'nothing came to be passed on';
  return (
    odd && `${describe(odd)} ${balance.get(odd.loop + odd.hex)! > 0 ? 'did not come out' : 'came out twice'}`
  );
}

/** The unit's status as the ring next has it, in a response or in the unit's own share. */
export async function nextStatus(
  train: Train,
  patienceMs = 2.5 * train.figures.cycleMs,
): Promise<Status | undefined> {
  const sighting = await train.next(
    (one) => isOwn(one, 'response') || (isOwn(one, 'share') && one.frame!.body[0] === train.car),
    patienceMs,
  );
  return sighting && decodeStatus(sighting.frame!.body);
}
