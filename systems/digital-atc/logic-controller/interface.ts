// The interface of the logic controller: signals, parameters and usual wiring.
import { choice, FIXTURE_LINK, onFixture, reading, setting, type DeviceKind } from 'safeside';
import { layoutFile } from '../layouts.js';
import { lanSignals, onSides, perCircuit } from '../site.js';
import { defects } from './defects.js';
import { LogicController } from './reference.js';

const FAULTS = ['sound', 'too-far', 'too-near', 'dead'];
const CHANNELS = [1, 2, 3];
const lan = { telegrams: layoutFile('lan') };

export const logicController: DeviceKind = {
  name: 'atc-logic-controller',
  signals: {
    ...lanSignals({
      ...perCircuit('level', () => setting('%', "A circuit's received level.")),
      route: choice(
        'to-device',
        ['none', 'main', 'branch', 'invalid'],
        'The route that is set from circuit 202.',
      ),
      beyond: setting(undefined, 'The stopping point that the next area offers, or 0.'),
      version: reading(undefined, 'The geographic version.'),
      entry: reading(undefined, 'The stopping point that this area offers to the one before, or 0.'),
      ...perCircuit('stop', () =>
        reading(undefined, 'The stopping point for a train on that circuit. 0 is no message.'),
      ),
    }),
    ...onFixture(
      Object.fromEntries(
        CHANNELS.map((channel) => [
          `channel-${channel}`,
          choice('to-device', FAULTS, 'The fault in that channel.'),
        ]),
      ),
    ),
  },
  parameters: {
    'drop-level': { value: '30 %', description: 'Below it, a circuit is occupied.' },
    'pick-up-level': { value: '40 %', description: 'From it upwards, a circuit becomes clear.' },
    'pick-up-time': { value: '1 s', description: 'How long the level must have been there.' },
    'response-time': { value: '320 ms', description: 'From a change of its inputs to its orders.' },
  },
  links: { own: { type: 'udp' }, fixture: FIXTURE_LINK },
  ports: { 'lan-b': { type: 'udp' } },
  wiring: {
    telegrams: {
      link: lan,
      ports: { 'lan-b': lan },
      signals: onSides({
        ...perCircuit('level', (number) => ({ field: `levels.circuits[${number - 1}].level` })),
        route: { field: 'routes.route' },
        beyond: { field: 'neighbour.beyond' },
        version: { field: 'orders.version' },
        entry: { field: 'orders.entry' },
        ...perCircuit('stop', (number) => ({ field: `orders.circuits[${number - 1}].stop` })),
      }),
    },
    modbus: {
      signals: {
        'power-cut': { coil: 100 },
        ...Object.fromEntries(
          CHANNELS.map((channel) => [
            `channel-${channel}`,
            { 'holding-register': 99 + channel, values: { ...FAULTS } },
          ]),
        ),
      },
    },
  },
  reference: LogicController,
  defects,
};
