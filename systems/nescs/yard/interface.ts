// The interface of the yard processor: signals, parameters and usual wiring.
import { fileBeside, type DeviceKind } from 'safeside';
import { COMMANDING_PARAMETERS } from '../commanding-end.js';
import { COMMANDING_ENDS, unitKind } from '../unit-kind.js';
import { fieldSignal, partnerWires, type Wires } from '../wires.js';
import { defects } from './defects.js';
import { CONTROLS, DEVICES, INDICATIONS, YardProcessor } from './reference.js';

export const INTERLOCKING = fileBeside(import.meta.url, 'interlocking.yaml');

const ID = 30;

const interlockingWires = DEVICES.flatMap((device, index) =>
  (
    [
      ['wanted', 'controls', 'command', 'to-device', CONTROLS],
      ['indicated', 'indications', 'feedback', 'from-device', INDICATIONS],
    ] as const
  ).flatMap(([prefix, telegram, datagram, direction, fields]) =>
    fields.map((field): [string, Wires[string]] => [
      `${prefix}-${device}-${field}`,
      {
        signal: { ...fieldSignal(datagram, field, direction), port: 'interlocking' },
        wiring: { field: `${telegram}.devices[${index}].${field}` },
      },
    ]),
  ),
);

export const yardProcessor: DeviceKind = unitKind({
  name: 'nescs-yard-processor',
  family: COMMANDING_ENDS,
  addressing: {
    id: ID,
    partners: Object.fromEntries(
      DEVICES.map((name, index) => [name, { id: 256 * ID + index + 1, plays: 'field' }]),
    ),
  },
  wires: Object.assign({}, ...DEVICES.map((name) => partnerWires(name, 'field'))) as Wires,
  ports: {
    interlocking: {
      link: { type: 'udp' },
      protocol: 'telegrams',
      usual: { telegrams: INTERLOCKING },
      wires: Object.fromEntries(interlockingWires),
    },
  },
  parameters: {
    ...COMMANDING_PARAMETERS,
    'controls-time-out': { value: '500 ms', description: 'How long it keeps the last valid `controls`.' },
    'indication-time': {
      value: '50 ms',
      description: 'From a change in what it hears until `indications` shows it.',
    },
  },
  reference: YardProcessor,
  defects,
});
