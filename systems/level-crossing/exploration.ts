// How the level crossing is explored.
import { linkFaults, traffic, TRAFFIC_PAUSES, type Lines, type Model } from 'safeside';

const COMMAND_MS = 100;

export const crossingStateOf: Model['stateOf'] = (seen) => seen('state')?.toString();

export const levelCrossing: Model = {
  kinds: ['level-crossing'],
  setting: 'at the bench',
  stateOf: crossingStateOf,
  begin(walk) {
    const ms = (name: string): number => walk.parameter(name, 'ms');
    const [warningMs, barrierMs, responseMs] = [ms('warning-time'), ms('barrier-time'), ms('response-time')];
    const noticedMs = ms('link-time-out') + ms('time-out-window');
    const closingMs = COMMAND_MS + responseMs + warningMs + ms('warning-window') + barrierMs;
    const asking = new Set<string>();
    const isHeard = (): boolean => !walk.isUnder('link', 'power');
    const isAsked = (): boolean => asking.size > 0 && isHeard();
    const forge = (line: (signal: string) => string) => (): Lines => {
      if (!isAsked()) return false;
      const pin = `close-${walk.pick(...asking).toLowerCase()}`;
      return [line(walk.signal(pin)), walk.wait(2 * COMMAND_MS), `the link "${walk.name}" is restored`];
    };
    return {
      opening: 'the crossing is open',
      stimuli: {
        'train asks'() {
          const track = walk.pick('A', 'B');
          return !asking.has(track) && (asking.add(track), `a train on track ${track} asks for the crossing`);
        },
        'train clears'() {
          const track = walk.pick('A', 'B');
          return asking.delete(track) && `the train on track ${track} has cleared the crossing`;
        },
      },
      faults: {
        obstacle: () => walk.switchOn('obstacle'),
        'lost proof': () => walk.switchOn('proof-cut'),
        'jammed barriers': () => walk.switchOn('jam'),
        ...linkFaults(walk, 2 * COMMAND_MS),
        masquerade: () => walk.spoil(`every frame to "${walk.name}" is masqueraded`, 2 * COMMAND_MS),
        insertion: forge((signal) => `a frame that sets ${signal} to false is inserted`),
        stranger: forge((signal) => `a stranger sends a frame that sets ${signal} to false`),
        'power loss': () => walk.cutPower(ms('start-time')),
      },
      dwellsMs: [noticedMs + 300, warningMs, closingMs + ms('proving-time') + ms('permit-time') + 300],
    };
  },
};

export const crossingInLine: Model = {
  kinds: ['level-crossing'],
  setting: 'in a line',
  isSlow: true,
  pauses: TRAFFIC_PAUSES,
  stateOf: crossingStateOf,
  begin: (walk) =>
    traffic(
      walk,
      {
        line: 'single-line',
        element: 'crossing "Mill-Lane"',
        trains: { A: ['Easton', 'down', 'Midway', 'main 2400 m'] },
        elements: ['signal "D1"', 'points "W2"'],
      },
      'the crossing is open',
      {
        'stalled car': () =>
          walk.fault(
            'car',
            () => 'a car stalls on the crossing "Mill-Lane"',
            () => 'the car has left the crossing "Mill-Lane"',
          ),
        'lost proof': () => walk.switchOn('proof-cut'),
      },
    ),
};
