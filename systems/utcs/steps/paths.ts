// Steps of UTCS: paths.
import { ADDED, InputError, stepGroup, unknown, type Rig } from 'safeside';
import { REPORT_MS, TERMINALS, type Terminals } from '../datagrams.js';
import { depart, misroute, route } from '../traffic.js';
import { UtcsSimulator } from './simulator.js';
import { CentreSignals, listOfTrains } from './signals.js';

export const steps = stepGroup('Paths');
const { Given, When, Then } = steps;

const CALLS = ['normal', 'reverse', 'none'];

/** `within` waits until the figure is in its limits, and `for` needs it to stay there. */
function check(rig: Rig, signal: string, limits: string, how: string, duration: string): Promise<void> {
  if (how !== 'within' && how !== 'for') throw new InputError(unknown('word', how, ['within', 'for']));
  if (rig.milliseconds(duration) === 0) return rig.is(signal, limits);
  return how === 'within' ? rig.within(duration, [signal, limits]) : rig.stays(signal, limits, duration);
}

function atMargin(rig: Rig, name: string, place: string, how: string, duration: string): Promise<void> {
  const centre = rig.use(UtcsSimulator);
  return check(rig, rig.use(CentreSignals).pathBefore(name, place), centre.margin, how, duration);
}

Given(
  '{string} controls the line',
  'Through the `terminals` of its profile. It is restarted and given the site. The signals are out of use, and the path monitor is on.',
  (rig, device: string) => rig.use(UtcsSimulator).open(device),
);

Given(
  '{string} controls the line through {word} terminals',
  '`radio`, `digital-atc` or `cellphone`, whatever the profile says.',
  (rig, device: string, word: string) => {
    if (!TERMINALS.includes(word as Terminals))
      throw new InputError(unknown('sort of terminal', word, TERMINALS));
    return rig.use(UtcsSimulator).open(device, word as Terminals);
  },
);

When(
  'traffic control routes the train {string} to {string}',
  'The centre gets its scheduled route. The train stays where it is.',
  (rig, name: string, to: string) => {
    const centre = rig.use(UtcsSimulator);
    const { train } = centre.run(name);
    rig.line.act(() => route(centre.utcs, train, to));
  },
);

When(
  'traffic control wrongly routes the train {string} to {string}',
  'For a route that leaves the path which the train holds. The centre must keep to the one before.',
  (rig, name: string, to: string) => {
    const centre = rig.use(UtcsSimulator);
    const run = centre.run(name);
    rig.line.act(() => misroute(centre.utcs, run, to));
  },
);

When('the train {string} departs', 'Along that route, calling nowhere.', (rig, name: string) => {
  const centre = rig.use(UtcsSimulator);
  const run = centre.run(name);
  if (!run.plan) throw new InputError(`traffic control has not routed the train "${name}".`);
  rig.line.act(() => depart(centre.utcs, run, 'flat-out'));
});

Then(
  'the path of the train {string} ends {limits} before {string} {word} {duration}',
  "`within` or `for` that time, from now. The path is that of the centre's latest command. Points are a place too, and beyond a place is a negative distance.",
  (rig, name: string, limits: string, place: string, how: string, duration: string) =>
    check(rig, rig.use(CentreSignals).pathBefore(name, place), limits, how, duration),
);

Then(
  'the path of the train {string} ends at the safety margin before {string} {word} {duration}',
  'The same, or sooner by up to the `path-tolerance`.',
  atMargin,
);

Then(
  'the path of the train {string} is cut back to the safety margin before {string} when the last report lapses',
  'Within the 3 s for which a report counts, the time that it may take to arrive, and the reaction time.',
  (rig, name: string, place: string) => {
    const centre = rig.use(UtcsSimulator);
    const lapseMs = REPORT_MS + centre.utcs.terms.longestMs;
    return atMargin(
      rig,
      name,
      place,
      'within',
      `${lapseMs + rig.parameter(`${centre.device}.reaction-time`, 'ms')} ms`,
    );
  },
);

Then(
  'the path of the train {string} ends at the safety margin behind the train {string} {word} {duration}',
  'Behind its rear with radio, and behind the block of its rear with track circuits.',
  (rig, name: string, other: string, how: string, duration: string) => {
    const centre = rig.use(UtcsSimulator);
    return check(rig, rig.use(CentreSignals).pathBehind(name, other), centre.margin, how, duration);
  },
);

Then(
  'the path of the train {string} passes {string} within {duration}',
  'By at least a metre.',
  (rig, name: string, place: string, duration: string) =>
    check(rig, rig.use(CentreSignals).pathBeyond(name, place), 'at least 1 m', 'within', duration),
);

Then(
  'the centre has the rear of the train {string} where it is, within {duration}',
  'In the right way with radio, and in the right block with track circuits.',
  (rig, name: string, duration: string) =>
    check(rig, rig.use(CentreSignals).trackingError(name), '0 m', 'within', duration),
);

Then(
  'no train gets a new path for {duration}',
  'No command has one, from when the centre last had power.',
  (rig, duration: string) => check(rig, rig.use(CentreSignals).newPaths(), '0', 'for', duration),
);

Then('UTCS has not braked the train {string}', 'Not while it was moving.', (rig, name: string) =>
  rig.is(rig.use(CentreSignals).applications(name), 'at most 0'),
);

Then('UTCS has braked the train {string}', 'At least once, while it was moving.', (rig, name: string) =>
  rig.is(rig.use(CentreSignals).applications(name), 'at least 1'),
);

Then(
  'the centre calls the points {string} to {word} {word} {duration}',
  '`normal`, `reverse` or `none`, and `within` or `for` that time.',
  (rig, name: string, lie: string, how: string, duration: string) => {
    if (!CALLS.includes(lie)) throw new InputError(unknown('call', lie, CALLS));
    return check(rig, rig.use(CentreSignals).callOf(name), `"${lie}"`, how, duration);
  },
  ADDED,
);

Then(
  'the crossing {string} is controlled for no train for {duration}',
  'As its terminal has it.',
  (rig, name: string, duration: string) =>
    check(rig, rig.use(CentreSignals).trainsAt(name), `"${listOfTrains([])}"`, 'for', duration),
  ADDED,
);

Then(
  'the crossing {string} is controlled for {string} within {duration}',
  'Trains, with commas between them, or `no train`.',
  (rig, name: string, trains: string, duration: string) => {
    const wanted =
      trains === 'no train' ? [] : trains.split(',').map((one) => rig.line.train(one.trim()).name);
    return check(rig, rig.use(CentreSignals).trainsAt(name), `"${listOfTrains(wanted)}"`, 'within', duration);
  },
);
