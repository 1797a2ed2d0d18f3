// The terms in which the elements' invariants are stated.
import type { Premise, State, Time } from 'safeside';

/** For that long, and for as long again as the bench may hold a datagram up. */
export const held = (premise: Premise, time: Time): Premise => ({
  held: premise,
  for: [time, 'lateness'].flat(),
});

export const uncommanded = (time: Time): Premise => held(['commanded', false], time);

/** Outside a handshake it reports nothing, which is no breach. */
export const reportsOnly = (value: string, values: readonly string[], signal = 'reported'): State[] =>
  values.filter((other) => other !== value).map((other) => [signal, `not ${other}`]);
