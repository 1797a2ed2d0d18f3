// The interface of the field controllers: signals, parameters and usual wiring.
import {
  choice,
  command,
  fileBeside,
  onPort,
  reading,
  report,
  type DeviceKind,
  type KindSignal,
} from 'safeside';
import { namesOf } from '../link/datagrams.js';
import { fcAddressing, fcsOf } from '../plan/network.js';
import { TRIAL_FC, TRIAL_INTERFACE, trialNetwork } from '../trial/site.js';
import { FIELD_ENDS, unitKind } from '../unit-kind.js';
import { partnerWires, type Wires } from '../wires.js';
import { BoundaryFc, MEDIA } from './boundary-fc.js';
import { boundaryDefects, interfaceDefects, signalDefects } from './defects.js';
import { CONTROLLER, INPUTS, OUTPUTS } from './field-unit.js';
import { InterfaceFc } from './interface-fc.js';
import { ENDS, LAMPS, SignalFc } from './signal-fc.js';

export const PROBES = [1, 2, 3, 4, 5, 6].map((number) => `probe-${number}`);

const each = <T>(
  items: readonly T[],
  pin: (item: T) => string,
  signal: KindSignal,
): Record<string, KindSignal> =>
  Object.fromEntries(
    items.map((item, index) => [pin(item), index === 0 ? signal : { ...signal, description: 'The same.' }]),
  );

const contacts = (numbers: number[]): Record<string, KindSignal> =>
  each(numbers, (number) => `contact-${number}`, command('That input relay is up.'));
const outputs = each(OUTPUTS, (number) => `output-${number}`, report('That output relay is up.'));

const fieldEnd = (unit: string): Pick<Parameters<typeof unitKind>[0], 'family' | 'addressing' | 'wires'> => ({
  family: FIELD_ENDS,
  addressing: fcAddressing(
    trialNetwork(),
    fcsOf(trialNetwork()).find(({ name }) => name === unit)!,
  ),
  wires: partnerWires(CONTROLLER, 'controller', { prefix: '' }),
});

const probes = onPort('probes', {
  ...each(PROBES, String, reading('°C', 'The air at one place inside the box.')),
  outside: reading('°C', 'The air around it.'),
});

export const signalFc: DeviceKind = unitKind({
  name: 'nescs-fc',
  ...fieldEnd(TRIAL_FC),
  fixture: {
    ...contacts([1]),
    ...each(ENDS, (end) => `${end}-shunt`, command('A shunt lies between the feed and that receiver.')),
    ...each(LAMPS, (lamp) => `break-${lamp}`, command("True opens that lamp's circuit.")),
    ...each(['a', 'b'], (fan) => `fail-fan-${fan}`, command('True stops that fan.')),
    'passing-code': choice(
      'to-device',
      namesOf('feedback', 'train-code'),
      'What a train is sending to the ATS-P transponder.',
    ),
    ...outputs,
    ...each(LAMPS, String, report('That lamp is lit.')),
    's-transponder': report('The ATS-S transponder lets trains pass.'),
    'p-transponder': reading(undefined, 'The code that the ATS-P transponder sends.'),
    feed: report('The track circuit is being fed.'),
    ...each(ENDS, (end) => `${end}-indicator`, report("That receiver's indicator shows clear.")),
  },
  ports: {
    probes: {
      link: { type: 'modbus-tcp', poll: '1 s' },
      protocol: 'modbus',
      usual: {},
      wires: Object.fromEntries(
        Object.entries(probes).map(([pin, signal], index) => [
          pin,
          { signal, wiring: { 'input-register': 110 + index, type: 'int16', scale: 0.1 } },
        ]),
      ),
    },
  },
  parameters: {
    'entry-time': { value: '500 ms', description: 'From a shunt until its receiver is occupied.' },
    'departure-time': { value: '1000 ms', description: 'From the end of the shunt until it is clear.' },
    'detection-tolerance': {
      value: '50 ms',
      description: 'How far detection may be from those times.',
    },
    'soak-time': { value: '1 h', description: 'How long the box stands before its probes are read.' },
    'probe-accuracy': { value: '0.5 °C', description: 'How far a probe may be from the truth.' },
  },
  reference: SignalFc,
  defects: signalDefects,
});

export const interfaceFc: DeviceKind = unitKind({
  name: 'nescs-interface-fc',
  ...fieldEnd(TRIAL_INTERFACE),
  fixture: { ...contacts(INPUTS), ...outputs },
  reference: InterfaceFc,
  defects: interfaceDefects,
});

export const OTHER_SIDE = fileBeside(import.meta.url, 'other-side.yaml');

const sideWires = (medium: string): Wires =>
  Object.fromEntries(
    Object.entries(onPort(medium, { ...contacts(INPUTS), ...outputs })).map(([field, signal]) => [
      `${medium}-${field}`,
      { signal, wiring: { field } },
    ]),
  );

export const boundaryFc: DeviceKind = unitKind({
  name: 'nescs-boundary-fc',
  ...fieldEnd(TRIAL_INTERFACE),
  ports: Object.fromEntries(
    MEDIA.map((medium) => [
      medium,
      {
        link: { type: medium === 'serial' ? 'serial' : 'udp' },
        protocol: 'telegrams',
        usual: { telegrams: OTHER_SIDE, baud: 38400 },
        wires: sideWires(medium),
      },
    ]),
  ),
  reference: BoundaryFc,
  defects: boundaryDefects,
});
