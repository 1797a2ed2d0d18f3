// The interface of the transceiver: signals, parameters and usual wiring.
import {
  command,
  FIXTURE_LINK,
  onFixture,
  onPort,
  reading,
  setting,
  type DeviceKind,
  type KindSignal,
} from 'safeside';
import type { Area } from '../area/area.js';
import { GROUND_PARAMETERS, kindForAreas } from '../area/kind.js';
import { lanSignals, onSides } from '../area/sides.js';
import { lanIn } from '../area/telegrams.js';
import { layoutFile } from '../layouts.js';
import { defects } from './defects.js';
import { Transceiver } from './reference.js';

const text = (description: string): KindSignal => ({ direction: 'from-device', type: 'text', description });

const kindIn = (area: Area): DeviceKind => ({
  name: 'atc-transceiver',
  signals: {
    ...lanSignals({
      version: setting(undefined, 'The geographic version.'),
      ...area.perCircuit('stop', () =>
        setting(undefined, 'The stopping point to send on that circuit. 0 is no message.'),
      ),
      ...area.perCircuit('level', () => reading('%', "That circuit's received level.")),
    }),
    ...onPort('rail', {
      detections: reading(undefined, 'How many detection signals the tap has heard in this scenario.'),
      detection: text('The latest.'),
      messages: reading(undefined, 'The same for ATC messages.'),
      burst: text('The latest, as bits or samples.'),
    }),
    ...onFixture({
      waveform: command('True makes the tap give samples, and not bits.'),
      foreign: command("True puts another circuit's detection signal on the receiver, in place of its own."),
      'fail-half-1': command('True makes that half of the unit fail.'),
      'fail-half-2': command('The same.'),
      tap: setting(
        undefined,
        `The circuit, from 1 to ${area.circuits.length}, that the tap listens to and the other signals act on. 0 is none.`,
      ),
      'rail-level': setting('%', 'How much of its detection signal reaches the receiver.'),
    }),
  },
  parameters: {
    jitter: { value: '15 ms', description: 'How far a period may be from 160 ms or 320 ms.' },
    accuracy: { value: '2 %', description: 'How far a reported level may be from the true one, in points.' },
    'response-time': {
      value: '640 ms',
      description: 'From a new level to its report, or a new order to the tap.',
    },
    'stale-time': {
      value: '1.4 s',
      description: 'From the last valid orders to the last message at the tap.',
    },
    likeness: { value: '95 %', description: 'How well its waveform must correlate with the ideal one.' },
    ...GROUND_PARAMETERS,
  },
  links: { own: { type: 'udp' }, fixture: FIXTURE_LINK },
  ports: { 'lan-b': { type: 'udp' }, rail: { type: 'udp' } },
  wiring: {
    telegrams: {
      link: lanIn(area, 'lan-transceiver'),
      ports: { 'lan-b': lanIn(area, 'lan-transceiver'), rail: { telegrams: layoutFile('tap') } },
      signals: {
        ...onSides({
          version: { field: 'orders.version' },
          ...area.perCircuit('stop', (number) => ({ field: `orders.circuits[${number - 1}].stop` })),
          ...area.perCircuit('level', (number) => ({ field: `levels.circuits[${number - 1}].level` })),
        }),
        detections: { count: 'detection' },
        detection: { field: 'detection.word' },
        messages: { count: 'burst' },
        burst: { field: 'burst.content' },
      },
    },
    modbus: {
      signals: {
        'power-cut': { coil: 100 },
        waveform: { coil: 101 },
        foreign: { coil: 102 },
        'fail-half-1': { coil: 103 },
        'fail-half-2': { coil: 104 },
        tap: { 'holding-register': 100 },
        'rail-level': { 'holding-register': 101, scale: 0.1 },
      },
    },
  },
  reference: Transceiver,
  defects,
});

export const transceiver = kindForAreas(kindIn);
