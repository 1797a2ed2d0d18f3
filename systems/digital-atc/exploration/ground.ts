// The models by which the ground devices are explored, on any area. Their invariants do the judging.
import { ranged, SPOILT, type Lines, type Model, type Walk } from 'safeside';
import { areaOf } from '../area/area.js';
import { MESSAGE_MS } from '../layouts.js';

const CHANNEL_FAULTS = ['sound', 'sound', 'too-far', 'too-near', 'dead'];

/** One fault on the network at a time. It lasts long enough to meet a telegram, and to replay it. */
const onNetwork = (walk: Walk, line: () => string) => (): Lines =>
  walk.fault(
    'network',
    () => [line(), walk.wait(MESSAGE_MS + 20)],
    () => `the network of "${walk.name}" is restored`,
  );

const setOnSides = (walk: Walk, pin: string, value: string | number): Lines =>
  ['a', 'b'].map((side) => walk.set(`${side}-${pin}`, value));

export const logicController: Model = {
  kinds: ['atc-logic-controller'],
  setting: 'in its area',
  stateOf(seen) {
    const stop = seen('a-stop-1');
    if (stop === undefined) return undefined;
    return stop === 0
      ? 'no orders'
      : Number(stop) % 100 === 1
        ? 'stopping at a first circuit'
        : 'letting trains on';
  },
  begin(walk) {
    const { circuits, junctions, exits } = areaOf(walk.device);
    const [drop, pickUp] = [walk.parameter('drop-level', '%'), walk.parameter('pick-up-level', '%')];
    const ms = (name: string): number => walk.parameter(name, 'ms');
    const spoil = (telegram: string): (() => Lines) =>
      onNetwork(walk, () => `the ${telegram} telegrams to the controller are ${walk.pick(...SPOILT)}`);
    const channels = (fault: () => string) => (): Lines =>
      `the channels of the controller are ${fault()}, ${fault()} and ${fault()}`;
    return {
      opening: [
        'the area is clear, with the route main set',
        'the stopping points stay as specified for 320 ms',
      ],
      stimuli: {
        level: ranged(
          [0, 100, '%'],
          (level) => `the level of the circuit ${walk.pick(...circuits).code} is ${Math.round(level)} %`,
          [drop - 1, drop, pickUp - 1, pickUp],
        ),
        route: () =>
          junctions.size > 0 &&
          setOnSides(walk, walk.pick(...junctions.values()), walk.pick('main', 'branch', 'none', 'invalid')),
        offer: () =>
          exits.size > 0 &&
          setOnSides(walk, walk.pick(...exits.values()), walk.pick(0, walk.integer(101, 25599))),
      },
      faults: {
        'spoilt levels': spoil('levels'),
        ...(junctions.size > 0 && { 'spoilt routes': spoil('routes') }),
        ...(exits.size > 0 && { 'spoilt neighbour': spoil('neighbour') }),
        'lost side': onNetwork(
          walk,
          () => `the logic controller loses side ${walk.pick('a', 'b')} of the network`,
        ),
        'failed channels': () =>
          walk.fault(
            'channels',
            channels(() => walk.pick(...CHANNEL_FAULTS)),
            channels(() => 'sound'),
          ),
        'power loss': () => walk.cutPower(ms('start-time')),
      },
      dwellsMs: [ms('response-time') + 200, Math.max(ms('stale-time'), ms('pick-up-time')) + 600],
    };
  },
};

export const transceiver: Model = {
  kinds: ['atc-transceiver'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('messages') ? 'has sent' : 'has not sent'),
  begin(walk) {
    const codes = areaOf(walk.device).circuits.map(({ code }) => code);
    const ms = (name: string): number => walk.parameter(name, 'ms');
    const order = (...others: number[]): string =>
      `its stopping point is ordered as ${walk.pick(...others, ...codes)}, with the version ${walk.integer(1, 255)}`;
    return {
      // The first check makes a silent unit or tap an error, since the invariants judge only what they hear.
      opening: [
        `the tap is on the circuit ${walk.pick(...codes)}, which is clear`,
        'its level is reported as 100 %',
        order(),
        'an ATC message is sent every 320 ms',
      ],
      stimuli: {
        order: () => order(0, 0, 12763),
        shunt: ranged([0, 100, '%'], (_, share) => `${share} of its detection signal reaches the receiver`),
      },
      faults: {
        'foreign signal': () => walk.switchOn('foreign'),
        'spoilt orders': onNetwork(walk, () => `its orders are ${walk.pick(...SPOILT)}`),
        'lost side': onNetwork(
          walk,
          () => `the transmitter/receiver loses side ${walk.pick('a', 'b')} of the network`,
        ),
        'failed half': () => walk.switchOn(`fail-half-${walk.integer(1, 2)}`),
        'power loss': () => walk.cutPower(ms('start-time')),
      },
      dwellsMs: [ms('response-time') + 2 * MESSAGE_MS, ms('stale-time') + 2 * MESSAGE_MS],
    };
  },
};
