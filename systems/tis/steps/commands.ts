// Steps of the train information system: a master that commands only the unit.
import { InputError, stepGroup, unknown } from 'safeside';
import { Commander, TRAFFIC } from '../bench/commander.js';
import { endOfRound } from '../bench/rounds.js';
import { TisSimulator } from './simulator.js';

export const steps = stepGroup('Commands to a slave');
const { Given, When } = steps;

/** An MPU does not lead while commands come so often. */
const PERIOD_MS = 90;

class Commands {
  isBegun = false;
  master: Commander | undefined;
}

Given(
  'the master commands only the unit, in every period',
  'The other cars leave the ring, and the invariants then see each status that the unit makes.',
  (rig) => {
    const [unit, commands] = [rig.use(TisSimulator), rig.use(Commands)];
    if (!unit.place.isLed) throw new InputError('the unit must be a slave.');
    commands.isBegun = true;
    return unit.live(async (train) => {
      if (commands.master?.train === train) return;
      await endOfRound(train);
      commands.master = new Commander(train, Math.max(PERIOD_MS, 2 * train.figures.retryMs));
    });
  },
);

When(
  'the unit gets {string}',
  `In place of those commands, for its invariants to judge: ${Object.keys(TRAFFIC)
    .map((name) => `\`${name}\``)
    .join(', ')}.`,
  async (rig, name: string) => {
    const [unit, { isBegun, master }] = [rig.use(TisSimulator), rig.use(Commands)];
    if (!Object.hasOwn(TRAFFIC, name)) throw new InputError(unknown('traffic', name, Object.keys(TRAFFIC)));
    if (!isBegun)
      throw new InputError('begin with: Given the master commands only the unit, in every period');
    await unit.live(async (train) => {
      if (master?.train !== train) throw new InputError('the unit has been put in another train since.');
      await master.play(TRAFFIC[name]!(master, unit.reportMs, unit.ms('jitter')));
    });
    rig.mark(name);
  },
);
