// The interface of the on-board unit: signals, parameters and usual wiring.
import {
  choice,
  command,
  FIXTURE_LINK,
  onFixture,
  onPort,
  reading,
  report,
  setting,
  type DeviceKind,
  type KindSignal,
  type Settings,
} from 'safeside';
import { layoutFile } from '../layouts.js';
import { defects } from './defects.js';
import { dsAtcDefects } from './ds-atc-defects.js';
import { invariantDefects } from './invariant-defects.js';
import { parameters } from './parameters.js';
import { FIX_FIELDS, MESSAGE_FIELDS, PART_NAMES, SLOTS } from './pins.js';
import { OnBoardUnit } from './reference.js';

const REASONS = [
  ...['none', 'stopping-point', 'curve', 'turnout', 'limit', 'no-position'],
  ...['no-message', 'tachometer', 'overrun', 'database', 'version', 'company', 'equipment'],
];

const each = <T>(
  names: readonly string[],
  entry: (name: string, index: number) => [string, T],
): Record<string, T> => Object.fromEntries(names.map(entry));

const fields = (telegram: string, names: readonly string[], prefix = ''): Record<string, Settings> =>
  each(names, (name) => [prefix + name, { field: `${telegram}.${name}` }]);

const vehicle: Record<string, KindSignal> = {
  pulses: setting(undefined, "The tachometer's count."),
  'pulse-time': setting('ms', 'When it was taken.'),
  emergency: report('The emergency brake is on.'),
  notch: reading(undefined, 'The service brake. 0 is off.'),
  braking: choice('from-device', ['none', 'pattern', 'ceiling', 'emergency'], 'The kind of braking.'),
  reason: choice('from-device', REASONS, 'Why the brake is on.'),
  'approach-lamp': report('The pattern is near.'),
  'cab-speed': reading('km/h', 'The lamp that is lit round the speedometer.'),
  'red-zero': report('That lamp is the red zero.'),
  distance: reading('m', 'To the stopping point.'),
  permitted: reading('km/h', 'The speed of the pattern or limit, here.'),
  stop: reading(undefined, 'The code of the circuit at whose end the stopping point is.'),
  block: reading(undefined, "The code of the train's own circuit."),
  company: reading(undefined, 'Its company ID.'),
  'to-go': reading('m', 'To its far end. It is negative until the message of the next has come.'),
  located: report('A transponder has set the position.'),
  accepted: reading(undefined, 'Valid ATC messages. It starts at 0 and wraps at 256.'),
  board: reading(undefined, 'The memory board in use, or 0.'),
  side: choice('from-device', ['none', 'old', 'new'], 'Its side.'),
  version: reading(undefined, 'The geographic version in use.'),
  loads: reading(undefined, 'Sides loaded. It wraps at 16.'),
  'failed-part': choice('from-device', ['none', ...PART_NAMES], 'The first that the self-inspection found.'),
  record: reading(undefined, 'The number of the latest record.'),
  records: reading(undefined, 'How many the rig has heard of in this scenario.'),
  recall: setting(undefined, 'Asks for a record by its number.'),
  'recalled-number': reading(undefined, 'Of that record.'),
  'recalled-speed': reading('km/h', 'The same.'),
  'recalled-emergency': report('The same.'),
  'recalled-notch': reading(undefined, 'The same.'),
  'recalled-failed-parts': reading(undefined, 'The same, with bit 0 for control-1 and so on.'),
};

export const onBoardUnit: DeviceKind = {
  name: 'atc-on-board',
  signals: {
    ...each(MESSAGE_FIELDS, (field) => [`message-${field}`, setting(undefined, 'Of the ATC message.')]),
    ...onPort(
      'transponder',
      each(FIX_FIELDS, (field) => [
        `fix-${field}`,
        setting(field === 'to-go' ? 'm' : undefined, "Of a transponder's telegram."),
      ]),
    ),
    ...onPort('vehicle', vehicle),
    ...onPort('service', {
      'load-slot': choice('to-device', ['none', ...SLOTS], 'The board and side to load.'),
      'load-first': command('This part begins an image.'),
      'load-last': command('This part ends it.'),
      'load-data': {
        direction: 'to-device',
        type: 'text',
        safe: '',
        description: 'Up to 1024 bytes of it, in hexadecimal.',
      },
    }),
    ...onFixture(each(PART_NAMES, (part) => [`fail-${part}`, command('True makes that part fail.')])),
  },
  parameters,
  links: { own: { type: 'serial' }, fixture: FIXTURE_LINK },
  ports: { transponder: { type: 'serial' }, vehicle: { type: 'slcan' }, service: { type: 'tcp' } },
  wiring: {
    telegrams: {
      link: { baud: 115200, framing: 'hdlc', telegrams: layoutFile('message') },
      ports: {
        transponder: { baud: 115200, framing: 'hdlc', telegrams: layoutFile('transponder') },
        service: { baud: 115200, framing: 'hdlc', telegrams: layoutFile('service') },
      },
      signals: {
        ...fields('message', MESSAGE_FIELDS, 'message-'),
        ...fields('fix', FIX_FIELDS, 'fix-'),
        ...fields('load', ['slot', 'first', 'last', 'data'], 'load-'),
      },
    },
    can: {
      ports: { vehicle: { telegrams: layoutFile('vehicle') } },
      signals: {
        pulses: { field: 'tachometer.pulses' },
        'pulse-time': { field: 'tachometer.time' },
        ...fields('brake', [
          'emergency',
          'notch',
          'braking',
          'reason',
          'approach-lamp',
          'cab-speed',
          'red-zero',
        ]),
        ...fields('brake', ['board', 'side', 'version', 'loads', 'failed-part']),
        ...fields('monitor', ['distance', 'permitted', 'stop']),
        ...fields('position', ['block', 'company', 'to-go', 'located', 'accepted']),
        record: { field: 'record.number' },
        records: { count: 'record' },
        recall: { field: 'recall.number' },
        ...fields('recalled', ['number', 'speed', 'emergency', 'notch', 'failed-parts'], 'recalled-'),
      },
    },
    modbus: {
      signals: {
        'power-cut': { coil: 100 },
        ...each(PART_NAMES, (part, index) => [`fail-${part}`, { coil: 101 + index }]),
      },
    },
  },
  reference: OnBoardUnit,
  defects: { ...defects, ...dsAtcDefects, ...invariantDefects },
};
