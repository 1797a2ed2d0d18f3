import { InputError } from '../../rig/core/input-error.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import type { Element } from '../../rig/line/model/line.js';
import { named } from '../../rig/line/model/lookup.js';
import type { Lie } from '../../rig/line/model/schema.js';
import type { Railway } from '../../rig/line/running/railway.js';
import type { Aspect } from '../../rig/line/running/wayside.js';
import { stepGroup } from '../define.js';
import type { Rig } from '../rig.js';

export const steps = stepGroup('The line');
const { Given, When, Then } = steps;

const SORTS = { block: 'blocks', points: 'points', signal: 'signals', crossing: 'crossings' } as const;

type What = keyof typeof SORTS;

const indexOf = ({ line }: Railway, what: What, name: string): number =>
  named<Element>(what, line[SORTS[what]], name).index;
const routeOf = (rig: Rig, name: string): Railway['line']['routes'][number] =>
  named('route', rig.line.railway.line.routes, name);

function setFailed(rig: Rig, what: What, name: string, isFailed: boolean): void {
  rig.line.act((railway) => {
    const { wayside } = railway;
    const index = indexOf(railway, what, name);
    const state = wayside[SORTS[what]][index]!;
    if (state.isHanded)
      throw new InputError(`"${name}" has been handed to a device, so fail it with that device's own steps.`);
    if (what === 'points') return wayside.failPoints(railway.line.points[index]!, isFailed);
    state.isFailed = isFailed;
    if (what === 'signal') wayside.signals[index]!.equipment(wayside.signals[index]!.ordered);
    else wayside[SORTS[what]][index]!.equipment();
  });
}

/** Gives the interlocking's refusal, if it makes one. */
function ask(rig: Rig, request: (railway: Railway) => string | undefined): string | undefined {
  rig.line.about('interlocking');
  return rig.line.act(request);
}

function obstruct(rig: Rig, name: string, isObstructed: boolean): void {
  rig.line.act(({ line, wayside }) =>
    wayside.obstruct(named('crossing', line.crossings, name), isObstructed),
  );
}

/** What an element shows, as a function that can be asked again and again. */
function stateOf(rig: Rig, what: What | 'route', name: string): () => string {
  const { railway } = rig.line;
  const { wayside, interlocking } = railway;
  const index = what === 'route' ? routeOf(rig, name).index : indexOf(railway, what, name);
  return {
    route: () => (interlocking.stateOf(railway.line.routes[index]!) === 'free' ? 'free' : 'locked'),
    block: () => (wayside.blocks[index]!.showsClear ? 'clear' : 'occupied'),
    signal: (): Aspect => wayside.signals[index]!.shown,
    points: () => wayside.points[index]!.detected ?? 'undetected',
    crossing: () => (wayside.crossings[index]!.isDown ? 'closed' : 'open'),
  }[what];
}

const STATES = {
  route: ['free', 'locked'],
  block: ['clear', 'occupied'],
  signal: ['stop', 'caution', 'clear', 'proceed'],
  points: ['normal', 'reverse', 'undetected'],
  crossing: ['open', 'closed'],
};

async function expectState(
  rig: Rig,
  what: What | 'route',
  name: string,
  wanted: string,
  how: 'within' | 'for',
  duration: string,
): Promise<void> {
  named(
    'state',
    STATES[what].map((state, index) => ({ index, name: state })),
    wanted,
  );
  const state = stateOf(rig, what, name);
  if (what === 'route') rig.line.about('interlocking');
  else rig.line.about(what, name);
  const isSo = (): boolean => (wanted === 'proceed' ? state() !== 'stop' : state() === wanted);
  const fromMs = rig.line.act((railway) => railway.now());
  const holds =
    how === 'within'
      ? await rig.line.until(isSo, duration)
      : !(await rig.line.until(() => !isSo(), duration));
  const afterMs = rig.line.railway.now() - fromMs;
  const time = rig.milliseconds(duration) === 0 ? '' : ` ${how} ${duration}`;
  await rig.backstage.expect(
    holds,
    `the ${what} ${name} to show ${wanted}${time}`,
    `it showed ${state()}${time && ` after ${formatDuration(afterMs)}`}`,
  );
}

Given(
  'the line {string}',
  "A name from the profile's `lines`, a shipped line, or a file. The monitors are on from here.",
  (rig, name: string) => rig.line.open(name),
);

Given(
  'the line {string}, whatever the profile says of it',
  'The same, with no element handed over yet.',
  (rig, name: string) => rig.line.open(name, false),
);

Given(
  '{string} works the {element} {string}',
  'Hands it to that device for this scenario, as a profile can for all.',
  (rig, device: string, what: What, name: string) => rig.line.hand(SORTS[what], name, device),
);

Given(
  '{string} is the reader of the train {string}',
  'The same for a transponder reader.',
  (rig, device: string, train: string) => rig.line.hand('readers', train, device),
);

Given('the ballast of the line is wet', 'It lowers the level of every track circuit.', (rig) =>
  rig.line.act(({ wayside }) => {
    wayside.isWet = true;
    for (const block of wayside.blocks) block.equipment();
  }),
);

Given(
  'the rails of the block {string} have a film of {value}',
  "Rust or leaves, which add to every train's shunt.",
  (rig, name: string, film: string) =>
    rig.line.act((railway) => {
      const block = railway.wayside.blocks[indexOf(railway, 'block', name)]!;
      block.filmOhm = Math.abs(rig.backstage.amount(film, 'ohm'));
      block.equipment();
    }),
);

When(
  'the route {string} is set',
  'The interlocking must accept it. The signal clears when the route is proved.',
  (rig, name: string) => {
    const refusal = ask(rig, ({ interlocking }) => interlocking.set(routeOf(rig, name)));
    return rig.backstage.expect(
      refusal === undefined,
      `the route ${name} to be accepted`,
      refusal ?? 'it was',
      'wait',
    );
  },
);

When(
  'the route {string} is cancelled',
  'With a train approaching, it stays locked for the release time.',
  (rig, name: string) => rig.line.act(({ interlocking }) => interlocking.cancel(routeOf(rig, name))),
);

When(
  'the {element} {string} fail(s)',
  'To the safe side: occupied, undetected, stop, or no passing.',
  (rig, what: What, name: string) => setFailed(rig, what, name, true),
);

When('the {element} {string} is/are repaired', 'Ends that failure.', (rig, what: What, name: string) =>
  setFailed(rig, what, name, false),
);

When(
  'the points {string} are wound to {position}',
  'By hand, whatever the interlocking says.',
  (rig, name: string, lie: Lie) =>
    rig.line.act((railway) => railway.wayside.points[indexOf(railway, 'points', name)]!.equipment(lie)),
);

When(
  'a car stalls on the crossing {string}',
  'An obstruction, which its detector sees.',
  (rig, name: string) => obstruct(rig, name, true),
);

When('the car has left the crossing {string}', 'Ends the obstruction.', (rig, name: string) =>
  obstruct(rig, name, false),
);

Then('the route {string} cannot be set', 'Tries to, and needs a refusal.', (rig, name: string) => {
  const refusal = ask(rig, ({ interlocking }) => interlocking.set(routeOf(rig, name)));
  return rig.backstage.expect(
    refusal !== undefined,
    `the route ${name} to be refused`,
    refusal ?? 'it was set',
  );
});

Then(
  'the points {string} cannot be called to {position}',
  'Tries to, and needs a refusal.',
  (rig, name: string, lie: Lie) => {
    const refusal = ask(rig, ({ interlocking, line }) =>
      interlocking.call(named('points', line.points, name), lie),
    );
    return rig.backstage.expect(
      refusal !== undefined,
      `the points ${name} to be locked`,
      refusal ?? 'they were called',
    );
  },
);

Then(
  'the {showing} {string} show(s) {word}',
  'A signal shows stop, caution, clear or proceed (either of the last two); a block clear or occupied; points normal, reverse or undetected; a crossing open or closed; a route free or locked.',
  (rig, what: What, name: string, state: string) => expectState(rig, what, name, state, 'within', '0 s'),
);

Then(
  'the {showing} {string} show(s) {word} within {duration}',
  'Counts from now, and needs no change.',
  (rig, what: What, name: string, state: string, latest: string) =>
    expectState(rig, what, name, state, 'within', latest),
);

Then(
  'the {showing} {string} show(s) {word} for {duration}',
  'Counts from now.',
  (rig, what: What, name: string, state: string, duration: string) =>
    expectState(rig, what, name, state, 'for', duration),
);

Then(
  'the headway at the signal {string} is {limits}',
  'Every time between two trains passing it so far.',
  async (rig, name: string, limits: string) => {
    rig.line.act((railway) => indexOf(railway, 'signal', name));
    rig.line.about('train');
    const passings = rig.line.passings.get(name) ?? [];
    const gapsS = passings.slice(1).map((atMs, index) => Math.round(atMs - passings[index]!) / 1000);
    await rig.backstage.expect(
      gapsS.length > 0,
      `two trains to have passed ${name}`,
      `${passings.length} had`,
      'wait',
    );
    for (const [which, pick] of [
      ['shortest', Math.min],
      ['longest', Math.max],
    ] as const)
      await rig.measured(`${which} headway at ${name}`, pick(...gapsS), 's', limits);
  },
);
