// The interface of the track circuit: signals, parameters and usual wiring.
import {
  command,
  FIXTURE_LINK,
  onFixture,
  reading,
  report,
  setting,
  START_TIME,
  type DeviceKind,
} from 'safeside';
import { defects } from './defects.js';
import { TrackCircuitReceiver } from './reference.js';

export const trackCircuit: DeviceKind = {
  name: 'track-circuit',
  signals: {
    clear: report('The track is clear. False is occupied.'),
    level: reading('mV', 'The received level, for maintenance.'),
    ...onFixture({
      shunt: command('True puts the shunt across the rails.'),
      wet: command('True makes the ballast wet.'),
      'broken-rail': command('True opens one rail.'),
      feed: setting('mV', "The transmitter's level, as it reaches the receiver over a dry and empty track."),
      carrier: setting('Hz', "The transmitter's carrier."),
      code: setting('Hz', 'The rate at which the carrier is modulated.'),
      'shunt-resistance': setting('ohm', 'The resistance of the shunt.'),
      'shunt-position': setting('%', 'Where it lies, from 0 at the receiver to 100 at the transmitter.'),
      relay: report('The track relay is up.'),
    }),
  },
  parameters: {
    carrier: { value: '1700 Hz', description: "The circuit's own carrier." },
    code: { value: '12 Hz', description: 'Its own code.' },
    'other-carrier': { value: '2300 Hz', description: "The nearest neighbour's carrier." },
    'other-code': { value: '15 Hz', description: "The nearest neighbour's code." },
    feed: { value: '500 mV', description: 'The full level.' },
    'pick-up-least': { value: '180 mV', description: 'The lowest pick-up level allowed.' },
    'pick-up-most': { value: '220 mV', description: 'The highest.' },
    'drop-away-least': { value: '130 mV', description: 'The lowest drop-away level allowed.' },
    'drop-away-most': { value: '170 mV', description: 'The highest.' },
    hysteresis: { value: '30 mV', description: 'The least distance between the two levels.' },
    'clearing-time': {
      value: '1000 ms',
      description: 'How long the signal must be good before the track shows clear.',
    },
    'limiting-shunt': { value: '0.5 ohm', description: 'The poorest shunt that must be detected.' },
    leak: { value: '10 ohm', description: 'A resistance across a dry track that must not occupy it.' },
    'occupy-time': { value: '500 ms', description: 'The longest time to show occupied.' },
    'clearing-window': {
      value: '300 ms',
      description: 'How much later than the clearing time it may show clear.',
    },
    'break-time': {
      value: '300 ms',
      description: 'The shortest break that must start the clearing time again.',
    },
    'level-tolerance': {
      value: '50 mV',
      description: 'How far the reported level may be from the received one.',
    },
    ...START_TIME,
  },
  links: { own: { type: 'modbus-rtu', baud: 19200, parity: 'even', poll: '20 ms' }, fixture: FIXTURE_LINK },
  wiring: {
    modbus: {
      link: { timeout: '250 ms', 'reply-time': '100 ms' },
      signals: {
        clear: { 'discrete-input': 0 },
        level: { 'input-register': 0, scale: 0.1 },
        'power-cut': { coil: 100 },
        shunt: { coil: 101 },
        wet: { coil: 102 },
        'broken-rail': { coil: 103 },
        feed: { 'holding-register': 100, scale: 0.1 },
        carrier: { 'holding-register': 101 },
        code: { 'holding-register': 102, scale: 0.1 },
        'shunt-resistance': { 'holding-register': 103, scale: 0.01 },
        'shunt-position': { 'holding-register': 104 },
        relay: { 'discrete-input': 100 },
      },
    },
  },
  reference: TrackCircuitReceiver,
  defects,
};
