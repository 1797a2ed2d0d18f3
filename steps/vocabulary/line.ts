// The steps for a line's elements and its interlocking.
import type { State } from '../step-arguments.js';
import { InputError } from '../../rig/core/input-error.js';
import type { Element } from '../../rig/line/model/line.js';
import { named } from '../../rig/line/model/lookup.js';
import type { Lie } from '../../rig/line/model/schema.js';
import type { Railway } from '../../rig/line/running/railway.js';
import { stepGroup } from '../define.js';
import type { Rig } from '../rig.js';
import type { MessageMark, SequenceRule } from '../../rig/core/checks/sequence-rules.js';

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

const setRoute = (rig: Rig, name: string): MessageMark =>
  rig.line.ask(`set the route ${name}`, ({ interlocking }) => interlocking.set(routeOf(rig, name)));

const answered = (answer: string): SequenceRule[] => [{ order: [{ answer }] }];

function obstruct(rig: Rig, name: string, isObstructed: boolean): void {
  rig.line.act(({ line, wayside }) =>
    wayside.obstruct(named('crossing', line.crossings, name), isObstructed),
  );
}

/** A signal proceeds with either aspect but stop. */
const showing = (what: string, name: string, state: string): State => [
  `line.${what}.${name}`,
  what === 'signal' && state === 'proceed' ? 'not stop' : state,
];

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
      block.filmOhm = Math.abs(rig.amount(film, 'ohm'));
      block.equipment();
    }),
);

When(
  'the route {string} is set',
  'The interlocking must accept it. The signal clears when the route is proved.',
  (rig, name: string) =>
    rig.sequence(setRoute(rig, name), `the route ${name} to be accepted`, answered('accepted'), true),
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

Then('the route {string} cannot be set', 'Tries to, and needs a refusal.', (rig, name: string) =>
  rig.sequence(setRoute(rig, name), `the route ${name} to be refused`, answered('refused')),
);

Then(
  'the points {string} cannot be called to {position}',
  'Tries to, and needs a refusal.',
  (rig, name: string, lie: Lie) => {
    const asked = rig.line.ask(`call the points ${name} to ${lie}`, ({ interlocking, line }) =>
      interlocking.call(named('points', line.points, name), lie),
    );
    return rig.sequence(asked, `the points ${name} to be locked`, answered('refused'));
  },
);

Then(
  'the {showing} {string} show(s) {word}',
  'A signal shows stop, caution, clear or proceed (either of the last two); a block clear or occupied; points normal, reverse or undetected; a crossing open or closed; a route free or locked.',
  (rig, what: What, name: string, state: string) => rig.is(...showing(what, name, state)),
);

Then(
  'the {showing} {string} show(s) {word} within {duration}',
  'Counts from now, and needs no change.',
  (rig, what: What, name: string, state: string, latest: string) =>
    rig.milliseconds(latest) === 0
      ? rig.is(...showing(what, name, state))
      : rig.within(latest, showing(what, name, state)),
);

Then(
  'the {showing} {string} show(s) {word} for {duration}',
  'Counts from now.',
  (rig, what: What, name: string, state: string, duration: string) =>
    rig.milliseconds(duration) === 0
      ? rig.is(...showing(what, name, state))
      : rig.stays(...showing(what, name, state), duration),
);

Then(
  'the headway at the signal {string} is {limits}',
  'Every time between two trains passing it so far.',
  (rig, name: string, limits: string) => {
    const signal = named('signal', rig.line.railway.line.signals, name).name;
    rig.line.about('train');
    return rig.sequence(rig.line.passings, `trains to pass ${name} at that headway`, [
      { spacing: { signal }, name: `headway at ${name}`, limitsMs: rig.limits(limits, 'ms') },
    ]);
  },
);
