// Steps of NESCS: logic controller.
import { ADDED, InputError, prefixed, stepGroup, type Rig, type Values } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { siteOf, type Site } from '../logic/site.js';
import { unevenly } from '../threats.js';
import { NEIGHBOUR_LOST_MS } from './commanding-subjects.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Logic controller');
const { Given, When, Then } = steps;

/** The suite's gaps are this far outside the tolerance of the time-out. */
const GAP_ERROR_MS = 10;

const siteUnder = (unit: UnitUnderTest, rig: Rig): Site => siteOf(rig.device(unit.name));

Given(
  'it works on {word} data from its {word} {word}',
  'For a controller on any site: its `first FC`, `last FC`, `first neighbour` or `last neighbour`. A site that has none does not run the scenario.',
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
  'The same signals. Checks count from when it must be lost.',
  onUnit(async (unit, rig, signal: string) => {
    const site = siteUnder(unit, rig);
    await rig.faults.silenceAfterNext(unit.pin(site.lampPin(signal)));
    const isFc = site.fcs.some(({ name }) => name === signal);
    await rig.wait(isFc ? CYCLE_MS : NEIGHBOUR_LOST_MS);
    rig.mark('its loss');
  }),
);

When(
  "every other gap between its neighbour's datagrams is {duration}",
  'From 400 ms to 600 ms. Of each three, one is lost and one is late. Checks count from the start of the first gap.',
  onUnit((unit, rig, gap: string) => {
    const lateMs = rig.milliseconds(gap) - 2 * CYCLE_MS;
    if (lateMs < 0 || lateMs >= CYCLE_MS)
      throw new InputError('the gap must be from 400 ms to under 600 ms.');
    const onGap = (excessMs: number): void => {
      if (Math.abs(excessMs) > GAP_ERROR_MS)
        rig.faults.upset(`The rig stalled, and a gap was not ${gap}.`, '3 s');
    };
    return unit.threaten(unevenly(`gaps of ${gap} between the datagrams`, [Infinity, lateMs, 0], onGap));
  }),
  ADDED,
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
  'Each is an aspect, an ATS-P code, and its block `clear` or `occupied`. ATS-S, the relays, those of the interface FC and the word to the neighbour must agree. From the response time after the latest stimulus.',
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
      unit.timeOf('response-time'),
    );
  }),
);

Then(
  'it tells its neighbour that O1 is {word} and the block in rear is {word}',
  '`proved` or `unproved`, and `clear` or `occupied`. From the response time after the latest stimulus.',
  onUnit((unit, _, proved: string, block: string) => {
    if (!/^(un)?proved (clear|occupied)$/.test(`${proved} ${block}`))
      throw new InputError('it must be "proved" or "unproved", and "clear" or "occupied".');
    return unit.settles(
      { 'LC2-proved-1': proved === 'proved', 'LC2-rear-clear-1': block === 'clear' },
      unit.timeOf('response-time'),
    );
  }),
);

Then(
  'its second command from then has the time-out flag',
  'Counted from the last valid feedback.',
  onUnit((unit) => {
    const flag = Object.keys(unit.subject.shows.lost).find((pin) => pin.endsWith('time-out'));
    if (!flag) throw new InputError('only a commanding end sets the flag.');
    return unit.settles({ [flag]: true }, 1.5 * CYCLE_MS, CYCLE_MS);
  }),
);
