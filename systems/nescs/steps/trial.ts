// Steps of NESCS: the field trial.
import { InputError, stepGroup } from 'safeside';
import type { Coupling } from 'safeside/line';
import { TRIAL_FC, TRIAL_LC } from '../trial/site.js';
import { Trial } from '../trial/trial.js';
import { signalFc } from '../field/interface.js';
import { nescsLc } from '../logic/interface.js';
import { UnitUnderTest } from './subject.js';
import { TrialSimulator } from './trial-simulator.js';

export const steps = stepGroup('The field trial');
const { Given, When, Then } = steps;

const PLACES = new Map([
  ['nescs-lc', TRIAL_LC],
  ['nescs-fc', TRIAL_FC],
]);
/** The signals of a unit that the trial has no use for. */
const UNUSED =
  /(^|-)(count|number|step|copies|echo-age|permissive|relayed|indicator|feed|power-cut)$|^(fail|break)-/;
const MOST_TRAINS = 1000;

Given(
  'the field trial, with reference units throughout',
  'On the line `nescs-trial`, beside a relay system.',
  (rig) => rig.use(TrialSimulator).begin(() => rig.line.act((railway) => new Trial(railway))),
);

Given(
  'the field trial, with the unit under test in it',
  'An LC is LC1, and an FC is that of the signal O1.',
  (rig) => {
    const { name, kind } = rig.use(UnitUnderTest);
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
    return rig
      .use(TrialSimulator)
      .begin(() => rig.line.connect(name, kind, coupling, place).then(() => trial));
  },
);

When(
  '{int} trains each way come in {duration}',
  'At times drawn by the seed, and every third with good brakes. It ends when all have run through, or at a half hour that does not match.',
  (rig, count: number, duration: string) => {
    if (count < 1 || count > MOST_TRAINS)
      throw new InputError(`there can be from 1 to ${MOST_TRAINS} trains.`);
    return rig.use(TrialSimulator).runTrains(count, rig.milliseconds(duration));
  },
);

Then(
  "every output has matched the relay system's, apart from the explained differences",
  'Aspects, transponders and relays, at the five signals. Each must have changed.',
  async (rig) => {
    const { trouble, edges, uses } = rig.use(TrialSimulator).findings;
    const still =
      [...edges].find(([, count]) => count === 0)?.[0] ?? (edges.size === 0 ? 'any output' : undefined);
    if (trouble?.verdict === 'inconclusive') rig.doubt(trouble.message);
    if (!trouble && still) rig.doubt(`No change of ${still} was compared.`);
    const total = [...edges.values()].reduce((sum, count) => sum + count, 0);
    await rig.fact(
      !trouble,
      'no unexplained difference from the relay system',
      (trouble && `one half hour had ${trouble.message.replace(/\.$/, '')}`) ??
        `there was none in ${total} changes of both systems' ${edges.size} outputs. Explained: ${[...uses].map(([name, count]) => `${count} by ${name}`).join(', ')}`,
    );
  },
);
