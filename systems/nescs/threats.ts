// Datagrams that are wrong in exactly one way, so that each shows one defence.
import {
  after,
  datagramOf,
  InputError,
  onEvery,
  overPaths,
  unknown,
  type Fault,
  type Values,
} from 'safeside';
import { crcOf, type Raws } from 'safeside/protocols';
import { aheadOf, codecOf, CYCLE_MS } from './link/datagrams.js';

/** What a flaw may go by: the fields of the last true datagram, and how many have been spoilt before. */
interface Occasion {
  before: Raws;
  count: number;
}

type Change = (raws: Raws, occasion: Occasion) => Raws;

const plus = (number: unknown, step: number): number => aheadOf(Number(number) + step, 0);
/** Each bit in turn, from the top, so that a check of only part of a field shows. */
const flipped = (number: unknown, count: number): number => Number(number) ^ (0x8000 >> (count % 16));

const stepping =
  (step: number): Change =>
  (_, { before }) => ({ sequence: plus(before.sequence, step) });

const CHANGES = new Map<string, Change>([
  ['the same number', stepping(0)],
  ['an earlier number', stepping(-1)],
  ['a number 9 ahead', stepping(9)],
  ['a wrong source', ({ source }, { count }) => ({ source: flipped(source, count) })],
  ['a wrong destination', ({ destination }, { count }) => ({ destination: flipped(destination, count) })],
  ['a wrong CRC', () => ({})],
  ['no echo', () => ({ echoing: 0 })],
  ['an echo from the future', ({ echo }, { count }) => ({ echo: plus(echo, 2 + 1000 * (count % 2)) })],
  // Just before the wrap, 0 would be in turn.
  [
    'the number 0',
    (_, { before }) => ({ sequence: aheadOf(0, Number(before.sequence)) > 16 ? 0 : before.sequence! }),
  ],
  ['a broadcast destination', (_, { count }) => ({ destination: count % 2 === 0 ? 0 : 0xffff })],
  ['a broadcast source', (_, { count }) => ({ source: count % 2 === 0 ? 0 : 0xffff })],
  ['another type', () => ({})],
  ['a byte too many', () => ({})],
]);

export const FLAWS = [...CHANGES.keys(), 'an echo 600 ms old'];

const { compute: checkOf } = crcOf('CRC-32/ISCSI');

/** The flaws that no field can hold, each made in a datagram's bytes. */
function damaged(datagram: Buffer, flaw: string, count: number): Buffer {
  if (flaw === 'a wrong CRC') datagram[datagram.length - 1 - (count % 4)]! ^= 1 << (count % 7);
  if (flaw !== 'another type' && flaw !== 'a byte too many') return datagram;
  const longer = Buffer.concat([datagram.subarray(0, -4), Buffer.alloc(flaw === 'another type' ? 4 : 5)]);
  if (flaw === 'another type') longer[0]! ^= 0x80 >> (count % 3);
  longer.writeUInt32BE(checkOf(longer, 0, longer.length - 4), longer.length - 4);
  return longer;
}

function changeOf(flaw: string, echoMs: number): Change {
  const ageMs = Number(/^an echo (\d+) ms old$/.exec(flaw)?.[1]);
  const cycles = (ageMs - echoMs) / CYCLE_MS;
  if (Number.isInteger(cycles) && cycles > 0) return ({ echo }) => ({ echo: plus(echo, -cycles) });
  if (!CHANGES.has(flaw)) throw new InputError(unknown('flaw', flaw, FLAWS));
  return CHANGES.get(flaw)!;
}

/** The datagrams to which a threat is put. */
export interface Target {
  datagram: string;
  /** How old the echo of a true one is. */
  echoMs: number;
}

function fieldsOf({ datagram }: Target, frame: Buffer): Raws {
  return codecOf(datagram).decode(datagramOf(frame))!.raws;
}

const frameOf = ({ datagram }: Target, like: Buffer, raws: Raws): Buffer =>
  overPaths(like[0]!, codecOf(datagram).encode(raws));

function spoiler(target: Target, flaw: string): () => (frame: Buffer, raws: Raws, before: Raws) => Buffer {
  const change = changeOf(flaw, target.echoMs);
  return () => {
    let count = 0;
    return (frame, raws, before) => {
      const spoilt = frameOf(target, frame, { ...raws, ...change(raws, { before, count }) });
      return overPaths(frame[0]!, damaged(datagramOf(spoilt), flaw, count++));
    };
  };
}

/** Every datagram has the flaw. Wrong numbers are counted from the datagram before, wrong as that was. */
export function replacing(target: Target, flaw: string): Fault {
  const begin = spoiler(target, flaw);
  return onEvery(`${flaw} in each datagram`, () => {
    const spoil = begin();
    let before: Raws | undefined;
    return (frame, pass) => {
      const raws = fieldsOf(target, frame);
      const spoilt = spoil(frame, raws, before ?? { sequence: plus(raws.sequence, -1) });
      before = codecOf(target.datagram).decode(datagramOf(spoilt))?.raws;
      pass(spoilt);
    };
  });
}

/** Half a cycle after each true datagram comes one with these values, which would be valid but for the flaw. */
export function following(target: Target, flaw: string, values: Values): Fault {
  const begin = spoiler(target, flaw);
  return onEvery(`a further datagram with ${flaw} after each`, ({ timers, forger }) => {
    const spoil = begin();
    return (frame, pass) => {
      pass(frame);
      const raws = fieldsOf(target, forger.forge('faithful', values, frame)!);
      after(timers, CYCLE_MS / 2, () =>
        pass(spoil(frame, { ...raws, sequence: plus(raws.sequence, 1) }, raws)),
      );
    };
  });
}

/** The numbers run on from another, which `firstOf` makes of the true one. */
export function renumbering(target: Target, text: string, firstOf: (number: number) => number): Fault {
  return onEvery(text, () => {
    let offset: number | undefined;
    return (frame, pass) => {
      const raws = fieldsOf(target, frame);
      offset ??= firstOf(Number(raws.sequence)) - Number(raws.sequence);
      pass(frameOf(target, frame, { ...raws, sequence: plus(raws.sequence, offset) }));
    };
  });
}

/**
 * Each datagram in turn is late by the next of these times. Infinity loses it. `onGap` is told by
 * how much the time between two that passed was longer than meant.
 */
export function unevenly(
  text: string,
  delaysMs: readonly number[],
  onGap: (excessMs: number) => void,
): Fault {
  return onEvery(text, ({ timers }) => {
    let count = 0;
    let phaseMs: number | undefined;
    return (frame, pass) => {
      const delayMs = delaysMs[count % delaysMs.length]!;
      const meantMs = count++ * CYCLE_MS + delayMs;
      const send = (): void => {
        const before = phaseMs;
        phaseMs = timers.now() - meantMs;
        onGap(phaseMs - (before ?? phaseMs));
        pass(frame);
      };
      if (delayMs === 0) send();
      else if (delayMs < Infinity) after(timers, delayMs, send);
    };
  });
}
