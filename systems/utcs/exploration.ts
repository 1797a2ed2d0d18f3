// How the centre is explored.
import { elementFailure, ranged, type Lines, type Model } from 'safeside';

/** Where each may stand, and where it may be sent from there. None leaves the line, and so each keeps its terminal. */
const TRAINS: Record<string, [place: string, heading: string, ...ends: string[]]> = {
  A: ['Junction', 'up', 'Harbour', 'eastbound 2900 m'],
  B: ['westbound 1800 m', 'down', 'westbound 400 m', 'westbound 1100 m'],
  C: ['eastbound 700 m', 'up', 'eastbound 2500 m', 'branch 700 m'],
  D: ['westbound 850 m', 'down', 'westbound 50 m'],
};
const POINTS = ['W1', 'W1', 'W2', 'W3'];
const CROSSING = 'crossing "Ferry-Road"';

/** The invariants and the path monitor judge every datagram, and the line's monitors every train. */
export const utcsCentre: Model = {
  kinds: ['utcs-centre'],
  setting: 'on a line',
  pauses: [500, 15_000, 'ms'],
  stateOf: () => 'controlling',
  begin(walk) {
    const names = Object.keys(TRAINS);
    const running = new Set<string>();
    const terminal = (): string =>
      walk.pick(`train "${walk.pick(...names)}"`, `points "${walk.pick(...POINTS)}"`, CROSSING);
    const upset =
      (line: (terminal: string) => string, which = terminal) =>
      (): Lines => {
        const chosen = which();
        return walk.fault(
          chosen,
          () => line(chosen),
          () => `the terminal of the ${chosen} works as usual`,
        );
      };
    const control = (line: () => string) => (): Lines =>
      walk.fault('traffic control', line, () => 'traffic control is heard again');
    return {
      opening: [
        'the line "junction", whatever the profile says of it',
        `"${walk.name}" controls the line`,
        names.flatMap((name) => {
          const [place, heading, ...ends] = TRAINS[name]!;
          return [
            `a "${walk.pick('railcar', 'commuter')}" train "${name}" stands at "${place}" facing ${heading}`,
            `traffic control routes the train "${name}" to "${walk.pick(...ends)}"`,
          ];
        }),
      ],
      stimuli: {
        departure() {
          const name = walk.pick(...names);
          return !running.has(name) && (running.add(name), `the train "${name}" departs`);
        },
      },
      faults: {
        'failed points': () => elementFailure(walk, `points "${walk.pick(...POINTS)}"`),
        'stuck points': upset(
          (points) => `the terminal of the ${points} ${walk.pick('takes no call', 'cannot move them')}`,
          () => `points "${walk.pick(...POINTS)}"`,
        ),
        // Once the nearest train is on its way, nothing could stop it in time.
        'stalled car': () =>
          walk.fault(
            'car',
            () => running.size === 0 && `a car stalls on the ${CROSSING}`,
            () => `the car has left the ${CROSSING}`,
          ),
        'crossing held for another': upset(
          (crossing) => `the terminal of the ${crossing} is held closed for a train that is not on the line`,
          () => CROSSING,
        ),
        'silent terminal': upset((which) => `the terminal of the ${which} falls silent`),
        'late terminal': ranged([1, 8, 's'], (_, delay) =>
          upset((which) => `what the terminal of the ${which} sends is delayed by ${delay}`)(),
        ),
        corruption: upset((which) => `what the terminal of the ${which} sends has a wrong CRC`),
        'false echo': upset((which) => `what the terminal of the ${which} sends echoes a stamp 1 min ahead`),
        replay: () =>
          walk.nowMs > 0 &&
          upset((which) => `the latest datagram from the terminal of the ${which} is replayed`)(),
        'lost traffic control': control(() =>
          walk.pick('traffic control falls silent', 'what traffic control sends has a wrong CRC'),
        ),
        restart: ranged(
          [100, 3000, 'ms'],
          (_, duration) => walk.has('power-cut') && `"${walk.name}" loses power for ${duration}`,
        ),
      },
      dwellsMs: [2000, 5000],
    };
  },
};
