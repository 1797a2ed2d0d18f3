// Steps of NESCS: the rig between a logic controller and a field controller.
import {
  ADDED,
  InputError,
  prefixed,
  stepGroup,
  threat,
  type Fault,
  type Rig,
  type Value,
  type Values,
} from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { following, replacing, type Target } from '../threats.js';
import { FOLLOWS_MS, PROCEED } from './commanding-subjects.js';
import { Pair } from './pair-simulator.js';

export const steps = stepGroup('Between a controller and an FC');
const { Given, When, Then } = steps;

const EVERY = { text: 'every datagram', count: Infinity, share: 1 };
const SHOWS: Record<string, Values> = {
  proceed: { red: false, green: true, 's-transponder': true, 'output-2': true },
  stop: {
    red: true,
    yellow: false,
    green: false,
    'p-transponder': 0,
    's-transponder': false,
    'output-2': false,
  },
};

interface Stream extends Target {
  /** Values that would let the signal clear, by the pins of the unit that gets them. */
  permissive: Values;
}

function streamOf(rig: Rig, word: string): Stream {
  const { fc, controller, signal } = rig.use(Pair);
  if (word === 'commands')
    return { datagram: 'command', echoMs: CYCLE_MS, permissive: prefixed(`${fc}.`, PROCEED) };
  if (word !== 'answers') throw new InputError('it must be "commands" or "answers".');
  return { datagram: 'feedback', echoMs: 0, permissive: { [`${controller}.${signal}-own-clear`]: true } };
}

function threaten(rig: Rig, word: string, faultOf: (stream: Stream) => Fault): Promise<void> {
  const stream = streamOf(rig, word);
  return rig.faults.injectAfterNext(Object.keys(stream.permissive)[0]!, faultOf(stream));
}

function each(
  rig: Rig,
  values: Values,
  check: (signal: string, value: Value) => Promise<void>,
): Promise<void> {
  return rig.together(...Object.entries(values).map(([signal, value]) => check(signal, value)));
}

function shownAt(aspect: string): Values {
  if (!Object.hasOwn(SHOWS, aspect)) throw new InputError('it must be "proceed" or "stop".');
  return SHOWS[aspect]!;
}

/** Each must take up the other's numbers, and the FC must find its track clear. */
async function clears(rig: Rig): Promise<Values> {
  const pair = rig.use(Pair);
  const patienceMs = [pair.controller, pair.fc]
    .flatMap((device) =>
      ['restart-time', 'recovery-time'].map((name) => rig.parameter(`${device}.${name}`, 'ms')),
    )
    .reduce((sum, one) => sum + one);
  const working = pair.named({ ...SHOWS.proceed, obeying: true }, { 'time-out': false });
  await each(rig, working, (signal, value) => rig.waitUntil(signal, value, patienceMs));
  return working;
}

Given(
  'the rig stands between the controller and the FC, whose signal has cleared',
  "It passes their datagrams on, and plays the controller's other partners. Two units whose IDs do not match are left out.",
  async (rig) => {
    await rig.use(Pair).join();
    // Until their watchdogs have run out, both still work on what the rig said last.
    await rig.wait(FOLLOWS_MS);
    await clears(rig);
  },
  ADDED,
);

When(
  'the {word} between them all have {string}',
  'The `commands` or the `answers`, with any flaw of `its datagrams all have`. Checks count from the last true one.',
  (rig, word: string, flaw: string) => threaten(rig, word, (stream) => replacing(stream, flaw)),
  ADDED,
);

When(
  'the {word} between them are all lost',
  'The same.',
  (rig, word: string) => threaten(rig, word, () => threat('deletion', EVERY)),
  ADDED,
);

When(
  'each of the {word} between them is followed by a permissive one with {string}',
  'Half a cycle later, and valid but for that flaw.',
  (rig, word: string, flaw: string) =>
    threaten(rig, word, (stream) => following(stream, flaw, stream.permissive)),
  ADDED,
);

When(
  'the {word} between them are sound again',
  'Ends every fault on them.',
  (rig, word: string) => rig.faults.restore(Object.keys(streamOf(rig, word).permissive)[0]!.split('.')[0]!),
  ADDED,
);

Then(
  'their signal shows {word} from {duration} on, for {duration}',
  '`proceed` or `stop`, by the lamps, transponders and relay of the FC. Counted from the latest stimulus.',
  (rig, aspect: string, from: string, duration: string) =>
    each(rig, rig.use(Pair).named(shownAt(aspect)), (signal, value) =>
      rig.staysAfterStimulus(signal, value, from, rig.milliseconds(from) + rig.milliseconds(duration)),
    ),
  ADDED,
);

Then(
  'their signal clears again by itself',
  'Within the restart and recovery times of both. The FC must then obey commands with no flag for 1 s.',
  async (rig) => each(rig, await clears(rig), (signal, value) => rig.stays(signal, value, '1 s')),
  ADDED,
);
