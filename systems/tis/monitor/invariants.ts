// What docs/interfaces/tis.md says of all times. The monitor works out what the unit may show, and publishes each departure.
import type { Invariant } from 'safeside';

type Rules = Record<string, [concern: Invariant['concern'], name: string]>;

export const OF_EITHER = {
  status: [
    'protocol',
    'A status is well formed, is of its own car, and has a fault just while it has a cause',
  ],
  inputs: ['safety', 'The status, the input image and the input boards have only the latest inputs'],
  boards: ['safety', 'An input board is valid just while it works'],
  subsystems: ['safety', 'A subsystem has its latest valid answer, and is invalid just while it gives none'],
  polls: ['timing', 'A working serial board polls each subsystem of its car in every period, and no other'],
  order: ['safety', 'Polls carry the latest order, and 0 once that is forgotten'],
  answers: ['timing', 'A fit slave answers each command in time, on both loops'],
  unasked: ['protocol', 'Each response is to a command that has had none'],
  frames: ['protocol', "The unit's own frames are sound, and a TPU's are only responses"],
  silence: ['safety', 'A unit that is off, wrongly coded, forced into bypass or broken keeps off the ring'],
  passing: ['protocol', 'Every frame is passed on once, unless the unit leads or holds the ring'],
  heartbeats: ['timing', 'A heartbeat goes up by one in each period, and stands while its board is hung'],
  service: ['protocol', 'A working processor answers each read once and in time, by the address map'],
  backups: [
    'protocol',
    'Each backup is whole when it is counted, and ends with the next record that has a new cause',
  ],
  count: ['timing', 'The count of backups never falls, and rises in time for each new cause'],
} satisfies Rules;

export const OF_MPU = {
  role: ['protocol', 'An MPU leads after its time of silence and no sooner, and in the tail car gives way'],
  beat: ['timing', 'A master numbers its frames, sends them on both loops, and is never silent for long'],
  rounds: ['protocol', 'A master polls, tries again and shares in order, once in each cycle'],
  shares: ['safety', 'A share has the status just heard, or shows the car failed'],
  commands: ['safety', "Commands and beats carry the panel's order"],
  panel: ['safety', "The panel's alarms are those of the other cars' latest statuses"],
} satisfies Rules;

export type Rule = keyof typeof OF_EITHER | keyof typeof OF_MPU;

export const DEPARTURES = 'departures';

export const invariantsOf = (rules: Rules): Invariant[] =>
  Object.entries(rules).map(([rule, [concern, name]]) => ({
    name,
    concern,
    messages: [DEPARTURES, [{ never: { rule } }]],
  }));
