// What a unit does as master, judged by the frames at its ports.
import { timeInterval, type Interval } from 'safeside';
import { carsOf, decodeStatus, type RingFrame } from '../layouts.js';
import { LOOPS } from '../ring/figures.js';
import { describe, isOwn, type Sighting, type Train } from './train.js';

export type Sent = Sighting & { frame: RingFrame };

/** One round of polling, with the sharing that ends it. Each frame is listed once, though it went on both loops. */
export interface Round {
  commands: Sent[];
  shares: Sent[];
  /** The sound statuses that each car gave in it. */
  given: Map<number, string[]>;
  all: Sighting[];
}

export const between = (first: Sighting, second: Sighting): Interval =>
  timeInterval(Math.max(0, second.fromMs - first.toMs), second.toMs - first.fromMs);

/** The next round that is seen from its first command. `onStart` is called at that command. */
export async function nextRound(train: Train, onStart?: () => void): Promise<Round> {
  const { cars, cycleMs } = train.figures;
  const round: Round = { commands: [], shares: [], given: new Map(), all: [] };
  const seen = new Set<string>();
  await train.record(3 * cycleMs, (sighting) => {
    const { frame, hex } = sighting;
    const isCommand = isOwn(sighting, 'command');
    if (round.commands.length === 0 && !(isCommand && sighting.opensRound)) return false;
    round.all.push(sighting);
    if (sighting.way === 'fed' && frame?.type === 'response')
      round.given.set(frame.from, [...(round.given.get(frame.from) ?? []), frame.body.toString('hex')]);
    if (sighting.way !== 'own' || seen.has(hex)) return false;
    seen.add(hex);
    if (isCommand && round.shares.length > 0) return true;
    if (isCommand && round.commands.push(sighting as Sent) === 1) onStart?.();
    return isOwn(sighting, 'share') && round.shares.push(sighting as Sent) === cars;
  });
  return round;
}

/** Waits until a round has just ended. */
export async function endOfRound(train: Train): Promise<void> {
  const { cars, cycleMs } = train.figures;
  await train.next(({ frame }) => frame?.type === 'share' && frame.body[0] === cars, 2 * cycleMs);
}

const listed = (numbers: number[]): string => numbers.join(', ') || 'none';

export function flawInPolling({ commands, shares, all }: Round, train: Train): string | undefined {
  const polled = commands.map(({ frame }) => frame.to).filter((car, index, cars) => car !== cars[index - 1]);
  const wanted = train.cars.map(({ number }) => number);
  if (listed(polled) !== listed(wanted)) return `the cars that it polled were ${listed(polled)}`;
  const stray = all.find(
    ({ way, frame }) =>
      way === 'passed' || (way === 'own' && (frame?.from !== train.car || frame.type === 'response')),
  );
  if (stray) return `it ${stray.way === 'passed' ? 'passed on' : 'sent'} ${describe(stray)}`;
  // The round ends with the first copy of its last share, and the other loop may lag.
  const lone = [...commands, ...shares.slice(0, shares.length / 2)].find(({ hex }) =>
    LOOPS.some((loop) => !all.some((one) => one.way === 'own' && one.loop === loop && one.hex === hex)),
  );
  return lone && `${describe(lone)} was not on the other loop`;
}

/** `failed` are the cars that gave no sound response. */
export function flawInSharing(
  { shares, given }: Round,
  train: Train,
  failed: readonly number[],
): string | undefined {
  const about = shares.map(({ frame }) => decodeStatus(frame.body).car);
  if (listed(about) !== listed(carsOf(train.figures.cars)))
    return `the cars whose status it shared were ${listed(about)}`;
  for (const { frame } of shares) {
    const { car, kind } = decodeStatus(frame.body);
    if (frame.to !== train.partner.number) return `it shared with car ${frame.to}`;
    if ((kind === 'failed') !== failed.includes(car))
      return `it reported car ${car} as ${kind === 'failed' ? 'failed' : 'healthy'}`;
    if (car !== train.car && kind !== 'failed' && !given.get(car)?.includes(frame.body.toString('hex')))
      return `what it shared of car ${car} is not what that car had just given`;
  }
  return undefined;
}

/** From the first command to the last share. */
export const lengthOf = ({ commands, shares }: Round): Interval => between(commands[0]!, shares.at(-1)!);
