// The interface of the RaSTA and SCI devices: signals, parameters and usual wiring.
import {
  choice,
  command,
  FIXTURE_LINK,
  onFixture,
  reading,
  report,
  START_TIME,
  type DeviceKind,
  type Settings,
} from 'safeside';
import { pointMachine } from '../point-machine/interface.js';
import { interlockingDefects, pointDefects, sectionDefects, signalDefects } from './defects.js';
import { SciInterlocking } from './interlocking.js';
import { endpointLapses, pointLapses, sectionLapses, signalLapses } from './lapses.js';
import { SciPoint, SIDES } from './point.js';
import { echoDefects, endpointDefects } from './rasta-defects.js';
import { SciSection } from './section.js';
import { ASPECTS, SciSignal } from './signal.js';
import { Echo, Station } from './station.js';

/** Several tries at a connection fit in it. */
const LINK = { 'lost-after': '8 s' };
const POWER = { 'power-cut': { coil: 100 } };
const LAMPS = ['dark', ...ASPECTS];

const tolerance = { value: '50 ms', description: "How far from their nominal times RaSTA's timers may act." };
const lateness = {
  value: '0 ms',
  description: 'What the invariants add to each time, for a network or a computer that holds datagrams up.',
};
const reaction = {
  'reaction-time': {
    value: '500 ms',
    description: 'The longest time to obey a command, or to report a change.',
  },
};

/** What every kind here has, around its own signals. */
function kindOf(
  name: string,
  parts: Pick<DeviceKind, 'families' | 'reference' | 'defects'> &
    Partial<Pick<DeviceKind, 'signals' | 'parameters'>> & {
      sci?: Record<string, Settings>;
      fixture?: Record<string, Settings>;
      link?: Settings;
    },
): DeviceKind {
  const { signals, parameters, sci, fixture, link, ...rest } = parts;
  return {
    ...rest,
    name,
    signals: {
      datagrams: reading(undefined, 'How many have come in this scenario.'),
      ...onFixture({}),
      ...signals,
    },
    parameters: { tolerance, lateness, ...START_TIME, ...parameters },
    links: { own: { type: 'rasta' }, fixture: FIXTURE_LINK },
    wiring: {
      rasta: { link: { ...LINK, ...link }, signals: { datagrams: {}, ...sci } },
      modbus: { signals: { ...POWER, ...fixture } },
    },
  };
}

const ELEMENT = ['rasta-peer', 'sci-element'];
const isFixture = (pin: string): boolean => pointMachine.signals[pin]!.fixture === true;
const side = (telegram: string, is: string): Settings => ({ telegram, field: 'position', is });

export const eulynxKinds: DeviceKind[] = [
  kindOf('rasta-endpoint', {
    families: ['rasta-peer'],
    reference: Station,
    defects: { ...endpointDefects, ...endpointLapses },
  }),
  kindOf('rasta-echo', {
    families: ['rasta-peer'],
    parameters: {
      'longest-message': { value: '1055', description: 'The most bytes that it takes in one message.' },
    },
    reference: Echo,
    defects: echoDefects,
  }),
  kindOf('sci-point', {
    families: [...ELEMENT, 'point-machine'],
    signals: {
      ...pointMachine.signals,
      lock: {
        ...pointMachine.signals.lock!,
        isAbsent: true,
        description: 'SCI-P has none: locking is the interlocking’s job.',
      },
      reset: {
        ...pointMachine.signals.reset!,
        isAbsent: true,
        description: 'SCI-P has none: the next command ends the trailed state.',
      },
      position: choice('from-device', ['right', 'left', 'none', 'trailed'], 'As it is reported.'),
    },
    parameters: { ...reaction, ...pointMachine.parameters },
    sci: {
      'call-normal': side('move', SIDES.normal),
      'call-reverse': side('move', SIDES.reverse),
      normal: side('position', SIDES.normal),
      reverse: side('position', SIDES.reverse),
      position: { telegram: 'position', field: 'position' },
      failed: { telegram: 'movement-failed', until: 'move' },
    },
    fixture: Object.fromEntries(
      Object.entries(pointMachine.wiring.modbus!.signals).filter(([pin]) => isFixture(pin)),
    ),
    reference: SciPoint,
    defects: { ...pointDefects, ...pointLapses },
  }),
  kindOf('sci-section', {
    families: ELEMENT,
    signals: {
      'force-clear': command('A rise asks to force it clear, if that is allowed (FC-C).'),
      'force-clear-anyway': command('The same, whichever way the last axle went (FC-U).'),
      'lift-restriction': command('A rise allows FC-C although the last axle came in (DRFC).'),
      state: choice('from-device', ['vacant', 'occupied', 'disturbed'], 'As it is reported.'),
      clear: report('It is vacant.'),
      'can-force': report('FC-C would be obeyed.'),
      axles: reading(undefined, 'The filling level.'),
      rejections: reading(undefined, 'How many commands it has rejected in this scenario.'),
      ...onFixture({
        shunt: command('A rise passes four axles into the section, and a fall passes them out.'),
        miscount: command('While true, one axle of those that leave is not seen.'),
        failure: command('While true, a detection point is broken.'),
      }),
    },
    parameters: reaction,
    sci: {
      'force-clear': { telegram: 'force-clear', field: 'mode', is: 'FC-C' },
      'force-clear-anyway': { telegram: 'force-clear', field: 'mode', is: 'FC-U' },
      'lift-restriction': { telegram: 'lift-restriction' },
      state: { telegram: 'occupancy', field: 'state' },
      clear: { telegram: 'occupancy', field: 'state', is: 'vacant' },
      'can-force': { telegram: 'occupancy', field: 'can-force', is: 'yes' },
      axles: { telegram: 'occupancy', field: 'filling' },
      rejections: { telegram: 'rejected' },
    },
    fixture: { shunt: { coil: 101 }, miscount: { coil: 102 }, failure: { coil: 103 } },
    reference: SciSection,
    defects: { ...sectionDefects, ...sectionLapses },
  }),
  kindOf('sci-signal', {
    families: ELEMENT,
    signals: {
      order: choice('to-device', ASPECTS, 'The basic aspect to show. All else is dark.'),
      shown: choice('from-device', ASPECTS, 'As it is reported.'),
      'set-luminosity': choice('to-device', ['day', 'night'], 'How bright to be.'),
      luminosity: choice('from-device', ['day', 'night'], 'As it is reported.'),
      ...onFixture({
        'lamp-failure': command('While true, every lamp but that for stop is broken.'),
        lamp: choice('from-device', LAMPS, 'What is really lit.'),
        dimmed: report('The lamps are at their night voltage.'),
      }),
    },
    parameters: {
      ...reaction,
      'fallback-time': {
        value: '2 s',
        description:
          "The longest time from a loss of the link until it shows stop: Tmax, and the lamps' own.",
      },
    },
    sci: {
      order: { telegram: 'show', field: 'aspect' },
      shown: { telegram: 'shown', field: 'aspect' },
      'set-luminosity': { telegram: 'set-luminosity', field: 'luminosity' },
      luminosity: { telegram: 'luminosity', field: 'luminosity' },
    },
    fixture: {
      'lamp-failure': { coil: 101 },
      lamp: { 'input-register': 100, values: Object.fromEntries(LAMPS.entries()) },
      dimmed: { 'input-register': 101, bit: 0 },
    },
    reference: SciSignal,
    defects: { ...signalDefects, ...signalLapses },
  }),
  kindOf('sci-interlocking', {
    signals: onFixture({
      route: command("While true, the signaller's panel asks for the route from E3 to the branch."),
    }),
    link: { id: 0x61, 'rig-id': 0x62 },
    fixture: { route: { coil: 101 } },
    reference: SciInterlocking,
    defects: interlockingDefects,
  }),
];
