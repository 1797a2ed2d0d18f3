// The interface of the logic controller: signals, parameters and usual wiring.
import { choice, FIXTURE_LINK, onFixture, reading, setting, type DeviceKind } from 'safeside';
import { perPin, unitOf, type Area } from '../area/area.js';
import { GROUND_PARAMETERS, kindForAreas } from '../area/kind.js';
import { lanSignals, onSides } from '../area/sides.js';
import { lanIn, telegramFrom } from '../area/telegrams.js';
import { defects } from './defects.js';
import { LogicController } from './reference.js';

const FAULTS = ['sound', 'too-far', 'too-near', 'dead'];
const CHANNELS = [1, 2, 3];

const kindIn = (area: Area): DeviceKind => ({
  name: 'atc-logic-controller',
  signals: {
    ...lanSignals({
      ...area.perCircuit('level', () => setting('%', "A circuit's received level.")),
      ...perPin(area.junctions, (_, { code }) =>
        choice(
          'to-device',
          ['none', 'main', 'branch', 'invalid'],
          `The route that is set from circuit ${code}.`,
        ),
      ),
      ...perPin(area.exits, () => setting(undefined, 'The stopping point that the next area offers, or 0.')),
      version: reading(undefined, 'The geographic version.'),
      ...perPin(area.entries, () =>
        reading(undefined, 'The stopping point that this area offers to the one before, or 0.'),
      ),
      ...area.perCircuit('stop', () =>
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
    'stale-time': {
      value: '1.5 s',
      description: 'From the last valid telegram until its orders do without it.',
    },
    jitter: { value: '50 ms', description: 'How late its orders may be in their period.' },
    ...GROUND_PARAMETERS,
  },
  links: { own: { type: 'udp' }, fixture: FIXTURE_LINK },
  ports: { 'lan-b': { type: 'udp' } },
  wiring: {
    telegrams: {
      link: lanIn(area, 'lan'),
      ports: { 'lan-b': lanIn(area, 'lan') },
      signals: onSides({
        ...area.perCircuit('level', (number) => ({ field: `levels.circuits[${number - 1}].level` })),
        ...perPin(area.junctions, (pin) => ({ field: `routes.${pin}` })),
        ...perPin(area.exits, (pin, exit) => ({ field: `${telegramFrom(area, unitOf(exit))}.${pin}` })),
        version: { field: 'orders.version' },
        ...perPin(area.entries, (pin) => ({ field: `orders.${pin}` })),
        ...area.perCircuit('stop', (number) => ({ field: `orders.circuits[${number - 1}].stop` })),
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
});

export const logicController = kindForAreas(kindIn);
