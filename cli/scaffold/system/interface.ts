// The kind of device: its signals, its limits and its usual wiring.
import { command, report, type DeviceKind } from 'safeside';
import { defects } from './defects.js';
import { Relay } from './reference.js';

export const kind: DeviceKind = {
  name: 'my-system',
  signals: {
    coil: command('True energises the coil.'),
    front: report('The front contact is closed.'),
    back: report('The back contact is closed.'),
  },
  parameters: {
    'operate-time': { value: '300 ms', description: 'The longest that it may take to pick up or drop.' },
  },
  links: { own: { type: 'modbus-tcp', poll: '10 ms' } },
  wiring: {
    modbus: { signals: { coil: { coil: 0 }, front: { 'discrete-input': 0 }, back: { 'discrete-input': 1 } } },
  },
  reference: Relay,
  defects,
};
