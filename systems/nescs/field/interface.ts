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
import { DEPARTURE_MS, ENDS, ENTRY_MS, LAMPS, SignalFc } from './signal-fc.js';

export const PROBES = [1, 2, 3, 4, 5, 6].map((number) => `probe-${number}`);

const CODES = namesOf('feedback', 'train-code');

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

const TIMES = {
  'output-time': { value: '50 ms', description: 'From a command until the outputs follow it.' },
  'input-time': { value: '50 ms', description: 'From a change at an input until every feedback has it.' },
  'watchdog-time': {
    value: '250 ms',
    description: 'From the last valid command until its controller is lost.',
  },
  'watchdog-tolerance': { value: '10 ms', description: 'How far the watchdog may be from that.' },
  'reaction-time': {
    value: '300 ms',
    description: 'From the last valid command until the outputs are safe.',
  },
};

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
    'passing-code': choice('to-device', CODES, 'What a train is sending to the ATS-P transponder.'),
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
    ...TIMES,
    'entry-time': { value: `${ENTRY_MS} ms`, description: 'From a shunt until its receiver is occupied.' },
    'departure-time': {
      value: `${DEPARTURE_MS} ms`,
      description: 'From the end of the shunt until it is clear.',
    },
    'detection-tolerance': {
      value: '50 ms',
      description: 'How far detection may be from those times.',
    },
    'code-time': { value: '1 s', description: "For how long a train's code is reported after its end." },
    'code-tolerance': { value: '200 ms', description: 'How far it may be from that.' },
    'shortest-code': { value: '30 ms', description: 'A code that lasts so long is reported.' },
    'coldest-inside': { value: '-10 °C', description: 'The least that a probe may read.' },
    'hottest-inside': { value: '60 °C', description: 'The most.' },
    'hottest-outside': { value: '40 °C', description: 'The air in which the box must keep to that.' },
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
  parameters: TIMES,
  reference: InterfaceFc,
  defects: interfaceDefects,
});

export const OTHER_SIDE = fileBeside(import.meta.url, 'other-side.yaml');

const ENCODER = {
  link: { type: 'serial' },
  protocol: 'telegrams',
  usual: { telegrams: fileBeside(import.meta.url, 'encoder.yaml'), baud: 38400 },
  wires: {
    'encoder-code': {
      signal: {
        ...choice('to-device', CODES, 'The code that the encoder holds of a train.'),
        port: 'encoder',
      },
      wiring: { field: 'train-code' },
    },
    'encoder-ats-p': {
      signal: { ...reading(undefined, 'The code that the encoder is told of.'), port: 'encoder' },
      wiring: { field: 'ats-p' },
    },
  },
};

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
  ports: {
    ...Object.fromEntries(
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
    encoder: ENCODER,
  },
  parameters: {
    ...TIMES,
    'stale-time': { value: '500 ms', description: 'From the last valid telegram until its port is stale.' },
  },
  reference: BoundaryFc,
  defects: boundaryDefects,
});
