// No signalling equipment, but a known delay by which the rig itself is measured.
import type { DeviceKind } from 'safeside';
import { DelayStandard } from './reference.js';

export const delayStandard: DeviceKind = {
  name: 'delay-standard',
  signals: {
    delay: { direction: 'to-device', type: 'number', unit: 'ms', safe: 0, description: 'How long to take.' },
    start: { direction: 'to-device', type: 'boolean', safe: false, description: 'Begins the delay.' },
    done: {
      direction: 'from-device',
      type: 'boolean',
      description: 'True from the end of the delay until start is false.',
    },
    took: {
      direction: 'from-device',
      type: 'number',
      unit: 'ms',
      description: 'The delay, by its own clock.',
    },
  },
  parameters: {},
  links: {
    own: { type: 'modbus-tcp', poll: '2 ms', timeout: '5 s', 'lost-after': '10 s', 'max-gap': '5 s' },
  },
  wiring: {
    modbus: {
      signals: {
        delay: { 'holding-register': 0, scale: 0.1 },
        start: { coil: 0 },
        done: { 'discrete-input': 0 },
        took: { 'input-register': 0, type: 'uint32', scale: 0.001 },
      },
    },
  },
  reference: DelayStandard,
};
