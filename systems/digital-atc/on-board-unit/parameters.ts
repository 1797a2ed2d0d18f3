// The parameters of the on-board unit, and their values as numbers.
import { START_TIME, type DeviceKind } from 'safeside';
import { SITE_PARAMETERS } from '../places/site.js';

const LIMITS = {
  'loss-time': ['2 s', 'From the last valid message to the emergency brake.'],
  'tachometer-time': ['1 s', 'From the last valid sample to the emergency brake.'],
  'early-time': ['100 ms', 'How much sooner than those two it may apply.'],
  'late-time': ['300 ms', 'How much later.'],
  'reaction-time': ['1 s', 'To apply a brake, end the emergency brake, switch or name a failed part.'],
  'release-time': ['5 s', 'To take off a service brake that is not needed.'],
  'display-time': ['600 ms', 'How far any other report may be behind.'],
  'step-time': ['200 ms', 'The least time between two rises of the service brake.'],
  'warning-time': ['4 s', 'From the approach lamp to the brake, at a steady speed.'],
  'warning-tolerance': ['1 s', 'How far it may be from that.'],
  'load-time': ['60 s', 'To load all four sides.'],
  jitter: ['30 ms', "How far the recorder's period may be from 300 ms."],
  'frame-jitter': ['50 ms', 'How late a frame may be.'],
  reach: ['150 m', 'How far beyond the train a circuit that is named may begin.'],
  'position-tolerance': ['2 m', "How far its position may be from the pulses' own."],
  'fix-tolerance': ['1 m', 'The same, just after a fix at a stand.'],
  'stop-nearest': ['5 m', 'The least by which the train stops short.'],
  'stop-furthest': ['20 m', 'The most.'],
  'poor-stop-furthest': ['50 m', 'The most with worn, slipping or sliding wheels.'],
  'unlocated-speed': ['15 km/h', 'What it permits until the first fix.'],
  'pattern-tolerance': ['5 km/h', 'How far a braked train may be from the stopping pattern.'],
  'overrun-margin': ['20 km/h', 'How far above that pattern the emergency brake applies.'],
} as const;

export const parameters: DeviceKind['parameters'] = {
  ...SITE_PARAMETERS,
  ...Object.fromEntries(
    Object.entries(LIMITS).map(([name, [value, description]]) => [name, { value, description }]),
  ),
  ...START_TIME,
};

/** In ms, m and km/h. */
export type Figures = Record<keyof typeof LIMITS, number>;

export function figuresOf(parameter: (name: string, unit: string) => number): Figures {
  const unitOf = (value: string): string => (value.endsWith('s') ? 'ms' : value.split(' ')[1]!);
  return Object.fromEntries(
    Object.entries(LIMITS).map(([name, [value]]) => [name, parameter(name, unitOf(value))]),
  ) as Figures;
}
