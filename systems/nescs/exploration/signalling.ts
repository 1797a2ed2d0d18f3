// The models by which signalling under NESCS is explored.
import type { Model } from 'safeside';

const LAMPS = { stop: 'red', caution: 'yellow', reduced: 'yellow green', clear: 'green' } as const;
const ANSWER_MS = 250;

export const nescsSignal: Model = {
  kinds: ['nescs-fc'],
  setting: 'at its signal',
  stateOf: (seen) => ['red', 'yellow', 'green'].filter(seen).join(' ') || 'dark',
  begin(walk) {
    let command = { aspect: 'stop' as keyof typeof LAMPS, code: 0, coil: 'stop' };
    const broken = new Set<string>();
    const toleranceMs = walk.parameter('detection-tolerance', 'ms');
    const receivers = ['own', 'rear'].map((end) => {
      const receiver = { end, isOccupied: false };
      return Object.assign(receiver, { spell: walk.spell(() => receiver.isOccupied, 500 + toleranceMs) });
    });
    const order = (): string =>
      `it is commanded to ${command.aspect}, with the ATS-P code ${command.code} and ATS-S at ${command.coil}`;
    const isObeying = (): boolean => !walk.isUnder('link') && broken.size === 0;
    return {
      opening: [
        'the unit works on restrictive data',
        'its track circuit is fed, and both receivers show clear',
        order(),
      ],
      stimuli: {
        command() {
          if (walk.isUnder('link')) return false;
          command = {
            aspect: walk.pick('stop', 'caution', 'reduced', 'clear'),
            code: walk.integer(0, 3),
            coil: walk.pick('stop', 'proceed'),
          };
          return [order(), walk.wait(ANSWER_MS)];
        },
        train() {
          const receiver = walk.pick(...receivers);
          receiver.isOccupied = !receiver.isOccupied;
          return `${receiver.isOccupied ? 'a train enters before' : 'the train departs from'} its ${receiver.end} receiver`;
        },
        'code of a train'() {
          const code = walk.pick('normal', 'high-braking');
          return (
            isObeying() && [
              `a train sends the code ${code} for ${walk.integer(30, 150)} ms`,
              `Then it reports train-code as ${code} from 0 ms on`,
              walk.wait(1000),
            ]
          );
        },
      },
      faults: {
        'broken lamp'() {
          const lamp = walk.pick('red', 'yellow', 'green');
          return !broken.has(lamp) && (broken.add(lamp), [`its ${lamp} lamp breaks`, walk.wait(ANSWER_MS)]);
        },
        'lost datagrams': () =>
          walk.fault(
            'link',
            () => ['its partner falls silent', walk.wait(400)],
            () => ['its datagrams are sound again', `I wait for ${walk.signal('recovery-time')}`, order()],
          ),
      },
      invariants: {
        'A receiver does not clear too soon': () =>
          receivers.map(({ end, spell }) =>
            walk.after(spell, 1000 - toleranceMs, [`${end}-indicator`], false)(),
          ),
        'A train is detected': () =>
          receivers.map(({ end, spell }) => walk.during(spell, [`${end}-indicator`], false)()),
        'It shows what it is commanded to': () =>
          isObeying() &&
          `the lamps "${LAMPS[command.aspect]}" are lit, and its transponders send the code ${command.code} and ${command.coil}`,
        'Without commands it permits nothing': () =>
          walk.isUnder('link') && 'it permits nothing from 300 ms on, for 600 ms',
        'With a broken lamp it shows stop': () =>
          broken.size > 0 &&
          `the lamps "${broken.has('red') ? 'none' : 'red'}" are lit, and its transponders send the code 0 and stop`,
      },
    };
  },
};
