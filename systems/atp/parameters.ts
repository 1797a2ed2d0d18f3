// The limits that a profile may change, and how the rig reads them.
import { START_TIME, type DeviceKind, type Rig } from 'safeside';
import { LOSS_MS } from './on-board/supervisor.js';
import { isContinuous, type System } from './protection.js';

type Parameters = NonNullable<DeviceKind['parameters']>;

const limit = (value: string, description: string): Parameters[string] => ({ value, description });

export function parametersOf(system: System): Parameters {
  return {
    'response-time': limit('300 ms', 'From a word or a control to its effect. A time-out may end as late.'),
    'time-out-lead': limit('200 ms', 'A time-out may end so early.'),
    'measuring-time': limit('500 ms', 'From a change of speed until the unit knows it.'),
    'speed-tolerance': limit('1 km/h', 'Of the speed that it measures.'),
    'tachometer-time': limit('1 s', 'From the last new count to the fault.'),
    'status-gap': limit('200 ms', 'The longest time between two status telegrams.'),
    ...START_TIME,
    ...(isContinuous(system) && {
      'loss-time': limit(`${LOSS_MS / 1000} s`, 'From the last valid word to the emergency brake.'),
    }),
    ...(system.confirms && { 'confirm-time': limit('5 s', 'From the alarm to the trip.') }),
    ...(system.patterns && {
      'distance-tolerance': limit('0.5 %', 'Of the distance that it has run since a word.'),
      'pattern-tolerance': limit('0.2 km/h', 'Of the speed that it works out for a pattern.'),
    }),
    ...(system.patterns === 'followed' && {
      'release-time': limit('3 s', 'From when the service brake is not needed until it is off.'),
      'stopping-window': limit('40 m', 'It stops a train at most so far before its stopping point.'),
    }),
    ...(system.announces && {
      'train-gap': limit('750 ms', 'The longest time between two train telegrams.'),
    }),
  };
}

export type Allowances = Record<
  | `${'response' | 'lead' | 'measuring' | 'tachometer' | 'start' | 'loss' | 'confirm' | 'release' | 'latency'}Ms`
  | `${'speed' | 'pattern'}Kmh`
  | 'distanceShare',
  number
>;

/** One that the kind lacks is 0. */
export function allowancesOf(rig: Rig, device: string): Allowances {
  const read = (name: string, unit = 'ms'): number =>
    name in rig.device(device).parameters ? rig.parameter(`${device}.${name}`, unit) : 0;
  return {
    responseMs: read('response-time'),
    leadMs: read('time-out-lead'),
    measuringMs: read('measuring-time'),
    tachometerMs: read('tachometer-time'),
    startMs: read('start-time'),
    lossMs: read('loss-time'),
    confirmMs: read('confirm-time'),
    releaseMs: read('release-time'),
    latencyMs: Math.max(...[device, `${device}.vehicle`].map((link) => rig.link(link).latencyMs ?? 0)),
    speedKmh: read('speed-tolerance', 'km/h'),
    patternKmh: read('pattern-tolerance', 'km/h'),
    distanceShare: read('distance-tolerance', '%') / 100,
  };
}
