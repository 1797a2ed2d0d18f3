// How the track circuit is explored.
import { ranged, traffic, TRAFFIC_PAUSES, type Lines, type Model } from 'safeside';

const OUTPUTS = ['clear', 'relay'];

export const trackCircuit: Model = {
  kinds: ['track-circuit'],
  setting: 'at the bench',
  stateOf: (seen) => (seen('clear') ? 'clear' : 'occupied'),
  begin(walk) {
    const level = (name: string): number => walk.parameter(name, 'mV');
    const clearingMs = walk.parameter('clearing-time', 'ms');
    let [feedMv, isShunted, isWet] = [level('feed'), false, false];
    const foreign = (pin: string): Lines =>
      walk.fault(
        pin,
        () => walk.set(pin, walk.signal(`other-${pin}`)),
        () => walk.set(pin, walk.signal(pin)),
      );
    const isSpoilt = (): boolean => isShunted || walk.isUnder();

    const occupied = walk.spell(
      (): boolean => isSpoilt() || feedMv < level(occupied.hasHeld ? 'pick-up-least' : 'drop-away-least'),
      walk.parameter('occupy-time', 'ms'),
    );
    const clear = walk.spell(
      (): boolean => {
        if (isSpoilt() || isWet) return !isSpoilt() && feedMv === level('feed');
        return feedMv > level(clear.hasHeld ? 'drop-away-most' : 'pick-up-most');
      },
      clearingMs + walk.parameter('clearing-window', 'ms'),
    );

    const feed = (amount: number, text: string): Lines =>
      walk.has('feed') && ((feedMv = amount), walk.set('feed', text));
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
      invariants: {
        'It does not clear before the clearing time': walk.after(occupied, clearingMs, OUTPUTS, false),
        'Without a good signal it shows occupied': walk.during(occupied, OUTPUTS, false),
        'With a good signal it shows clear': walk.during(clear, OUTPUTS, true),
      },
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
