import { formatDuration, InputError, stepGroup, type Rig } from 'safeside';
import type { Coupling } from 'safeside/line';
import { TRIAL_FC, TRIAL_LC } from '../trial/site.js';
import { Traffic } from '../trial/traffic.js';
import { GOOD_BRAKES, MARGIN_MS, Trial, TRIAL_LINE } from '../trial/trial.js';
import { signalFc } from '../field/interface.js';
import { nescsLc } from '../logic/interface.js';
import { UnitUnderTest } from './subject.js';

export const steps = stepGroup('The field trial');
const { Given, When, Then } = steps;

const PLACES = new Map([
  ['nescs-lc', TRIAL_LC],
  ['nescs-fc', TRIAL_FC],
]);
/** The signals of a unit that the trial has no use for. */
const UNUSED = /(^|-)(count|number|step|copies|echo-age|permissive|indicator|feed|power-cut)$|^(fail|break)-/;
const WARM_UP_MS = 4000;
const STRETCH_MS = 30 * 60_000;
const MOST_TRAINS = 1000;

interface Scene {
  trial: Trial;
  /** All before this has been compared. */
  comparedMs: number;
  edges: Map<string, number>;
  uses: Map<string, number>;
  /** The first stretch that did not agree. */
  trouble?: { verdict: string; message: string };
}

const scenes = new WeakMap<Rig, Scene>();

function sceneOf(rig: Rig): Scene {
  if (!scenes.has(rig)) throw new InputError('this step needs "the field trial" before it.');
  return scenes.get(rig)!;
}

async function begin(rig: Rig, makeTrial: () => Promise<Trial> | Trial): Promise<void> {
  await rig.line.open(TRIAL_LINE, false);
  const trial = await makeTrial();
  await rig.wait(WARM_UP_MS + MARGIN_MS);
  scenes.set(rig, {
    trial,
    comparedMs: rig.line.act((railway) => railway.now()),
    edges: new Map(),
    uses: new Map(),
  });
}

function compareStretch(rig: Rig, scene: Scene): void {
  const toMs = rig.line.act((railway) => railway.now()) - MARGIN_MS;
  const compared = scene.trial.compare(scene.comparedMs, toMs);
  const { verdict, message, signals, rules } = compared.result;
  rig.backstage.journal?.record({
    type: 'comparison',
    title: `the trial, for ${formatDuration(toMs - scene.comparedMs)}`,
    ...compared,
  });
  scene.comparedMs = toMs;
  for (const { name, edges } of signals) scene.edges.set(name, (scene.edges.get(name) ?? 0) + edges);
  for (const { name, uses } of rules) scene.uses.set(name, (scene.uses.get(name) ?? 0) + uses);
  // A stretch with no train shows nothing either way.
  if (verdict === 'differ' || verdict === 'inconclusive') scene.trouble ??= { verdict, message };
}

Given(
  'the field trial, with reference units throughout',
  'On the line `nescs-trial`, beside a relay system.',
  (rig) => begin(rig, () => rig.line.act((railway) => new Trial(railway))),
);

Given(
  'the field trial, with the unit under test in it',
  'An LC is LC1, and an FC is that of the signal O1.',
  (rig) => {
    const { name, kind } = new UnitUnderTest(rig);
    const place = PLACES.get(kind);
    if (!place) throw new InputError(`the trial has a place for ${[...PLACES.keys()].join(' and ')}.`);
    const needs = Object.entries((kind === nescsLc.name ? nescsLc : signalFc).signals).filter(
      ([pin, { port = 'neighbour' }]) => port === 'neighbour' && !UNUSED.test(pin),
    );
    let trial!: Trial;
    const coupling: Coupling = {
      what: 'unit',
      needs: needs.map(([pin]) => pin),
      takes: [],
      truths: needs.map(([pin]) => pin),
      start: () => ({}),
      ready: {},
      attach: (railway, _, port) => void (trial = new Trial(railway, { place, port })),
    };
    return begin(rig, () => rig.line.connect(name, kind, coupling, place).then(() => trial));
  },
);

When(
  '{int} trains each way come in {duration}',
  'At times drawn by the seed, and every third with good brakes. It ends when all have run through, or at a half hour that does not match.',
  async (rig, count: number, duration: string) => {
    if (count < 1 || count > MOST_TRAINS)
      throw new InputError(`there can be from 1 to ${MOST_TRAINS} trains.`);
    const [scene, durationMs] = [sceneOf(rig), rig.milliseconds(duration)];
    const stocks = [rig.line.stock(GOOD_BRAKES), rig.line.stock('commuter'), rig.line.stock('commuter')];
    const traffic = rig.line.act(
      (railway) =>
        new Traffic(
          railway,
          count,
          durationMs,
          () => rig.random(),
          (number) => stocks[number % 3]!,
        ),
    );
    // Trains that are all due at once still pass at ten to the half hour.
    for (
      let left = Math.ceil(durationMs / STRETCH_MS + count / 10);
      left > 0 && !scene.trouble && !rig.backstage.isDryRun;
      left--
    ) {
      const isDone = await rig.line.until(() => traffic.done === 2 * count, STRETCH_MS);
      if (isDone) await rig.wait(2 * MARGIN_MS);
      compareStretch(rig, scene);
      if (isDone) return;
    }
    if (!scene.trouble) rig.backstage.doubt(`Only ${traffic.done} of the ${2 * count} trains ran through.`);
  },
);

Then(
  "every output has matched the relay system's, apart from the explained differences",
  'Aspects, transponders and relays, at the five signals. Each must have changed.',
  async (rig) => {
    const { trouble, edges, uses } = sceneOf(rig);
    const still =
      [...edges].find(([, count]) => count === 0)?.[0] ?? (edges.size === 0 ? 'any output' : undefined);
    if (trouble?.verdict === 'inconclusive') rig.backstage.doubt(trouble.message);
    if (!trouble && still) rig.backstage.doubt(`No change of ${still} was compared.`);
    const total = [...edges.values()].reduce((sum, count) => sum + count, 0);
    await rig.backstage.expect(
      !trouble,
      'no unexplained difference from the relay system',
      (trouble && `one half hour had ${trouble.message.replace(/\.$/, '')}`) ??
        `there was none in ${total} changes of both systems' ${edges.size} outputs. Explained: ${[...uses].map(([name, count]) => `${count} by ${name}`).join(', ')}`,
    );
  },
);
