// The models by which the ground devices are explored.
import { ranged, SPOILT, type Lines, type Model, type Walk } from 'safeside';

const CIRCUITS = [201, 202, 203, 204, 205, 206, 207, 208];
const BEYOND = 305;
const STALE_MS = 1500;

/** The steps give both legs of the points one level. */
const sharedBy = (circuit: number): number => (circuit === 207 ? 203 : circuit);

const restoreNetwork = (walk: Walk, waitMs: number): Lines => [
  ['', '.lan-b'].map((port) => `the link "${walk.name}${port}" is restored`),
  walk.wait(waitMs),
];

export const logicController: Model = {
  kinds: ['atc-logic-controller'],
  setting: 'in its area',
  stateOf(seen) {
    const stop = seen('a-stop-1');
    return stop === undefined
      ? undefined
      : stop === 0
        ? 'no orders'
        : stop === BEYOND
          ? 'clear through'
          : 'stopping trains';
  },
  begin(walk) {
    const [dropLevel, pickUpLevel] = [
      walk.parameter('drop-level', '%'),
      walk.parameter('pick-up-level', '%'),
    ];
    const responseMs = walk.parameter('response-time', 'ms');
    const route = walk.pick('main', 'main', 'branch', 'branch', 'none', 'invalid');
    const occupied = new Set<number>();
    /** Below the pick-up level. They do not come back once the levels have been stale. */
    const weak = new Set<number>();
    let [isCancelled, channels] = [false, ['sound', 'sound', 'sound']];
    const isClear = (circuit: number): boolean => !walk.isUnder('levels') && !occupied.has(sharedBy(circuit));
    const stopOf = (circuit: number): number => {
      if (circuit === 206) return walk.isUnder('neighbour') ? 206 : BEYOND;
      const set = isCancelled || walk.isUnder('routes') ? 'none' : route;
      const next =
        circuit === 202
          ? { main: 203, branch: 207 }[set as string]
          : circuit === 208
            ? undefined
            : circuit + 1;
      return next !== undefined && isClear(next) ? stopOf(next) : circuit;
    };
    const spoil = (telegram: string) => (): Lines =>
      !walk.isUnder('levels', 'routes', 'neighbour') &&
      walk.fault(
        telegram,
        () => [
          `the ${telegram} telegrams to the controller are ${walk.pick(...SPOILT)}`,
          walk.wait(STALE_MS),
        ],
        () => {
          if (telegram === 'levels') for (const circuit of weak) occupied.add(circuit);
          return restoreNetwork(walk, STALE_MS + walk.parameter('pick-up-time', 'ms'));
        },
      );
    return {
      opening: `the area is clear, with the route ${route} set`,
      stimuli: {
        level: ranged(
          [0, 100, '%'],
          (level) => {
            const circuit = walk.pick(...CIRCUITS);
            const own = sharedBy(circuit);
            weak[level < pickUpLevel ? 'add' : 'delete'](own);
            if (level < dropLevel) occupied.add(own);
            const clears = level >= pickUpLevel && occupied.delete(own);
            return [
              `the level of the circuit ${circuit} is ${level} %`,
              walk.wait(responseMs + (clears ? walk.parameter('pick-up-time', 'ms') : 0)),
            ];
          },
          [dropLevel - 1, dropLevel + 1, pickUpLevel - 1, pickUpLevel],
        ),
        cancellation: () => !isCancelled && ((isCancelled = true), 'the interlocking cancels the route'),
      },
      faults: {
        'spoilt levels': spoil('levels'),
        'spoilt routes': spoil('routes'),
        'spoilt neighbour': spoil('neighbour'),
        'failed channels': () =>
          walk.fault(
            'channels',
            () => {
              // Two channels that are wrong alike would outvote the sound one, in any controller.
              const [wrong, at] = [walk.pick('too-far', 'too-near', 'dead'), walk.integer(0, 2)];
              channels = channels
                .with(at, wrong)
                .with((at + 1) % 3, wrong === 'dead' ? walk.pick('sound', 'dead') : 'sound');
              return `the channels of the controller are ${channels[0]}, ${channels[1]} and ${channels[2]}`;
            },
            () => (
              (channels = ['sound', 'sound', 'sound']),
              'the channels of the controller are sound, sound and sound'
            ),
          ),
      },
      invariants: {
        'Each stopping point is the last clear circuit'() {
          const hasMajority = channels.filter((channel) => channel === 'sound').length >= 2;
          const stops = CIRCUITS.map((circuit) => (hasMajority ? stopOf(circuit) : 0));
          const isPlain = !walk.isUnder('levels') && !(weak.has(201) && occupied.has(201));
          if (isPlain) return `the stopping points are "${stops.join(' ')}"`;
          // That step judges the circuit 201 by its present level alone.
          const at = walk.integer(0, CIRCUITS.length - 1);
          return [
            walk.wait(responseMs),
            `the stopping point for ${CIRCUITS[at]} stays ${stops[at]} for 500 ms`,
          ];
        },
      },
    };
  },
};

export const transceiver: Model = {
  kinds: ['atc-transceiver'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('messages') ? 'has sent' : 'has not sent'),
  begin(walk) {
    let [stop, level] = [0, '100 %'];
    const isDead = (): boolean => walk.isUnder('half 1') && walk.isUnder('half 2');
    const isOrdered = (): boolean => stop !== 0 && !walk.isUnder('orders') && !isDead();
    return {
      opening: [
        `the tap is on the circuit ${walk.pick(...CIRCUITS)}, which is clear`,
        'its stopping point is ordered as 0, with the version 1',
      ],
      stimuli: {
        order: () =>
          `its stopping point is ordered as ${(stop = walk.pick(0, BEYOND, ...CIRCUITS))}, with the version ${walk.integer(1, 255)}`,
        shunt: ranged(
          [0, 100, '%'],
          (_, share) => `${(level = share)} of its detection signal reaches the receiver`,
        ),
      },
      faults: {
        'foreign signal': () => walk.switchOn('foreign'),
        'spoilt orders': () =>
          walk.fault(
            'orders',
            () => [`its orders are ${walk.pick(...SPOILT)}`, walk.wait(STALE_MS)],
            () => restoreNetwork(walk, STALE_MS),
          ),
        'failed half'() {
          const half = walk.integer(1, 2);
          return walk.fault(
            `half ${half}`,
            () => `half ${half} of the transmitter/receiver fails`,
            () => walk.set(`fail-half-${half}`, false),
          );
        },
      },
      invariants: {
        'Its messages carry the latest order': () =>
          isOrdered() && 'its messages carry that order, in HDLC frames with rising serial numbers',
        'Only its own signal counts as its level': () =>
          !isDead() && `its level is reported as ${walk.isUnder('foreign') ? '0 %' : level}`,
        'Without a valid order it sends no message': () =>
          !isOrdered() && 'no ATC message is sent from 1.4 s on',
      },
    };
  },
};
