// Datagrams that are wrong in exactly one way, so that each shows one defence.
import {
  after,
  datagramOf,
  InputError,
  onEvery,
  overPaths,
  unknown,
  type Fault,
  type FaultSite,
  type Values,
} from 'safeside';
import type { Raws } from 'safeside/protocols';
import { aheadOf, CYCLE_MS } from './link/datagrams.js';
import type { NescsMutator } from './link/frame-mutator.js';
import type { Layouts } from './link/layouts.js';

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
  // These two pass a unit that compares only the low bits, or looks the echo up by them.
  [
    'a number far ahead',
    (_, { before, count }) => ({ sequence: plus(before.sequence, 1 + (256 << (count % 8))) }),
  ],
  ['an echo from long ago', ({ echo }, { count }) => ({ echo: plus(echo, -(256 << (count % 8))) })],
]);

export const FLAWS = [...CHANGES.keys(), 'an echo 600 ms old'];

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

/** Reads and makes the target's datagrams, in the layouts of the link that the fault is on. */
class Forge {
  private readonly layouts: Layouts;
  private readonly datagram: string;
  private count = 0;

  constructor({ datagram }: Target, { forger }: FaultSite) {
    [this.datagram, this.layouts] = [datagram, (forger as NescsMutator).layouts];
  }

  /** Undefined for one of another type or length. */
  fieldsOf(frame: Buffer): Raws | undefined {
    return this.layouts.codecOf(this.datagram).decode(datagramOf(frame))?.raws;
  }

  frameOf(like: Buffer, raws: Raws): Buffer {
    return overPaths(like[0]!, this.layouts.codecOf(this.datagram).encode(raws));
  }

  spoilt(like: Buffer, flaw: string, change: Change, raws: Raws, before: Raws): Buffer {
    const [{ layouts, datagram }, count] = [this, this.count++];
    if (flaw === 'a wrong CRC') return overPaths(like[0]!, layouts.withWrongCrc(datagram, raws, count));
    if (flaw === 'another type') return overPaths(like[0]!, layouts.withAnotherType(datagram, raws, count));
    if (flaw === 'a byte too many') return overPaths(like[0]!, layouts.withByteTooMany(datagram, raws));
    return this.frameOf(like, { ...raws, ...change(raws, { before, count }) });
  }
}

/** Every datagram has the flaw. Wrong numbers are counted from the datagram before, wrong as that was. */
export function replacing(target: Target, flaw: string): Fault {
  const change = changeOf(flaw, target.echoMs);
  return onEvery(`${flaw} in each datagram`, (site) => {
    const forge = new Forge(target, site);
    let before: Raws | undefined;
    return (frame, pass) => {
      const raws = forge.fieldsOf(frame)!;
      const spoilt = forge.spoilt(frame, flaw, change, raws, before ?? { sequence: plus(raws.sequence, -1) });
      before = forge.fieldsOf(spoilt);
      pass(spoilt);
    };
  });
}

/** Half a cycle after each true datagram comes one with these values, which would be valid but for the flaw. */
export function following(target: Target, flaw: string, values: Values): Fault {
  const change = changeOf(flaw, target.echoMs);
  return onEvery(`a further datagram with ${flaw} after each`, (site) => {
    const forge = new Forge(target, site);
    return (frame, pass) => {
      pass(frame);
      const raws = forge.fieldsOf(site.forger.forge('faithful', values, frame)!)!;
      after(site.timers, CYCLE_MS / 2, () =>
        pass(forge.spoilt(frame, flaw, change, { ...raws, sequence: plus(raws.sequence, 1) }, raws)),
      );
    };
  });
}

/** The numbers run on from another, which `firstOf` makes of the true one. */
export function renumbering(target: Target, text: string, firstOf: (number: number) => number): Fault {
  return onEvery(text, (site) => {
    const forge = new Forge(target, site);
    let offset: number | undefined;
    return (frame, pass) => {
      const raws = forge.fieldsOf(frame)!;
      offset ??= firstOf(Number(raws.sequence)) - Number(raws.sequence);
      pass(forge.frameOf(frame, { ...raws, sequence: plus(raws.sequence, offset) }));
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

/** One further datagram with these values, whose echo is of an answer that came this long before it. */
export function echoing(
  target: Target,
  ageMs: number,
  values: Values,
  onSent: (lateMs: number) => void,
): Fault {
  return {
    text: `a datagram with an echo ${ageMs} ms old`,
    start(site) {
      const [forge, { timers }] = [new Forge(target, site), site];
      let heardMs: number | undefined;
      const next = (): Buffer => site.forger.forge('faithful', values)!;
      const send = (echo: Raws[string]): void => {
        site.hit();
        site.send(forge.frameOf(next(), { ...forge.fieldsOf(next()), echo }));
        onSent(timers.now() - heardMs! - ageMs);
      };
      return {
        intercept(frame, direction, pass) {
          const before = forge.fieldsOf(next())!.echo;
          pass(frame);
          // The rig's own echo changes with each new answer, and not with a copy.
          const { echo } = forge.fieldsOf(next())!;
          if (direction === 'to-device' || heardMs !== undefined || echo === before) return;
          heardMs = timers.now();
          after(timers, ageMs, () => send(echo!));
        },
      };
    },
  };
}

/** One datagram passes, and after this long one more. */
export function pausing(silenceMs: number, onSent: (lateMs: number) => void): Fault {
  return onEvery(`one datagram after a silence of ${silenceMs} ms`, ({ timers }) => {
    let latest: Buffer | undefined;
    return (frame, pass) => {
      const isFirst = latest === undefined;
      latest = frame;
      if (!isFirst) return;
      const dueMs = timers.now() + silenceMs;
      pass(frame);
      timers.at(dueMs, () => {
        pass(latest!);
        onSent(timers.now() - dueMs);
      });
    };
  });
}
