// The interface of the centre: signals, parameters and usual wiring.
import { FIXTURE_LINK, onFixture, onPort, reading, type DeviceKind } from 'safeside';
import { networkDefects } from './defects/network.js';
import { pathDefects } from './defects/paths.js';
import { ruleDefects } from './defects/rules.js';
import { CentreUnit } from './reference.js';

export const utcsCentre: DeviceKind = {
  name: 'utcs-centre',
  signals: {
    'network-a-frames': reading(undefined, 'How many datagrams have come on network A in this scenario.'),
    ...onPort('network-b', { 'network-b-frames': reading(undefined, 'The same on network B.') }),
    ...onFixture({}),
  },
  parameters: {
    terminals: {
      value: 'radio',
      choices: ['radio', 'digital-atc'],
      description:
        'How trains are detected and reached, in the scenarios that do not say: `radio` or `digital-atc`.',
    },
    'safety-margin': { value: '30 m', description: 'Between the end of a path and whatever ends it.' },
    'path-tolerance': { value: '2 m', description: 'A path may end so much sooner than it could.' },
    'start-time': {
      value: '5 s',
      description: 'From the return of its power, or from a new site, until it works with that site.',
    },
    'reaction-time': {
      value: '1 s',
      description: 'From a report until the commands and calls that follow from it.',
    },
    'relay-time': { value: '100 ms', description: 'The dedicated network may take a tenth of it.' },
    'echo-tolerance': {
      value: '300 ms',
      description: 'A datagram whose echo is within this of too old need not be used.',
    },
    'traffic-time': { value: '2 h', description: 'How long the scenario of mixed traffic lasts.' },
  },
  links: { own: { type: 'udp' }, fixture: FIXTURE_LINK },
  ports: { 'network-b': { type: 'udp' } },
  wiring: {
    telegrams: {
      signals: { 'network-a-frames': { count: 'frame' }, 'network-b-frames': { count: 'frame' } },
    },
    modbus: { signals: { 'power-cut': { coil: 100 } } },
  },
  reference: CentreUnit,
  defects: { ...pathDefects, ...networkDefects, ...ruleDefects },
};
