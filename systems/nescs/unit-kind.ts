// Adds what every NESCS unit has: two sides to fail, and a service link.
import {
  command,
  FIXTURE_LINK,
  onFixture,
  START_TIME,
  type DeviceKind,
  type KindSignal,
  type KindWiring,
  type Settings,
} from 'safeside';
import type { Addressing } from './link/datagrams.js';
import { SERVICE_PARTNERS } from './plan/network.js';
import { modbusWires, partnerWires, signalsOf, wiringOf, type Wires } from './wires.js';

/** Every kind, those that answer commands, and those that send them. */
export const [UNITS, FIELD_ENDS, COMMANDING_ENDS] = ['nescs-unit', 'nescs-field-end', 'nescs-commanding-end'];

export const SERVICE_WIRES: Wires = {
  ...partnerWires('monitor', 'monitor', { prefix: '', port: 'service' }),
  ...partnerWires('control', 'control', { port: 'service' }),
  ...partnerWires('terminal', 'terminal', { port: 'service' }),
};

interface Outline extends Pick<DeviceKind, 'name' | 'reference' | 'defects'> {
  family: string;
  addressing: Addressing;
  /** Those on NESCS links. */
  wires: Wires;
  fixture?: Record<string, KindSignal>;
  parameters?: DeviceKind['parameters'];
  /** Each further link, with the protocol that it speaks, its usual keys, and any signals not in `wires`. */
  ports?: Record<string, { link: Settings; protocol: string; usual: Settings; wires?: Wires }>;
}

export function unitKind({
  family,
  addressing,
  wires,
  fixture,
  parameters,
  ports: own,
  ...rest
}: Outline): DeviceKind {
  const sides = {
    'fail-side-a': command('True makes that side of the unit fail.'),
    'fail-side-b': command('The same.'),
  };
  const service = { paths: 1, id: addressing.id, partners: SERVICE_PARTNERS };
  const ports = {
    service: { link: { type: 'nescs' }, protocol: 'nescs', usual: service, wires: SERVICE_WIRES },
    ...own,
  };
  const byProtocol: Record<string, Wires> = {
    nescs: { ...wires },
    modbus: modbusWires(onFixture({ ...sides, ...fixture })),
  };
  for (const { protocol, wires: further } of Object.values(ports))
    byProtocol[protocol] = { ...byProtocol[protocol], ...further };

  const wiringFor = (protocol: string): KindWiring => ({
    link: protocol === 'nescs' ? { ...addressing } : undefined,
    ports: Object.fromEntries(
      Object.entries(ports).flatMap(([name, port]) =>
        port.protocol === protocol ? [[name, port.usual]] : [],
      ),
    ),
    signals: wiringOf(byProtocol[protocol]!),
  });
  return {
    ...rest,
    families: [UNITS, family],
    signals: signalsOf(Object.assign({}, ...Object.values(byProtocol)) as Wires),
    parameters: {
      'recovery-time': {
        value: '3 s',
        description: 'From the return of valid datagrams until the unit works on them.',
      },
      'restart-time': {
        value: '2 s',
        description: 'The longest that a reset or a switch of data keeps it silent.',
      },
      ...START_TIME,
      'answer-time': { value: '50 ms', description: 'From a datagram until its answer.' },
      'idle-time': {
        value: '300 ms',
        description: 'From an order, or the loss of its power, until it permits nothing.',
      },
      'warning-time': {
        value: '2 s',
        description: 'From the start or the end of a cause until its warning shows that.',
      },
      'timing-margin': {
        value: '20 ms',
        description: 'What the invariants add to each time, for the scans of the unit and the bench.',
      },
      ...parameters,
    },
    links: { own: { type: 'nescs' }, fixture: FIXTURE_LINK },
    ports: Object.fromEntries(Object.entries(ports).map(([name, { link }]) => [name, link])),
    wiring: Object.fromEntries(Object.keys(byProtocol).map((protocol) => [protocol, wiringFor(protocol)])),
  };
}
