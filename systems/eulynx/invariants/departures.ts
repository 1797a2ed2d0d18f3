// What docs/interfaces/eulynx.md says of a device's traffic at all times. The watches beside this file work out
// what it may send from what it was given, and journal each departure from that, which these invariants forbid.
import type { Invariant, Rig, Simulation, Values } from 'safeside';

const OF_RASTA = {
  form: 'Every datagram is well formed, with the right codes and ids',
  copies: 'Every datagram goes on each channel',
  numbering: 'Counts and sequence numbers go up by one, from 0 and from a new start',
  clock: 'Its time stamps follow a clock in ms',
  confirmation: 'It confirms only a sound PDU that it was given, with that time stamp',
  period: 'In a connection it sends at least every Th, and at once with MWA PDUs to confirm',
  window: "It keeps to its peer's window",
  retransmission: 'It sends again just the messages that were not confirmed, in order',
  cause: 'It neither disconnects nor asks for a retransmission without a cause',
  silence: 'It sends nothing in a connection that is closed or has timed out, or without power',
};
const OF_SCI = {
  telegram: 'Every telegram of an element is well formed, and for its interlocking',
  turn: 'It answers only what it was asked, and reports only after the handshake, which has its whole status',
  reset: 'It sends no reset without a cause',
};
const OF_POINT = {
  failure:
    'A point reports a movement as failed only once, and only if that was unfinished at the cut-off time',
};
export const RULES = { rasta: OF_RASTA, sci: OF_SCI, point: OF_POINT };

type Rule = keyof (typeof OF_RASTA & typeof OF_SCI & typeof OF_POINT);
export type Note = (rule: Rule, seen: Values) => void;

/** Has these rules judged until the scenario ends, and gives what notes the first departure from each. */
export function forbid(
  rig: Rig,
  simulation: Simulation,
  device: string,
  rules: Record<string, string>,
): Note {
  const [stream, noted] = [simulation.messages(`${device}.departures`), new Set<Rule>()];
  rig.always(
    device,
    Object.entries(rules).map(([rule, name]): Invariant => ({
      name,
      concern: 'protocol',
      messages: ['departures', [{ never: { rule } }]],
    })),
  );
  return (rule, seen) => {
    if (!noted.has(rule)) stream.publish({ ...seen, rule });
    noted.add(rule);
  };
}
