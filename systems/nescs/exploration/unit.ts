// The model by which any NESCS unit is explored.
import { ranged, SPOILT, type Lines, type Model } from 'safeside';

const FLAWS = [
  'the same number',
  'an earlier number',
  'a wrong source',
  'a wrong destination',
  'a wrong CRC',
  'no echo',
  'an echo from the future',
  'a broadcast source',
  'a broadcast destination',
  'another type',
  'a byte too many',
];

export const nescsStateOf: Model['stateOf'] = (seen) => {
  const flag = seen('O1-time-out') ?? seen('D1-time-out');
  if (flag !== undefined) return flag || seen('I2-time-out') ? 'timed out' : 'working';
  return seen('obeying') === undefined ? undefined : seen('obeying') ? 'obeying' : 'safe side';
};

/** What every unit must do with the datagrams of one partner, whatever else has failed. */
export const nescsUnit: Model = {
  kinds: ['nescs-unit'],
  setting: 'with one partner',
  stateOf: nescsStateOf,
  begin(walk) {
    const isFieldEnd = walk.has('obeying');
    let mood: string = walk.pick('permissive', 'restrictive');
    /** What stands between the unit and its partner. Checks count from the move that put it there. */
    let threat: { isFatal: boolean; move: string } | undefined;
    const mend = (line: string): Lines => (
      (threat = undefined),
      [line, `I wait for ${walk.signal('recovery-time')}`]
    );
    const threaten = (
      move: string,
      isFatal: boolean,
      line: Lines,
      repair = 'its datagrams are sound again',
    ): Lines =>
      !threat &&
      walk.fault(
        'threat',
        () => ((threat = { isFatal, move }), [line, walk.wait(600)]),
        () => mend(repair),
      );
    const fatal = (move: string, line: () => Lines, repair?: string): Record<string, () => Lines> => ({
      [move]: () => mood === 'permissive' && threaten(move, true, line(), repair),
    });
    const harmless = (move: string, line: () => Lines): Record<string, () => Lines> => ({
      [move]: () => !walk.isUnder('side') && threaten(move, false, line()),
    });
    const echo = (): string => `an echo ${walk.integer(3, 6) * 200} ms old`;

    return {
      opening: `the unit works on ${mood} data`,
      stimuli: {
        'change of data'() {
          if (threat?.isFatal || threat?.move === 'forged datagrams') return false;
          mood = mood === 'permissive' ? 'restrictive' : 'permissive';
          return `Then it follows a change to ${mood} data`;
        },
      },
      faults: {
        ...fatal('lost datagrams', () => 'its partner falls silent'),
        ...fatal('flipped bits', () => 'its datagrams all have a bit flipped'),
        ...fatal('flawed datagrams', () => `its datagrams all have "${walk.pick(...FLAWS)}"`),
        ...fatal('old echoes', () => `its datagrams all have "${echo()}"`),
        ...fatal(
          'bursts of loss',
          () => `its datagrams are late by "lost, lost, ${walk.pick('0 ms', '0 ms, 0 ms')}"`,
        ),
        delay: ranged(
          [600, 2000, 'ms'],
          (_, delay) =>
            mood === 'permissive' && threaten('delay', true, `its datagrams are late by "${delay}"`),
        ),
        ...(isFieldEnd &&
          fatal(
            'time-out flag',
            () => 'its commands carry the time-out flag',
            'its commands lose the time-out flag',
          )),
        'forged datagrams': () =>
          mood === 'restrictive' &&
          threaten(
            'forged datagrams',
            false,
            `each datagram is followed by a permissive one with "${walk.pick(...FLAWS, echo())}"`,
          ),
        ...harmless(
          'lost paths',
          () => `only the paths "${walk.pick('1', '2', '3', '4', '1 4', '2 3')}" are left`,
        ),
        ...harmless(
          'slow path',
          () => `path ${walk.integer(1, 4)} is slower than the others by ${walk.integer(1, 15) * 100} ms`,
        ),
        ...harmless('damaging path', () => `path ${walk.integer(1, 4)} damages every datagram`),
        'restarted partner': () =>
          !threat && [
            `its partner restarts ${walk.integer(1, 40)} numbers before the wrap`,
            walk.wait(1000),
            mend('its datagrams are sound again'),
            walk.wait(1000),
          ],
        'failed side'() {
          const side = walk.pick('a', 'b');
          if (!walk.has(`fail-side-${side}`) || (threat && !threat.isFatal)) return false;
          return walk.fault(
            'side',
            () => `side ${side} of the unit fails`,
            () => `side ${side} of the unit is repaired`,
          );
        },
        stop: () =>
          !threat && [
            'remote monitoring is watching it',
            'the maintenance terminal orders it to stop',
            'Then it permits nothing from 300 ms on, for 1 s',
            mend('the maintenance terminal orders it to start'),
          ],
        reset: () =>
          !threat && [
            'remote monitoring is watching it',
            'remote control orders it to reset',
            'Then it permits nothing from 300 ms on, for 400 ms',
            'Then it permits nothing until it has started up and been told to',
            ((mood = 'permissive'), false),
          ],
        ...(walk.name === 'nescs-yard-processor' && {
          'spoilt controls': () =>
            !threat && [
              `the interlocking's telegrams are ${walk.pick(...SPOILT)}`,
              'Then it commands zeros once its controls have timed out, for 600 ms',
              mend(`the link "${walk.name}.interlocking" is restored`),
            ],
        }),
        ...(walk.name === 'nescs-boundary-fc' && {
          'spoilt inputs': () =>
            !threat && [
              'the input relays "1 2 3" are up',
              ['serial', 'ethernet'].map(
                (side) => `the telegrams on its ${side} side are ${walk.pick(...SPOILT)}`,
              ),
              `Then it reports input-${walk.integer(1, 3)} as false from 1.4 s on`,
              ['serial', 'ethernet'].map((side) => mend(`the link "${walk.name}.${side}" is restored`)),
            ],
        }),
      },
      dwellsMs: [800, walk.parameter('warning-time', 'ms') + 600],
      // The declared invariants add a margin to this limit.
      invariants: {
        'It falls safe in time': () =>
          threat?.isFatal && threat.move === walk.latest && 'it falls safe in time, and stays so for 1 s',
      },
    };
  },
};
