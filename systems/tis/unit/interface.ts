// The interface of a processing unit: signals, parameters and usual wiring.
import {
  choice,
  command,
  FIXTURE_LINK,
  onFixture,
  onPort,
  reading,
  setting,
  START_TIME,
  type DeviceKind,
  type KindSignal,
  type Settings,
} from 'safeside';
import { carsOf, layoutFile } from '../layouts.js';
import { mpuDefects, tpuDefects } from './defects.js';
import { boardsOf, inputsOf, MPU, PANEL, TPU, type Outline } from './outline.js';
import { Mpu, Tpu } from './reference.js';

export const FAMILY = 'tis-unit';

const CONDITIONS = ['working', 'hung', 'dead'];
/** With its start and stop bits, a byte then takes as long as on a fibre at 1 Mbit/s. */
const RING_LINK = { baud: 1_250_000, framing: 'hdlc' };
/** Polls are judged as they come, so a gap of a few is no blindness. */
const POLLED = { 'max-gap': '500 ms' };
const SERIAL = { type: 'serial' };

const each = <T>(
  names: readonly string[],
  entries: (name: string, index: number) => Record<string, T>,
): Record<string, T> => Object.assign({}, ...names.map(entries)) as Record<string, T>;

const inputNames = (outline: Outline): string[] =>
  carsOf(inputsOf(outline)).map((number) => `input-${number}`);

function subsystemSignals(name: string): Record<string, KindSignal> {
  const own: Record<string, KindSignal> =
    name === PANEL
      ? {
          role: choice('from-device', ['standby', 'master'], 'Its part on the ring.'),
          'cars-in-fault': reading(undefined, 'The cars whose status has a fault. Bit 0 is car 1.'),
          'cars-failed': reading(undefined, 'The same for cars of which it has no fresh status.'),
          'page-shown': reading(undefined, 'The car that `detail` is of.'),
          detail: { direction: 'from-device', type: 'text', description: "The start of that car's status." },
          page: setting(undefined, 'The car that the driver asks to see.'),
          order: setting(undefined, "The driver's order to every subsystem."),
        }
      : { [`${name}-order`]: reading(undefined, "The driver's order.") };
  return onPort(name, {
    [`${name}-polls`]: reading(undefined, 'How many polls have come in this scenario.'),
    [`${name}-code`]: setting(undefined, 'Any but 0 is a fault.'),
    [`${name}-data`]: setting(undefined, "The subsystem's own."),
    ...own,
  });
}

/** On CAN, the subsystems may share a bus, so each has telegrams of its own. */
function subsystemWires(name: string, prefix = ''): Record<string, Settings> {
  const [poll, answer] = [`${prefix}poll`, `${prefix}answer`];
  const own =
    name === PANEL
      ? {
          role: { field: 'poll.role' },
          'cars-in-fault': { field: 'poll.faults' },
          'cars-failed': { field: 'poll.failed' },
          'page-shown': { field: 'poll.page' },
          detail: { field: 'poll.detail' },
          page: { field: 'answer.page' },
          order: { field: 'answer.order' },
        }
      : { [`${name}-order`]: { field: `${poll}.order` } };
  return {
    [`${name}-polls`]: { count: poll },
    [`${name}-code`]: { field: `${answer}.code` },
    [`${name}-data`]: { field: `${answer}.data` },
    ...(own as Record<string, Settings>),
  };
}

function kindOf(outline: Outline): Omit<DeviceKind, 'name'> {
  const { subsystems, isEnd } = outline;
  const frames = (what: string): KindSignal =>
    reading(undefined, `How many frames have come ${what} in this scenario.`);
  return {
    families: [FAMILY],
    signals: {
      'loop-a-frames': frames('on loop a'),
      ...onPort('loop-b', { 'loop-b-frames': frames('on loop b') }),
      ...onPort('service', { 'service-frames': frames('from the service port') }),
      ...each(subsystems, subsystemSignals),
      ...onFixture({
        car: setting(undefined, "The coding plug: the car's number."),
        cars: setting(undefined, 'The coding plug: how many the train has.'),
        ...(isEnd ? {} : { motor: command('The coding plug: true in a motor car.') }),
        jam: command('Its rise makes the ring transmitter stick on.'),
        'jam-time': setting('ms', 'For how long. With 0, until `jam` falls.'),
        ...each(boardsOf(outline), (board) => ({
          [board]: choice(
            'to-device',
            CONDITIONS,
            'A hung board stops working, and a dead one leaves the bus as well.',
          ),
        })),
        ...each(inputNames(outline), (name) => ({ [name]: command('A digital input.') })),
      }),
    },
    parameters: {
      'cycle-time': { value: '1 s', description: 'In which the master must poll every car.' },
      tries: { value: '3', description: 'How many commands a car gets before it has failed.' },
      'retry-interval': {
        value: '5 ms',
        description: 'How long a try waits for the whole response, and then rests.',
      },
      'hold-time': { value: '10 ms', description: "The set time of the bypass module's fault detector." },
      'hold-tolerance': { value: '30 %', description: 'How far the fault detector may be out.' },
      'bypass-time': { value: '300 ms', description: "From a master's last frame until frames surely pass." },
      'copy-time': { value: '250 ms', description: 'Within which the same command is a copy.' },
      'stale-cycles': {
        value: '2.5',
        description: "After how many cycles an order or a car's status is forgotten.",
      },
      'takeover-time': { value: '300 ms', description: 'The silence after which the head car leads.' },
      jitter: { value: '15 ms', description: 'How late a task of 100 ms may be.' },
      'period-tolerance': { value: '5 ms', description: "How far a task's mean period may be from 100 ms." },
      'report-time': {
        value: '300 ms',
        description: 'For a change to reach the status, or an order the polls.',
      },
      'order-time': {
        value: '1.5 s',
        description: "From a change of the driver's order until the polls have it.",
      },
      'forget-time': { value: '3 s', description: 'From the loss of commands or shares until that shows.' },
      'service-time': { value: '100 ms', description: 'From a read until its answer begins.' },
      ...START_TIME,
      'stop-time': { value: '500 ms', description: 'From the loss of its power until it is silent.' },
      'invalid-time': {
        value: '700 ms',
        description: 'By when the data of a failed board or subsystem must be invalid.',
      },
      'backup-time': {
        value: isEnd ? '2.5 s' : '700 ms',
        description: 'From a fault until its backup is whole.',
      },
      ...(isEnd && {
        'alarm-time': {
          value: '1.5 s',
          description: "From a change in a car's status until the panel has it.",
        },
        'panel-time': { value: '500 ms', description: 'The same for its own fault, or its role.' },
        'retry-tolerance': { value: '20 %', description: 'How far the time between tries may be out.' },
        'takeover-tolerance': { value: '50 ms', description: 'How far a takeover may be out.' },
        'loaded-cars': {
          value: '32',
          description: 'How long the train is in the scenario of the worst case.',
        },
      }),
    },
    links: { own: SERIAL, fixture: FIXTURE_LINK },
    ports: each(['loop-b', 'service', ...subsystems], (port) => ({ [port]: SERIAL })),
    wiring: {
      telegrams: {
        link: RING_LINK,
        ports: {
          'loop-b': RING_LINK,
          service: { baud: 115_200, framing: 'hdlc' },
          ...each(subsystems, (name) => ({
            [name]: {
              ...POLLED,
              baud: 115_200,
              framing: 'hdlc',
              telegrams: layoutFile(name === PANEL ? PANEL : 'subsystem'),
            },
          })),
        },
        signals: {
          ...each(['loop-a', 'loop-b', 'service'], (port) => ({ [`${port}-frames`]: { count: 'frame' } })),
          ...each(subsystems, (name) => subsystemWires(name)),
        },
      },
      ...(!isEnd && {
        can: {
          ports: each(subsystems, (name) => ({
            [name]: { ...POLLED, telegrams: layoutFile('subsystems-on-can') },
          })),
          signals: each(subsystems, (name) => subsystemWires(name, `${name}-`)),
        },
      }),
      modbus: {
        signals: {
          ...each(inputNames(outline), (name, index) => ({ [name]: { coil: index } })),
          'power-cut': { coil: 100 },
          jam: { coil: 101 },
          ...(isEnd ? {} : { motor: { coil: 102 } }),
          car: { 'holding-register': 100 },
          cars: { 'holding-register': 101 },
          'jam-time': { 'holding-register': 102 },
          ...each(boardsOf(outline), (board, index) => ({
            [board]: { 'holding-register': 110 + index, values: { ...CONDITIONS } },
          })),
        },
      },
    },
  };
}

export const mpu: DeviceKind = { name: 'tis-mpu', ...kindOf(MPU), reference: Mpu, defects: mpuDefects };

export const tpu: DeviceKind = { name: 'tis-tpu', ...kindOf(TPU), reference: Tpu, defects: tpuDefects };
