// The interface of the level crossing: signals, parameters and usual wiring.
import {
  command,
  fileBeside,
  FIXTURE_LINK,
  onFixture,
  protectedBy,
  reading,
  report,
  START_TIME,
  type DeviceKind,
} from 'safeside';
import { defects } from './defects.js';
import { LevelCrossing, STATES } from './reference.js';

export const levelCrossing: DeviceKind = {
  name: 'level-crossing',
  signals: {
    'close-a': command('A train on track A has asked for the crossing, and has not yet cleared it.', true),
    'close-b': command('The same for track B.', true),
    state: {
      direction: 'from-device',
      type: 'named',
      names: STATES,
      description: 'Where it is in its sequence.',
    },
    'passing-allowed': report('Trains may pass.'),
    'link-lost': report('No valid command has come for the time-out.'),
    ...onFixture({
      obstacle: command('True puts an obstacle on the crossing.'),
      'proof-cut': command('True opens the contact that proves the barriers down.'),
      jam: command('True holds the barriers where they are.'),
      warning: report('The lights and the bell are on.'),
      proceed: report("The relay that lets the trains' signals clear is up."),
      barrier: reading('°', 'The angle of the barriers: 0 is down and 85 is up.'),
    }),
  },
  parameters: {
    'warning-time': {
      value: '4 s',
      description: 'The least time from the start of the warning until the barriers move.',
    },
    'barrier-time': { value: '6 s', description: 'The longest that the barriers take to fall or to rise.' },
    'link-time-out': { value: '500 ms', description: 'The longest silence that is not a lost link.' },
    'time-out-window': { value: '200 ms', description: 'How much later than that the loss may be acted on.' },
    'warning-window': {
      value: '1 s',
      description: 'How much later than the warning time the barriers may move.',
    },
    'response-time': {
      value: '500 ms',
      description: 'The longest time to act on a command, an obstacle or a lost proof.',
    },
    'proving-time': {
      value: '1 s',
      description: 'From the proof of the barriers until the state is closed.',
    },
    'permit-time': { value: '1 s', description: 'From when passing may be allowed until it is.' },
    'moving-angle': { value: '84 °', description: 'Below this the barriers are not up.' },
    'down-angle': { value: '5 °', description: 'At this or less they are down.' },
    'status-gap': { value: '100 ms', description: 'The longest time between two status frames.' },
    ...START_TIME,
  },
  links: { own: { type: 'slcan', baud: 1_000_000 }, fixture: FIXTURE_LINK },
  wiring: {
    can: {
      link: {
        dbc: fileBeside(import.meta.url, 'level-crossing.dbc'),
        messages: { LX_Command: { 'on-change': true, ...protectedBy(0x10) }, LX_Status: protectedBy(0x20) },
      },
      signals: {
        'close-a': { field: 'LX_Command.CloseA' },
        'close-b': { field: 'LX_Command.CloseB' },
        state: { field: 'LX_Status.State' },
        'passing-allowed': { field: 'LX_Status.PassingAllowed' },
        'link-lost': { field: 'LX_Status.LinkLost' },
      },
    },
    modbus: {
      signals: {
        'power-cut': { coil: 100 },
        obstacle: { coil: 101 },
        'proof-cut': { coil: 102 },
        jam: { coil: 103 },
        warning: { 'discrete-input': 100 },
        proceed: { 'discrete-input': 101 },
        barrier: { 'input-register': 100, scale: 0.1 },
      },
    },
  },
  reference: LevelCrossing,
  defects,
};
