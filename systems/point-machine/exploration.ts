// How the point machine is explored.
import { ranged, traffic, TRAFFIC_PAUSES, type Lines, type Model } from 'safeside';
import { opposite, POSITIONS, type Position } from './mechanism.js';

const ACCEPT_MS = 150;

export const pointStateOf: Model['stateOf'] = (seen) =>
  POSITIONS.find(seen) ?? (seen('failed') ? 'failed' : 'undetected');

export const pointMachine: Model = {
  kinds: ['point-machine'],
  needs: 'point-machine',
  setting: 'at the bench',
  stateOf: pointStateOf,
  begin(walk) {
    const ms = (name: string): number => walk.parameter(name, 'ms');
    const [releaseMs, runDownMs, restartMs] = [
      ms('release-time'),
      ms('run-down-time'),
      ms('start-time') + 500,
    ];
    const [locksMm, blocksMm] = [
      walk.parameter('locking-gauge', 'mm'),
      walk.parameter('failing-gauge', 'mm'),
    ];
    /** Where the latest accepted call sent the points. Undefined once something else may have moved or stopped them. */
    let sent: Position | undefined = walk.pick(...POSITIONS);
    let gauge: { mm: number; side: Position } | undefined;
    let [isLocked, isTrailed] = [false, false];
    const gaugeMm = (): number => (gauge && gauge.side === sent ? gauge.mm : 0);

    const arrived = walk.spell(() => sent !== undefined && gaugeMm() <= locksMm, ms('throw-time'));
    const restMs = ms('cut-off-time') + ms('cut-off-window') + runDownMs;
    const resting = walk.spell(() => true, restMs);
    // The opening has waited for them.
    [arrived.dueMs, resting.dueMs] = [0, runDownMs];
    const isHome = (): boolean => arrived.hasHeld;

    const call = (position: Position): Lines => {
      if (walk.isUnder('trail') && !walk.has('reset')) return false;
      if (!walk.has('reset')) isTrailed = false;
      if (!isLocked && !isTrailed && !(sent === position && isHome())) {
        sent = position;
        for (const spell of [arrived, resting]) spell.restart();
      }
      return [`the points are called to ${position}`, walk.wait(ACCEPT_MS)];
    };
    const losePower = (duration: string): Lines => {
      if (!isHome()) sent = undefined;
      walk.loseSight(restartMs);
      isLocked = walk.has('lock');
      return [
        'the call is withdrawn',
        `"${walk.name}" loses power for ${duration}`,
        `I wait until ${walk.signal('failed')} is reported again`,
        walk.set('lock', true),
      ];
    };
    const canLosePower = (): boolean => walk.has('power-cut');
    const hasGaps = POSITIONS.every((position) => walk.has(`${position}-gap`));

    return {
      opening: `the points are detected ${sent}`,
      stimuli: {
        call: () => call(walk.pick(...POSITIONS)),
        withdrawal: () => 'the call is withdrawn',
        lock: () => walk.has('lock') && walk.set('lock', (isLocked = !isLocked)),
        reset() {
          if (!walk.has('reset') || walk.isUnder('trail')) return false;
          isTrailed = false;
          return 'the point machine is reset';
        },
      },
      faults: {
        'opposing calls': () =>
          walk.has('lock') && [
            'the call is withdrawn',
            'the points are called to both positions at once',
            walk.wait(ACCEPT_MS),
          ],
        obstruction: ranged(
          [1, 8, 'mm'],
          (mm, thickness) => {
            if (!isHome() || gauge || !walk.has('obstruction')) return false;
            gauge = { mm, side: opposite(sent!) };
            return walk.fault(
              'gauge',
              () => `a ${thickness} gauge is in the open switch`,
              () => {
                // A throw that is still under way may now end, or may not.
                if (gaugeMm() > locksMm) sent = undefined;
                gauge = undefined;
                return 'the gauge is taken out';
              },
            );
          },
          [locksMm, blocksMm],
        ),
        trailing() {
          if (!isHome() || !walk.has('trail')) return false;
          [sent, isTrailed] = [undefined, true];
          return [walk.switchOn('trail'), walk.wait(300)];
        },
        'power loss': ranged(
          [100, 2000, 'ms'],
          (_, duration) => canLosePower() && !walk.isUnder('trail') && losePower(duration),
        ),
        'power loss in mid-throw': ranged([100, 2000, 'ms'], (_, duration) => {
          if (!canLosePower() || !hasGaps || !isHome() || isLocked || gauge) return false;
          const lines = [`the points are called to ${opposite(sent!)}`, 'the blades are in mid-throw'];
          sent = undefined;
          return [lines, losePower(duration)];
        }),
        // A shorter one could fall between two RaSTA heartbeats.
        'lost link': ranged([400, 4000, 'ms'], (_, duration) => {
          if (!resting.hasHeld) return false;
          walk.loseSight(restartMs);
          return `the link to the point machine is lost for ${duration}`;
        }),
      },
      invariants: {
        // The declared ones follow only a call that rose at rest and still stands.
        'It is detected where it was called to': () => sent && walk.during(arrived, [sent], true)(),
      },
      dwellsMs: [releaseMs + runDownMs + 300, ms('throw-time') + 300, restMs + 300],
    };
  },
};

export const pointsInLine: Model = {
  kinds: ['point-machine'],
  needs: 'point-machine',
  setting: 'in a line',
  isSlow: true,
  pauses: TRAFFIC_PAUSES,
  stateOf: pointStateOf,
  begin: (walk) =>
    traffic(
      walk,
      {
        line: 'junction',
        element: 'points "W1"',
        trains: {
          A: ['E3', 'up', 'branch 600 m', 'eastbound.end'],
          B: ['E2', 'up', 'branch 200 m', 'eastbound.end'],
        },
        elements: ['signal "E3"', 'points "W3"', 'signal "E4"'],
      },
      'the points are detected normal',
      {
        obstruction: ranged([1, 8, 'mm'], (_, thickness) =>
          walk.fault(
            'gauge',
            () => walk.has('obstruction') && `a ${thickness} gauge is in the open switch`,
            () => 'the gauge is taken out',
          ),
        ),
      },
    ),
};
