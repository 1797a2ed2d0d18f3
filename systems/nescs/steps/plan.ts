// Steps of NESCS: a planned network.
import { InputError, stepGroup, type Rig, type Values } from 'safeside';
import { readDefinition } from '../plan/definition.js';
import { fcsOf, planNetwork, type Network } from '../plan/network.js';
import { TRIAL_LC, trialNetwork } from '../trial/site.js';
import { onUnit } from './subject.js';

export const steps = stepGroup('A planned network');
const { Given, Then } = steps;

class Planned {
  network: Network | undefined;
}

Given(
  'the network of the field trial',
  'Planned from its system definition.',
  (rig) => void (rig.use(Planned).network = trialNetwork()),
);

Given(
  'the network that is planned from {string}',
  'A system definition of your own.',
  (rig, file: string) => void (rig.use(Planned).network = planNetwork(readDefinition(file))),
);

function networkOf(rig: Rig): Network {
  const { network } = rig.use(Planned);
  if (!network) throw new InputError('this step needs a planned network before it.');
  return network;
}

Then('every unit has an ID and addresses of its own', 'The servers too.', (rig) => {
  const network = networkOf(rig);
  const units = [...network.controllers, ...fcsOf(network)];
  const all = [
    ...units.flatMap(({ id, hosts }) => [id, ...hosts]),
    ...network.servers.flatMap(({ id, host }) => [id, host]),
  ];
  const twice = all.find((one, index) => all.indexOf(one) < index);
  return rig.fact(
    twice === undefined,
    'no ID or address to be used twice',
    twice === undefined ? `all ${all.length} differ` : `${twice} is`,
  );
});

Then('the fullest optical path has {limits} FCs', 'In the planned network.', (rig, limits: string) => {
  const paths = fcsOf(networkOf(rig)).map(({ opticalPath }) => opticalPath);
  return rig.measured(
    'FCs on one optical path',
    Math.max(...paths.map((path) => paths.filter((one) => one === path).length)),
    '',
    limits,
  );
});

Then(
  'it commands each of its FCs under the ID that the network gives that FC',
  'With a train in the block of each in turn, that FC and no other must be told that its block is occupied.',
  onUnit(async (unit, rig) => {
    const signals = fcsOf(networkOf(rig), TRIAL_LC)
      .filter(({ sort }) => sort === 'signal')
      .map(({ name }) => name);
    for (const occupied of signals) {
      const only = (field: string): Values =>
        Object.fromEntries(signals.map((name) => [`${name}-${field}`, name !== occupied]));
      await unit.set(only('own-clear'), `a train at ${occupied}`);
      await unit.settles(
        { ...only('relay-1'), 'I2-ats-p': occupied === 'I2' ? 0 : 3, 'OH-time-out': false },
        unit.timeOf('response-time'),
      );
    }
  }),
);
