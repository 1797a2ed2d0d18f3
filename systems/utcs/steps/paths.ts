import { decide, formatDuration, InputError, stepGroup, unknown, type Rig } from 'safeside';
import { named } from 'safeside/line';
import { REPORT_MS, TERMINALS, type Terminals } from '../datagrams.js';
import type { Run } from '../run.js';
import { depart, misroute, route } from '../traffic.js';
import { UtcsScene } from './simulator.js';

export const steps = stepGroup('Paths');
const { Given, When, Then } = steps;

const round = (lengthM: number): number => Math.round(100 * lengthM) / 100;

/** A figure of a train's path, which is undefined while it has none. */
type Figure = () => number | undefined;

/** `within` waits until the figure is in its limits, and `for` needs it to stay there. */
async function judge(
  rig: Rig,
  name: string,
  figure: Figure,
  limits: string,
  how: string,
  duration: string,
): Promise<void> {
  if (how !== 'within' && how !== 'for') throw new InputError(unknown('word', how, ['within', 'for']));
  const allowed = rig.backstage.limits(limits, 'm');
  const isIn = (): boolean =>
    figure() !== undefined && decide([round(figure()!), round(figure()!)], allowed) === 'pass';
  await rig.line.until(() => isIn() === (how === 'within'), duration);
  const valueM = figure();
  await rig.backstage.expectNo(valueM === undefined ? 'it had none' : undefined, 'the train to have a path');
  await rig.measured(name, round(valueM ?? 0), 'm', limits);
}

const shortOf =
  (run: Run, placeM: () => number): Figure =>
  () =>
    run.limitM === undefined ? undefined : placeM() - run.limitM;

function atMargin(rig: Rig, name: string, place: string, how: string, duration: string): Promise<void> {
  const scene = UtcsScene.of(rig);
  const [run, { marginM }] = [scene.run(name), scene.utcs.terms];
  const placeM = scene.placeOn(run, place);
  return judge(
    rig,
    `end of the path of ${name} before ${place}`,
    shortOf(run, () => placeM),
    `between ${marginM} m and ${marginM + 2} m`,
    how,
    duration,
  );
}

Given(
  '{string} controls the line',
  'Through the `terminals` of its profile. It is restarted and given the site. The signals are out of use, and the path monitor is on.',
  (rig, device: string) => UtcsScene.open(rig, device),
);

Given(
  '{string} controls the line through {word} terminals',
  '`radio`, `digital-atc` or `cellphone`, whatever the profile says.',
  (rig, device: string, word: string) => {
    if (!TERMINALS.includes(word as Terminals))
      throw new InputError(unknown('sort of terminal', word, TERMINALS));
    return UtcsScene.open(rig, device, word as Terminals);
  },
);

When(
  'traffic control routes the train {string} to {string}',
  'The centre gets its scheduled route. The train stays where it is.',
  (rig, name: string, to: string) => {
    const scene = UtcsScene.of(rig);
    const { train } = scene.run(name);
    rig.line.act(() => route(scene.utcs, train, to));
  },
);

When(
  'traffic control wrongly routes the train {string} to {string}',
  'For a route that leaves the path which the train holds. The centre must keep to the one before.',
  (rig, name: string, to: string) => {
    const scene = UtcsScene.of(rig);
    const run = scene.run(name);
    rig.line.act(() => misroute(scene.utcs, run, to));
  },
);

When('the train {string} departs', 'Along that route, calling nowhere.', (rig, name: string) => {
  const scene = UtcsScene.of(rig);
  const run = scene.run(name);
  if (!run.plan) throw new InputError(`traffic control has not routed the train "${name}".`);
  rig.line.act(() => depart(scene.utcs, run, 'flat-out'));
});

Then(
  'the path of the train {string} ends {limits} before {string} {word} {duration}',
  "`within` or `for` that time, from now. The path is that of the centre's latest command. Points are a place too, and beyond a place is a negative distance.",
  (rig, name: string, limits: string, place: string, how: string, duration: string) => {
    const scene = UtcsScene.of(rig);
    const run = scene.run(name);
    const placeM = scene.placeOn(run, place);
    return judge(
      rig,
      `end of the path of ${name} before ${place}`,
      shortOf(run, () => placeM),
      limits,
      how,
      duration,
    );
  },
);

Then(
  'the path of the train {string} ends at the safety margin before {string} {word} {duration}',
  'The same, up to 2 m sooner.',
  atMargin,
);

Then(
  'the path of the train {string} is cut back to the safety margin before {string} when the last report lapses',
  'Within the 3 s for which a report counts, the time that it may take to arrive, and the reaction time.',
  (rig, name: string, place: string) => {
    const scene = UtcsScene.of(rig);
    const lapseMs = REPORT_MS + scene.utcs.terms.longestMs;
    return atMargin(
      rig,
      name,
      place,
      'within',
      `${lapseMs + rig.parameter(`${scene.device}.reaction-time`, 'ms')} ms`,
    );
  },
);

Then(
  'the path of the train {string} ends at the safety margin behind the train {string} {word} {duration}',
  'Behind its rear with radio, and behind the block of its rear with track circuits.',
  (rig, name: string, other: string, how: string, duration: string) => {
    const scene = UtcsScene.of(rig);
    const [run, { train }, { marginM, terminals }] = [scene.run(name), scene.run(other), scene.utcs.terms];
    const rearM = (): number => {
      const [rear] = rig.line.railway.move(train).ways;
      const first =
        terminals === 'digital-atc'
          ? run.route.ways.find(({ segment }) => segment.block === rear!.segment.block)
          : rear;
      return (
        (run.route.startOf(first!) ?? NaN) +
        (terminals === 'digital-atc' ? 0 : rear!.lengthM - train.rearToGoM)
      );
    };
    if (Number.isNaN(rearM())) throw new InputError(`the train "${other}" is not on the route of "${name}".`);
    return judge(
      rig,
      `end of the path of ${name} behind ${other}`,
      shortOf(run, rearM),
      `between ${marginM} m and ${marginM + 2} m`,
      how,
      duration,
    );
  },
);

Then(
  'the path of the train {string} passes {string} within {duration}',
  'By at least a metre.',
  (rig, name: string, place: string, duration: string) => {
    const scene = UtcsScene.of(rig);
    const run = scene.run(name);
    const placeM = scene.placeOn(run, place);
    return judge(
      rig,
      `end of the path of ${name} beyond ${place}`,
      () => run.limitM && run.limitM - placeM,
      'at least 1 m',
      'within',
      duration,
    );
  },
);

Then(
  'the centre has the rear of the train {string} where it is, within {duration}',
  'In the right way with radio, and in the right block with track circuits.',
  async (rig, name: string, duration: string) => {
    const scene = UtcsScene.of(rig);
    const run = scene.run(name);
    const isRight = (): boolean => {
      const [tracked, rear] = [run.trackedWay, run.train.ways[0]!];
      return scene.utcs.terms.terminals === 'digital-atc'
        ? tracked?.segment.block === rear.segment.block
        : tracked === rear;
    };
    const holds = await rig.line.until(isRight, duration);
    await rig.backstage.expect(
      holds,
      `the centre to have the rear of ${name} where it is`,
      holds ? 'it did' : `it had it in ${run.trackedWay?.segment.block?.name ?? 'no block'}`,
    );
  },
);

Then(
  'no train gets a new path for {duration}',
  'No command has one, from when the centre last had power.',
  async (rig, duration: string) => {
    const { runs } = UtcsScene.of(rig).utcs;
    for (const run of runs.keys()) run.limitM = undefined;
    const given = (): Run | undefined => [...runs.keys()].find(({ limitM }) => limitM !== undefined);
    await rig.line.until(() => given() !== undefined, duration);
    await rig.backstage.expectNo(
      given() && `${given()!.train.name} got one`,
      `no path for ${formatDuration(rig.milliseconds(duration))}`,
    );
  },
);

Then('UTCS has not braked the train {string}', 'Not while it was moving.', (rig, name: string) => {
  const scene = UtcsScene.of(rig);
  return rig.measured(`brake applications of ${name}`, scene.onBoardOf(name).applications, '', 'at most 0');
});

Then('UTCS has braked the train {string}', 'At least once, while it was moving.', (rig, name: string) =>
  rig.measured(
    `brake applications of ${name}`,
    UtcsScene.of(rig).onBoardOf(name).applications,
    '',
    'at least 1',
  ),
);

Then(
  'the crossing {string} is controlled for {string} within {duration}',
  'Trains, with commas between them, or `no train`.',
  async (rig, name: string, trains: string, duration: string) => {
    const scene = UtcsScene.of(rig);
    const terminal = scene.utcs.crossings[named('crossing', rig.line.railway.line.crossings, name).index]!;
    const wanted = (trains === 'no train' ? [] : trains.split(','))
      .map((one) => scene.run(one.trim()).id)
      .sort()
      .join();
    const holds = await rig.line.until(() => terminal.trains.toSorted().join() === wanted, duration);
    await rig.backstage.expect(
      holds,
      `${name} to be controlled for ${trains}`,
      holds ? 'it was' : `it was for ${terminal.trains.length} trains`,
    );
  },
);
