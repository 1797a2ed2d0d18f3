// What docs/interfaces/nescs.md and nescs-fc.md say of all times. The watches beside this file work out what a
// unit may show from what the rig gave it, and journal each departure from that, which these invariants forbid.
import type { Invariant, Rig, Simulation, Values } from 'safeside';

const RULES = {
  form: ['protocol', 'Every datagram is intact, with its spare bits 0'],
  numbering: [
    'protocol',
    'Each datagram has the next number, and the first after a reset has the ordered one',
  ],
  paths: ['protocol', 'Every datagram goes on each path that a working side serves'],
  silence: ['protocol', 'Without power, or without either side, it sends nothing'],
  period: ['timing', 'It sends to each partner every 200 ms'],
  echo: ['protocol', 'It echoes the last datagram that it took'],
  answer: ['timing', 'It answers each datagram that it must take, in time'],
  cause: ['protocol', 'It answers only a datagram that it may take, and only once'],
  receipt: ['protocol', 'A receipt tells of the orders in use, and of what they must have done'],
  status: ['protocol', 'A status gives its state, its data, and the log entry that is wanted'],
  warning: ['protocol', 'A warning shows for as long as its cause lasts, and no longer'],
  idle: ['safety', 'It says nothing permissive while it must permit nothing'],
  permits: ['safety', 'No output permits more than the command in use and its inputs allow'],
  follows: [undefined, 'Every output that the command in use and its inputs call for is on, and stays on'],
  claims: ['safety', 'No feedback claims more than its outputs and inputs allow'],
  reports: [undefined, 'Every feedback reports all that its outputs and inputs call for'],
  flag: ['safety', 'Every command to an FC that is lost has the time-out flag'],
  trusts: [undefined, 'No command to an FC whose feedback is in use has the time-out flag'],
  oversteps: ['safety', 'No command, and no word to a neighbour, permits more than what it hears allows'],
  withholds: [
    undefined,
    'Every command, and every word to a neighbour, permits all that what it hears calls for',
  ],
  agrees: ['safety', 'The aspect, the transponders and relay 2 of a command agree'],
  overstates: ['safety', 'No indication claims more than the feedback in use'],
  understates: [undefined, 'Every indication gives all that the feedback in use does'],
  indicates: ['timing', 'It sends its indications every 100 ms'],
} as const satisfies Record<string, [Invariant['concern'], string]>;

export type RuleName = keyof typeof RULES;

const STREAM = 'departures';
/** A departure that lasts is journalled only so often. */
const REPEAT_MS = 1000;

export class Departures {
  private readonly notedMs = new Map<RuleName, number>();

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
    private readonly device: string,
  ) {}

  /** Has these rules judged until the scenario ends. */
  forbid(...names: RuleName[]): void {
    this.rig.always(
      this.device,
      names.map((rule): Invariant => {
        const [concern, name] = RULES[rule];
        return { name, concern, messages: [STREAM, [{ never: { rule } }]] };
      }),
    );
  }

  note(rule: RuleName, fields: Values): void {
    const nowMs = this.simulation.timers.now();
    if (nowMs - (this.notedMs.get(rule) ?? -Infinity) < REPEAT_MS) return;
    this.notedMs.set(rule, nowMs);
    this.simulation.messages(`${this.device}.${STREAM}`).publish({ ...fields, rule });
  }

  /** Notes a value that is none of those that are due. */
  compare(rule: RuleName, signal: string, shown: unknown, due: readonly unknown[]): void {
    if (!due.includes(shown))
      this.note(rule, { signal, shown: String(shown), due: [...new Set(due)].join(' or ') });
  }
}
