// The model by which a signal FC is explored. Its invariants judge every move.
import type { Model } from 'safeside';

const LAMPS = ['red', 'yellow', 'green'];

export const nescsSignal: Model = {
  kinds: ['nescs-fc'],
  setting: 'at its signal',
  stateOf: (seen) => LAMPS.filter(seen).join(' ') || 'dark',
  begin(walk) {
    const ms = (name: string): number => walk.parameter(name, 'ms');
    const occupied = new Set<string>();
    let isGuardUp = false;
    return {
      opening: [
        'the unit works on restrictive data',
        'its track circuit is fed, and both receivers show clear',
      ],
      stimuli: {
        command() {
          const aspect = walk.pick('stop', 'caution', 'reduced', 'clear');
          return `it is commanded to ${aspect}, with the ATS-P code ${walk.integer(0, 3)} and ATS-S at ${walk.pick('stop', 'proceed')}`;
        },
        train() {
          const end = walk.pick('own', 'rear');
          if (occupied.delete(end)) return `the train departs from its ${end} receiver`;
          occupied.add(end);
          return `a train enters before its ${end} receiver`;
        },
        'code of a train': () =>
          `a train sends the code ${walk.pick('normal', 'high-braking')} for ${walk.integer(1, 5) * ms('shortest-code')} ms`,
        'guard relay': () => walk.set('contact-1', (isGuardUp = !isGuardUp)),
      },
      faults: {
        'broken lamp': () => walk.switchOn(`break-${walk.pick(...LAMPS)}`),
        'failed fan': () => walk.switchOn(`fail-fan-${walk.pick('a', 'b')}`),
        'failed side': () => walk.switchOn(`fail-side-${walk.pick('a', 'b')}`),
        'time-out flag': () => walk.switchOn('time-out'),
        'power loss': () => walk.cutPower(ms('start-time')),
        'lost datagrams': () =>
          walk.fault(
            'link',
            () => ['its partner falls silent', walk.wait(400)],
            () => 'its datagrams are sound again',
          ),
      },
      dwellsMs: [ms('reaction-time') + 200, ms('code-time') + 600, ms('recovery-time') + 600],
    };
  },
};
