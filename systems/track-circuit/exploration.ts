// How the track circuit is explored.
import { ranged, traffic, TRAFFIC_PAUSES, type Lines, type Model } from 'safeside';

export const trackCircuit: Model = {
  kinds: ['track-circuit'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('clear') ? 'clear' : 'occupied'),
  begin(walk) {
    const level = (name: string): number => walk.parameter(name, 'mV');
    const ms = (name: string): number => walk.parameter(name, 'ms');
    let [isShunted, isWet] = [false, false];
    const foreign = (pin: string): Lines =>
      walk.fault(
        pin,
        () => walk.set(pin, walk.signal(`other-${pin}`)),
        () => walk.set(pin, walk.signal(pin)),
      );
    const feed = (_: number, text: string): Lines => walk.set('feed', text);
    return {
      opening: 'the track shows clear',
      stimuli: {
        shunt: ranged([0.01, walk.parameter('limiting-shunt', 'ohm'), 'ohm'], (_, resistance) => {
          if (isShunted || !walk.has('shunt')) return false;
          isShunted = true;
          return `a shunt of ${resistance} is applied ${walk.integer(0, 100)} % along the track`;
        }),
        'end of shunt': () => isShunted && ((isShunted = false), 'the shunt is removed'),
        'full feed': ranged([level('feed'), level('feed'), 'mV'], feed),
        weather: () => walk.has('wet') && walk.set('wet', (isWet = !isWet)),
      },
      faults: {
        'weak feed': ranged([level('drop-away-least') * 0.8, level('pick-up-most') * 1.1, 'mV'], feed, [
          level('drop-away-least') - 1,
          level('drop-away-most') + 1,
          level('pick-up-least') - 1,
          level('pick-up-most') + 1,
        ]),
        'dead transmitter': () => feed(0, '0 mV'),
        'broken rail': () => walk.switchOn('broken-rail'),
        'foreign carrier': () => foreign('carrier'),
        'foreign code': () => foreign('code'),
        'power loss': () => walk.cutPower(walk.parameter('start-time', 'ms')),
      },
      dwellsMs: [ms('occupy-time') + 300, ms('clearing-time') + ms('clearing-window') + 300],
    };
  },
};

export const trackInLine: Model = {
  kinds: ['track-circuit'],
  setting: 'in a line',
  isSlow: true,
  pauses: TRAFFIC_PAUSES,
  stateOf: (seen) => trackCircuit.stateOf(seen),
  begin: (walk) =>
    traffic(
      walk,
      {
        line: 'single-line',
        element: 'block "W1T"',
        trains: { A: ['main 1600 m', 'up', 'Midway', 'main 2600 m'] },
        elements: ['signal "U2"', 'points "W2"'],
      },
      false,
      {
        rust: ranged(
          [0, 0.8 * walk.parameter('limiting-shunt', 'ohm'), 'ohm'],
          (_, film) => `the rails of the block "W1T" have a film of ${film}`,
        ),
      },
    ),
};
