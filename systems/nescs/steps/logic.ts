// Steps of NESCS: logic controller.
import { InputError, prefixed, stepGroup, unknown, type Values } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { CLEAR_AREA, FOLLOWS_MS, NEIGHBOURLY, NEXT_BUT_ONE_MS, onUnit } from './subject.js';

export const steps = stepGroup('Logic controller');
const { Given, When, Then } = steps;

/** The feedback by which the controller learns of each half of each of its blocks. */
const HALVES = new Map([
  ['near I3', 'I3-own-clear'],
  ['far I3', 'I2-rear-clear'],
  ['near I2', 'I2-own-clear'],
  ['far I2', 'LC2-rear-clear-2'],
  ['near O1', 'O1-own-clear'],
  ['far O1', 'OH-input-2'],
  ['far O2', 'O1-rear-clear'],
]);

/** A field that is true while all is well, of each partner. */
const SOUND = new Map([
  ...['I3', 'I2', 'O1'].map((name) => [name, `${name}-lamps-proved`] as const),
  ['OH', 'OH-input-3'],
  ['I1', 'LC2-proved-2'],
]);

function lookUp(what: string, table: Map<string, string>, key: string): string {
  if (!table.has(key)) throw new InputError(unknown(what, key, table.keys()));
  return table.get(key)!;
}

Given(
  'its area is clear',
  'No train is about, the home signal shows proceed, and the neighbour has three clear blocks. Waits until that shows.',
  onUnit((unit) =>
    unit.bringUp(CLEAR_AREA, { 'I3-ats-p': 3, 'I2-ats-p': 3, 'O1-ats-p': 2, 'OH-time-out': false }),
  ),
);

for (const [verb, isClear] of [
  ['enters', false],
  ['leaves', true],
] as const) {
  When(
    `a train ${verb} the {word} half of the block of {word}`,
    '`near` or `far`, of `I3`, `I2` or `O1`; or the far half of `O2`.',
    onUnit((unit, _, half: string, signal: string) =>
      unit.set({ [lookUp('half', HALVES, `${half} ${signal}`)]: isClear }, 'the train'),
    ),
  );
}

When(
  'the home signal goes to stop',
  'As the interface FC reports it.',
  onUnit((unit) => unit.set({ 'OH-input-1': false }, 'the home signal')),
);

When(
  'the neighbour has {int} clear block(s) at I1',
  'From 0 to 3.',
  onUnit((unit, _, blocks: number) => unit.set({ 'LC2-blocks-2': blocks }, "the neighbour's word")),
);

When(
  'the guard relay at {word} drops',
  'Its input 1.',
  onUnit((unit, _, signal: string) => unit.set({ [`${signal}-input-1`]: false }, 'the relay')),
);

When(
  'a lamp fails at {word}',
  "`I3`, `I2`, `O1`, the neighbour's `I1`, or the home signal `OH`.",
  onUnit((unit, _, signal: string) => unit.set({ [lookUp('signal', SOUND, signal)]: false }, 'the lamp')),
);

When(
  'the lamp at {word} is replaced',
  'The same signals.',
  onUnit((unit, _, signal: string) => unit.set({ [lookUp('signal', SOUND, signal)]: true }, 'the new lamp')),
);

When(
  'the unit at {word} falls silent',
  'The same signals. Checks count from its last datagram, with 500 ms more for the neighbour.',
  onUnit(async (unit, rig, signal: string) => {
    await rig.faults.silenceAfterNext(unit.pin(lookUp('signal', SOUND, signal)));
    if (signal !== 'I1') return;
    await rig.wait(NEIGHBOURLY.losesMs - FOLLOWS_MS);
    rig.mark("the neighbour's silence");
  }),
);

When(
  'a train gives {word} the code {word}',
  '`normal` or `high-braking`. The FC reports it for 1 s.',
  onUnit(async (unit, rig, signal: string, code: string) => {
    await unit.set({ [`${signal}-train-code`]: code }, 'the code');
    await rig.wait('1 s');
    await unit.set({ [`${signal}-train-code`]: 'none' }, 'the end of the code');
  }),
);

/** Such as `caution 1 clear`. */
function commandOf(text: string): Values {
  const [, aspect, code, block] = /^(\w+) ([0-3]) (clear|occupied)$/.exec(text.trim()) ?? [];
  if (!aspect)
    throw new InputError(`"${text}" is not an aspect, an ATS-P code and a block, such as "caution 1 clear".`);
  const mayPass = aspect !== 'stop';
  return {
    aspect,
    'ats-p': Number(code),
    'ats-s': mayPass,
    'relay-1': block === 'clear',
    'relay-2': mayPass,
  };
}

Then(
  'it commands I3 {string}, I2 {string} and O1 {string}',
  'Each is an aspect, an ATS-P code, and its block `clear` or `occupied`. ATS-S, the relays, those of the interface FC and the word to the neighbour must agree. From 450 ms after the latest stimulus.',
  onUnit((unit, _, ...texts: string[]) => {
    const [i3, i2, o1] = texts.map(commandOf) as [Values, Values, Values];
    const beyond = {
      'OH-aspect': 'stop',
      'OH-relay-1': o1['relay-1']!,
      'OH-relay-2': o1['relay-2']!,
      'LC2-blocks-1': o1['ats-p']!,
    };
    return unit.settles(
      { ...prefixed('I3-', i3), ...prefixed('I2-', i2), ...prefixed('O1-', o1), ...beyond },
      FOLLOWS_MS,
    );
  }),
);

Then(
  'it tells its neighbour that O1 is {word} and the block in rear is {word}',
  '`proved` or `unproved`, and `clear` or `occupied`. From 450 ms after the latest stimulus.',
  onUnit((unit, _, proved: string, block: string) => {
    if (!/^(un)?proved (clear|occupied)$/.test(`${proved} ${block}`))
      throw new InputError('it must be "proved" or "unproved", and "clear" or "occupied".');
    return unit.settles(
      { 'LC2-proved-1': proved === 'proved', 'LC2-rear-clear-1': block === 'clear' },
      FOLLOWS_MS,
    );
  }),
);

Then(
  'its second command from then has the time-out flag',
  'Counted from the last valid feedback.',
  onUnit((unit) => {
    const flag = Object.keys(unit.subject.shows.lost).find((pin) => pin.endsWith('time-out'));
    if (!flag) throw new InputError('only a commanding end sets the flag.');
    return unit.settles({ [flag]: true }, NEXT_BUT_ONE_MS, CYCLE_MS);
  }),
);
