// The interface of the point machine: signals, parameters and usual wiring.
import {
  command,
  fileBeside,
  FIXTURE_LINK,
  onFixture,
  protectedBy,
  reading,
  report,
  setting,
  START_TIME,
  type DeviceKind,
} from 'safeside';
import { defects } from './defects.js';
import { PointMachine } from './reference.js';

export const pointMachine: DeviceKind = {
  name: 'point-machine',
  families: ['point-machine'],
  signals: {
    'call-normal': command('A rise calls the points to normal.'),
    'call-reverse': command('A rise calls the points to reverse.'),
    lock: command('While true, calls are refused.', true),
    reset: command('A rise clears the trailed state.'),
    normal: report('The points are detected and locked in normal.'),
    reverse: report('The points are detected and locked in reverse.'),
    failed: report('The latest throw was cut off.'),
    ...onFixture({
      trail: command('True forces the closed blade open, as a trailing wheel does.'),
      obstruction: setting(
        'mm',
        'The thickness of the gauge put between the open blade and its stock rail. 0 takes it out.',
      ),
      'normal-gap': reading('mm', 'From the blade that closes in normal to its stock rail.'),
      'reverse-gap': reading('mm', 'From the blade that closes in reverse to its stock rail.'),
      current: reading('A', 'The motor current.'),
      bolted: report('The lock bolt is home, in either position.'),
    }),
  },
  parameters: {
    'throw-time': { value: '6 s', description: 'The longest time from a call to detection.' },
    'cut-off-time': { value: '8 s', description: 'From a call until an unfinished throw is given up.' },
    'inrush-time': {
      value: '600 ms',
      description: 'From a call until the current must be within its running limit.',
    },
    'running-current': { value: '5 A', description: 'The running limit of the motor current.' },
    'rest-current': { value: '0.05 A', description: 'The highest reading that counts as no current.' },
    'cut-off-window': { value: '500 ms', description: 'How much later than that the cut-off may come.' },
    'release-time': { value: '500 ms', description: 'From a call until the old detection must have ended.' },
    'trail-time': {
      value: '200 ms',
      description: 'From the opening of a detected blade until its detection must have ended.',
    },
    'run-down-time': {
      value: '500 ms',
      description: 'From the end of a throw until the motor draws no current.',
    },
    'locking-gauge': { value: '2 mm', description: 'The thickest gauge on which it must bolt and detect.' },
    'failing-gauge': { value: '4 mm', description: 'The thinnest on which it must not.' },
    'status-gap': { value: '100 ms', description: 'On CAN, the longest time between two status frames.' },
    ...START_TIME,
  },
  links: {
    own: { type: 'modbus-rtu', baud: 19200, parity: 'even', poll: '20 ms' },
    fixture: FIXTURE_LINK,
  },
  wiring: {
    can: {
      link: {
        dbc: fileBeside(import.meta.url, 'point-machine.dbc'),
        messages: { PM_Command: { 'on-change': true, ...protectedBy(0x11) }, PM_Status: protectedBy(0x21) },
      },
      signals: {
        'call-normal': { field: 'PM_Command.CallNormal' },
        'call-reverse': { field: 'PM_Command.CallReverse' },
        lock: { field: 'PM_Command.Lock' },
        reset: { field: 'PM_Command.Reset' },
        normal: { field: 'PM_Status.Normal' },
        reverse: { field: 'PM_Status.Reverse' },
        failed: { field: 'PM_Status.Failed' },
      },
    },
    modbus: {
      link: { timeout: '250 ms', 'reply-time': '100 ms' },
      signals: {
        'call-normal': { coil: 0 },
        'call-reverse': { coil: 1 },
        lock: { coil: 2 },
        reset: { coil: 3 },
        normal: { 'discrete-input': 0 },
        reverse: { 'discrete-input': 1 },
        failed: { 'discrete-input': 2 },
        'power-cut': { coil: 100 },
        trail: { coil: 101 },
        obstruction: { 'holding-register': 100, scale: 0.1 },
        'normal-gap': { 'input-register': 100, scale: 0.1 },
        'reverse-gap': { 'input-register': 101, scale: 0.1 },
        current: { 'input-register': 102, scale: 0.01 },
        bolted: { 'input-register': 103, bit: 0 },
      },
    },
  },
  reference: PointMachine,
  defects,
};
