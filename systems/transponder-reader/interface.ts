// The interface of the transponder reader: signals, parameters and usual wiring.
import {
  command,
  fileBeside,
  FIXTURE_LINK,
  onFixture,
  reading,
  report,
  setting,
  START_TIME,
  type DeviceKind,
} from 'safeside';
import { defects } from './defects.js';
import { TransponderReader } from './reference.js';

export const transponderReader: DeviceKind = {
  name: 'transponder-reader',
  signals: {
    reports: reading(undefined, 'How many reports the rig has received in this scenario.'),
    telegram: { direction: 'from-device', type: 'text', description: 'The telegram of the latest report.' },
    rejected: reading(undefined, 'Passages whose telegram was damaged, since power-up. It wraps at 65536.'),
    'antenna-failed': report('The antenna cannot read.'),
    ...onFixture({
      pass: command('A rise begins a passage over the transponder.'),
      'antenna-cut': command('True disconnects the antenna.'),
      speed: setting('km/h', 'The speed of the next passage.'),
      field: setting(
        '%',
        "The transponder's field at the antenna, as a share of that of one on the train's own track.",
      ),
      damage: {
        direction: 'to-device',
        type: 'named',
        names: ['intact', 'corrupted', 'truncated'],
        safe: 'intact',
        description: 'What is done to every copy of the telegram.',
      },
      data: setting(undefined, "The transponder's 48 bits: the low 48 of four registers."),
    }),
  },
  parameters: {
    'top-speed': { value: '320 km/h', description: 'The highest speed at which it must read.' },
    'field-threshold': {
      value: '50 %',
      description: 'The field below which a transponder is on another track.',
    },
    'field-margin': { value: '5 %', description: 'How far from that a field is surely on one side of it.' },
    'report-time': { value: '50 ms', description: 'From the start of a passage until its report.' },
    'count-time': {
      value: '500 ms',
      description: 'From the end of a passage until its rejection is counted.',
    },
    'antenna-time': { value: '1 s', description: 'The longest time to report a change of the antenna.' },
    'status-gap': { value: '100 ms', description: 'The longest time between two status frames.' },
    ...START_TIME,
  },
  links: { own: { type: 'serial' }, fixture: FIXTURE_LINK },
  wiring: {
    telegrams: {
      link: {
        baud: 115200,
        framing: 'slip',
        telegrams: fileBeside(import.meta.url, 'telegrams.yaml'),
      },
      signals: {
        reports: { count: 'report' },
        telegram: { field: 'report.telegram' },
        rejected: { field: 'status.rejected' },
        'antenna-failed': { field: 'status.antenna-failed' },
      },
    },
    modbus: {
      signals: {
        'power-cut': { coil: 100 },
        pass: { coil: 101 },
        'antenna-cut': { coil: 102 },
        speed: { 'holding-register': 100, scale: 0.1 },
        field: { 'holding-register': 101, scale: 0.1 },
        damage: { 'holding-register': 102, values: { 0: 'intact', 1: 'corrupted', 2: 'truncated' } },
        data: { 'holding-register': 103, type: 'uint64', bits: 48 },
      },
    },
  },
  reference: TransponderReader,
  defects,
};
