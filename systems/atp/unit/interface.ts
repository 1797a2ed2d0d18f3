// The interface of a protection unit: signals, parameters and usual wiring.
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
import { REASONS } from '../on-board/supervision.js';
import { parametersOf } from '../parameters.js';
import { isContinuous, type System } from '../protection.js';
import { systems } from '../systems.js';
import { defectsOf } from './defects.js';
import { CHANNELS, unitOf } from './reference.js';

type Signals = Record<string, KindSignal>;

export const VEHICLE_SIGNALS: Signals = {
  pulses: setting(undefined, "The tachometer's count."),
  'pulse-time': setting('ms', 'When it was taken.'),
  'pulse-length': setting('mm', 'How far the train runs for one pulse.'),
  handle: command('The brake handle is applied.'),
  button: command("The driver's button is down."),
  calls: command('The train will call at the next station.'),
  'train-number': setting(undefined, 'By which the ground addresses the train.'),
  'train-length': setting('m', 'Over the buffers.'),
  'service-brake': setting('m/s2', 'Its full deceleration.'),
  'build-up': setting('ms', 'The time that it takes to reach that.'),
  notches: setting(undefined, 'How many it has.'),
};

export const STATUS_SIGNALS: Signals = {
  emergency: report('The emergency brake is on.'),
  notch: reading(undefined, 'The service brake. 0 is off.'),
  alarm: report('The alarm sounds.'),
  reason: choice('from-device', REASONS, 'Why the emergency brake is on.'),
  permitted: reading('km/h', 'The speed of the code, pattern or limit.'),
};

const CHANNEL_SIGNALS: Signals = Object.fromEntries([
  ...CHANNELS.map(
    (channel) => [`stop-channel-${channel}`, command('True makes that channel give no result.')] as const,
  ),
  ...CHANNELS.map(
    (channel) =>
      [`upset-channel-${channel}`, command('True makes it give a wrong one, with no brake.')] as const,
  ),
]);

// The gap allows an emulated unit a busy computer.
const EMULATED_LINK = { type: 'udp', 'max-gap': '500 ms' };

const inTelegram = (telegram: string, signals: Signals): Record<string, Settings> =>
  Object.fromEntries(Object.keys(signals).map((name) => [name, { field: `${telegram}.${name}` }]));

const stream = (layout: string): Settings => ({
  baud: 115200,
  framing: 'hdlc',
  telegrams: layoutFile(layout),
});

function kindOf(system: System): DeviceKind {
  const word = Object.fromEntries(
    Object.entries(system.fields).map(([field, unit]) => [field, setting(unit, "Of the ground's word.")]),
  );
  const train: Signals = system.announces
    ? { stopping: report('The train will call at the next station.') }
    : {};
  const status: Signals = system.votes
    ? { ...STATUS_SIGNALS, outvoted: reading(undefined, 'The channel that the other two overrule, or 0.') }
    : STATUS_SIGNALS;
  const fixture = onFixture(system.votes ? CHANNEL_SIGNALS : {});
  return {
    name: system.name,
    families: [
      'atp-unit',
      ...(isContinuous(system) ? ['atp-continuous'] : []),
      ...(system.family ? [system.family] : []),
    ],
    signals: { ...word, ...train, ...onPort('vehicle', { ...VEHICLE_SIGNALS, ...status }), ...fixture },
    parameters: parametersOf(system),
    links: { own: { type: 'udp' }, fixture: FIXTURE_LINK },
    ports: { vehicle: EMULATED_LINK },
    wiring: {
      telegrams: {
        link: stream(system.layout),
        ports: { vehicle: stream('vehicle') },
        signals: {
          ...inTelegram('word', word),
          ...inTelegram('train', train),
          ...inTelegram('vehicle', VEHICLE_SIGNALS),
          ...inTelegram('status', status),
        },
      },
      modbus: {
        signals: Object.fromEntries(Object.keys(fixture).map((name, index) => [name, { coil: 100 + index }])),
      },
    },
    reference: unitOf(system),
    defects: defectsOf(system),
  };
}

export const protectionUnits = systems.map(kindOf);
