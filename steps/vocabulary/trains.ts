// The steps for trains.
import { InputError, unknown } from '../../rig/core/input-error.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import { named, positionOf, positionsOf } from '../../rig/line/model/lookup.js';
import type { Heading } from '../../rig/line/model/schema.js';
import { USUAL_DWELL_MS } from '../../rig/line/running/driver.js';
import { STYLES, type Journey, type Style } from '../../rig/line/running/driving.js';
import { planJourney } from '../../rig/line/running/journey.js';
import type { Train } from '../../rig/line/running/train.js';
import { ADDED, stepGroup } from '../define.js';
import type { Rig } from '../rig.js';

export const steps = stepGroup('Trains');
const { Given, When, Then } = steps;

/** One of a train's signals. */
const of = (train: string, signal: string): string => `line.train.${train}.${signal}`;

function styleOf(text: string): Style {
  const style = STYLES.find((one) => one === text);
  if (!style) throw new InputError(unknown('driver', text, STYLES));
  return style;
}

function place(rig: Rig, type: string, name: string, where: string, heading: Heading, speed = '0'): void {
  const speedMps = rig.amount(speed, 'm/s');
  if (speedMps < 0) throw new InputError('a speed cannot be negative.');
  // In a dry run no train has moved on from where it was placed.
  const needsRoom = !rig.isDryRun;
  rig.line.act((railway) =>
    railway.place(name, rig.line.stock(type), positionOf(railway.line, where, heading), speedMps, needsRoom),
  );
}

function timetableOf(rig: Rig, [heading = [], ...rows]: string[][]): Journey['timetable'] {
  const columns = heading.map((cell) => cell.toLowerCase());
  const stray = columns.find((column) => !['station', 'dwell', 'departs'].includes(column));
  if (stray !== undefined || !columns.includes('station'))
    throw new InputError('a timetable has a heading row with "station", and may have "dwell" and "departs".');
  return new Map(
    rows.map((row) => {
      const [station = '', dwell, departs] = ['station', 'dwell', 'departs'].map(
        (column) => row[columns.indexOf(column)] || undefined,
      );
      return [
        named('station', rig.line.railway.line.stations, station).name,
        { dwellMs: rig.milliseconds(dwell ?? USUAL_DWELL_MS), departsMs: rig.milliseconds(departs ?? 0) },
      ];
    }),
  );
}

function dispatch(rig: Rig, name: string, style: Style, to?: string, timetable?: Journey['timetable']): void {
  const train = rig.line.train(name);
  rig.line.act((railway) => {
    // A dry run does not know where an earlier journey has taken the train.
    if (to !== undefined && rig.isDryRun && train.driver) return void positionsOf(railway.line, to);
    railway.dispatch(train, style, {
      ...(to === undefined ? { routes: [] } : planJourney(railway.line, train, to, true)),
      timetable,
    });
  });
}

function brake(rig: Rig, name: string, notch: number | 'emergency' | 'service'): void {
  const train = rig.line.train(name);
  const { notches } = train.stock.service;
  if (typeof notch === 'number' && (notch < 1 || notch > notches))
    throw new InputError(`this train has the notches 1 to ${notches}.`);
  rig.line.act((railway) =>
    railway.change(
      train,
      () => (train.braking = { notch: notch === 'service' ? notches : notch, fromM: train.runM }),
    ),
  );
}

function adjust(rig: Rig, name: string, action: (train: Train) => unknown): void {
  const train = rig.line.train(name);
  rig.line.act((railway) => railway.change(train, () => action(train)));
}

Given(
  'a {string} train {string} stands at {string} facing {heading}',
  'The type is a shipped train, such as `commuter`, or a file. The place is a station, a signal, or such as `main 2 km`.',
  (rig, type: string, name: string, where: string, heading: Heading) =>
    place(rig, type, name, where, heading),
);

Given(
  'a {string} train {string} passes {string} heading {heading} at {value}',
  'It keeps that speed until it is told otherwise.',
  place,
);

Given(
  '{int} {string} trains stand evenly along the line',
  'At its signals, facing as those do. They are named 1, 2 and so on.',
  (rig, count: number, type: string) =>
    rig.line.act((railway) => {
      const { signals } = railway.line;
      if (count < 1 || count > signals.length)
        throw new InputError(`this line has room for 1 to ${signals.length} trains.`);
      const stock = rig.line.stock(type);
      for (let index = 0; index < count; index++) {
        const { way } = signals[Math.floor((index * signals.length) / count)]!;
        railway.place(String(index + 1), stock, { way, intoM: Math.max(0, way.lengthM - 5) });
      }
    }),
);

Given(
  'the train {string} has an adhesion of {float}',
  'It is 0.33 otherwise. Beyond it the wheels slip or slide.',
  (rig, name: string, adhesion: number) => {
    if (!(adhesion > 0 && adhesion <= 1)) throw new InputError('an adhesion lies above 0, and is at most 1.');
    adjust(rig, name, (train) => (train.adhesion = adhesion));
  },
);

Given(
  'the wheels of the train {string} are worn by {value}',
  'In % of their diameter.',
  (rig, name: string, wear: string) => {
    const share = rig.amount(wear, '%') / 100;
    if (!(share >= 0 && share <= 0.5)) throw new InputError('wear is from 0 to 50 %.');
    adjust(rig, name, (train) => (train.wear = share));
  },
);

When(
  'the train {string} runs to {string}',
  'It asks for its routes, and calls at each station for 30 s. Sent to an open end, such as `main.end`, it leaves the line.',
  (rig, name: string, to: string) => dispatch(rig, name, 'timetable', to),
);

When(
  'the train {string} runs flat out to {string}',
  'The same, calling nowhere and braking as hard as the service brake can.',
  (rig, name: string, to: string) => dispatch(rig, name, 'flat-out', to),
);

When(
  'the train {string} runs to {string} by this timetable:',
  'It calls only at each `station`, for its `dwell`, and not leaving before `departs`, which counts from now.',
  (rig, name: string, to: string, rows: string[][]) =>
    dispatch(rig, name, 'timetable', to, timetableOf(rig, rows)),
);

When('the train {string} runs on', 'As the signals let it. It asks for no route.', (rig, name: string) =>
  dispatch(rig, name, 'timetable'),
);

When('all trains run on', 'The same for each.', (rig) =>
  [...rig.line.railway.trains.keys()].forEach((name) => dispatch(rig, name, 'timetable')),
);

When(
  'the driver of the train {string} is {word}',
  '`timetable`, `flat-out`, `late-braking` (by 3 s), `asleep` (keeps its speed) or `reckless` (always on full power).',
  (rig, name: string, word: string) => {
    if (!rig.line.train(name).driver) return dispatch(rig, name, styleOf(word));
    adjust(rig, name, (train) => (train.driver!.style = styleOf(word)));
  },
);

When(
  'the train {string} applies the service brake',
  'In full, until it is sent on again.',
  (rig, name: string) => brake(rig, name, 'service'),
);

When('the train {string} applies brake notch {int}', 'The notches divide the service brake evenly.', brake);

When('the train {string} applies the emergency brake', 'The same.', (rig, name: string) =>
  brake(rig, name, 'emergency'),
);

When('the train {string} has stopped', 'Waits for that, up to an hour.', (rig, name: string) =>
  rig.line.stopped(name),
);

When(
  'the train {string} has reached the block {string}',
  'Waits until its front is there, up to an hour.',
  async (rig, name: string, block: string) => {
    const train = rig.line.train(name);
    const { trains } =
      rig.line.railway.wayside.blocks[named('block', rig.line.railway.line.blocks, block).index]!;
    await rig.line.awaits(train, () => trains.includes(train), `the train ${name} to reach ${block}`);
  },
);

When(
  'the train {string} enters the block {string}',
  'The same, for a train that is not there yet. It is a stimulus.',
  (rig, name: string, block: string) => rig.line.entering(name, block),
  ADDED,
);

Then(
  'the train {string} arrives within {duration}',
  'At the place that it was sent to, counted from then.',
  async (rig, name: string, latest: string) => {
    const train = rig.line.train(name);
    const { driver } = train;
    if (!driver?.journey.destination && !rig.isDryRun)
      throw new InputError(`the train "${name}" has not been sent anywhere.`);
    const limitMs = rig.milliseconds(latest);
    const leftMs = Math.max(0, (driver?.departedMs ?? 0) + limitMs - rig.line.railway.now());
    const expected = `the train ${name} to reach ${driver?.journey.destination?.name} within ${formatDuration(limitMs)}`;
    await rig.line.awaits(train, () => driver!.arrivedMs !== undefined, expected, leftMs);
    await rig.is(of(name, 'running-time'), `at most ${limitMs} ms`);
  },
);

Then(
  'the train {string} stops {limits} before {string}',
  'Waits until it stands. A place that it has passed is a negative distance.',
  async (rig, name: string, limits: string, where: string) => {
    await rig.line.stopped(name);
    await rig.is(of(name, `distance-to.${where}`), limits);
  },
);

Then(
  'the train {string} is {limits} along {string}',
  'Where its front is on that track.',
  async (rig, name: string, limits: string, track: string) => {
    await rig.is(of(name, `place-on.${track}`), limits);
  },
);

Then(
  'the speed of the train {string} is {limits}',
  'Its true speed, now.',
  (rig, name: string, limits: string) => rig.is(of(name, 'speed'), limits),
);

Then(
  'the tachometer of the train {string} shows {limits}',
  'The speed that its pulses give for a new wheel.',
  (rig, name: string, limits: string) => rig.is(of(name, 'indicated-speed'), limits),
);

Then(
  'the stopping distance of the train {string} is {limits}',
  'From the latest brake step until it stands.',
  async (rig, name: string, limits: string) => {
    const { braking } = rig.line.train(name);
    if (!braking) throw new InputError(`the train "${name}" has applied no brake.`);
    await rig.line.stopped(name);
    await rig.is(of(name, 'stopping-distance'), limits);
  },
);

Then(
  'in the next {duration} every train runs {limits}',
  'With no breach, as always.',
  async (rig, duration: string, limits: string) => {
    const runs = (): number[] => [...rig.line.railway.trains.keys()].map((name) => rig.line.train(name).runM);
    const before = runs();
    if (before.length === 0) throw new InputError('there is no train.');
    await rig.wait(duration);
    const distancesM = runs().map((runM, index) => runM - before[index]!);
    const names = [...rig.line.railway.trains.keys()];
    for (const [which, pick] of [
      ['shortest', Math.min],
      ['longest', Math.max],
    ] as const) {
      const index = Math.max(0, distancesM.indexOf(pick(...distancesM)));
      const train = rig.line.train(names[index]!);
      const read = (): number => Math.round(100 * (train.runM - before[index]!)) / 100;
      await rig.is(rig.line.derive(`${which} distance run`, { type: 'number', unit: 'm', read }), limits);
    }
  },
);

Then(
  'the train {string} has read each of the {int} transponders that it passed',
  'Its reader reported them once each, in order and intact.',
  async (rig, name: string, count: number) => {
    rig.line.about('reader of the train', name);
    const log = rig.line.railway.readers.get(rig.line.train(name).name);
    if (!log) throw new InputError(`no device is the reader of the train "${name}".`);
    await rig.wait('500 ms');
    const { passed, read } = log;
    await rig.require(
      passed.length === count,
      `the train ${name} to have passed ${count} transponders`,
      `it had passed ${passed.length}`,
    );
    const reported = rig.line.derive(`what the reader of ${name} reported`, {
      type: 'text',
      read: () => read.join(', ') || 'nothing',
    });
    await rig.is(reported, `"${passed.join(', ') || 'nothing'}"`);
  },
);
