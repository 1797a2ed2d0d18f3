// Steps of NESCS: logic controller.
import { ADDED, InputError, prefixed, stepGroup, type Rig, type Values } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { siteOf, type Site } from '../logic/site.js';
import { FOLLOWS_MS, NEIGHBOUR_LOSES_MS, NEXT_BUT_ONE_MS } from './commanding-subjects.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Logic controller');
const { Given, When, Then } = steps;

const siteUnder = (unit: UnitUnderTest, rig: Rig): Site => siteOf(rig.device(unit.name));

Given(
  'it works on {word} data from its {word} {word}',
  'For a controller on any site: its `first FC`, `last FC`, `interface FC`, `first neighbour` or `last neighbour`. A site that has none does not run the scenario.',
  onUnit((unit, _, mood: 'permissive' | 'restrictive', ...place: string[]) => {
    unit.turnTo(place.join(' '));
    const { ambient, shows, [mood]: values } = unit.subject;
    if (!(mood in shows)) throw new InputError('it must be "permissive" or "restrictive".');
    return unit.bringUp({ ...ambient, ...values }, shows[mood]);
  }),
  ADDED,
);

Given(
  'its area is clear',
  'No train is about, each home signal shows proceed, and each neighbour has three clear blocks. Waits until that shows.',
  onUnit((unit, rig) => {
    const { clear, posts } = siteUnder(unit, rig);
    const codes = posts.map(({ name, ahead }) => [`${name}-ats-p`, ahead.sort === 'interface' ? 2 : 3]);
    return unit.bringUp(clear, Object.fromEntries(codes) as Values);
  }),
);

for (const [verb, isClear] of [
  ['enters', false],
  ['leaves', true],
] as const) {
  When(
    `a train ${verb} the {word} half of the block of {word}`,
    '`near` or `far`, of one of its signals; or the far half of the block before its area.',
    onUnit((unit, rig, half: string, signal: string) =>
      unit.set({ [siteUnder(unit, rig).halfPin(half, signal)]: isClear }, 'the train'),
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
  'One of its own signals, or the first beyond its area.',
  onUnit((unit, rig, signal: string) =>
    unit.set({ [siteUnder(unit, rig).lampPin(signal)]: false }, 'the lamp'),
  ),
);

When(
  'the lamp at {word} is replaced',
  'The same signals.',
  onUnit((unit, rig, signal: string) =>
    unit.set({ [siteUnder(unit, rig).lampPin(signal)]: true }, 'the new lamp'),
  ),
);

When(
  'the unit at {word} falls silent',
  'The same signals. Checks count from its last datagram, with 500 ms more for the neighbour.',
  onUnit(async (unit, rig, signal: string) => {
    const site = siteUnder(unit, rig);
    await rig.faults.silenceAfterNext(unit.pin(site.lampPin(signal)));
    if (site.fcs.some(({ name }) => name === signal)) return;
    await rig.wait(NEIGHBOUR_LOSES_MS - FOLLOWS_MS);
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
