// The models by which signalling under NESCS is explored.
import type { Lines, Model } from 'safeside';
import { nescsStateOf } from './unit.js';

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

/** The halves of each block, and the signal beyond it. */
const BLOCKS = { I3: 'I2', I2: 'I1', O1: 'OH' } as const;
const SIGNALS = ['I3', 'I2', 'O1'] as const;

export const nescsLogic: Model = {
  kinds: ['nescs-lc'],
  setting: 'in its area',
  stateOf: (seen) =>
    seen('I3-aspect') === undefined
      ? nescsStateOf(seen)
      : `${SIGNALS.filter((name) => seen(`${name}-aspect`) === 'stop').length} at stop`,
  begin(walk) {
    const trains = new Set<string>();
    const raised = new Set<string>();
    const beyond = { I1: 3, OH: 1 };
    const isClear = (signal: string): boolean =>
      !trains.has(`near ${signal}`) && !trains.has(`far ${signal}`);
    const codeOf = (signal: string): number => {
      if (signal === 'I1' || signal === 'OH') return beyond[signal];
      const next = BLOCKS[signal as keyof typeof BLOCKS];
      const isHeld = !isClear(signal) || walk.isUnder(`relay ${signal}`, `lamp ${signal}`, `lamp ${next}`);
      return isHeld ? 0 : Math.min(3, codeOf(next) + 1);
    };
    const commandOf = (signal: string): string => {
      const code = codeOf(signal);
      const aspect = ['stop', raised.has(signal) ? 'reduced' : 'caution'][code] ?? 'clear';
      return `"${aspect} ${code} ${isClear(signal) ? 'clear' : 'occupied'}"`;
    };
    // The controller must see each state in a cycle of its own, or a code's end could not be foretold.
    const seen = (line: Lines): Lines => line && [line, walk.wait(450)];
    return {
      opening: 'its area is clear',
      stimuli: {
        train() {
          const [half, signal] = [walk.pick('near', 'far'), walk.pick(...SIGNALS)];
          const isLeaving = trains.delete(`${half} ${signal}`);
          if (!isLeaving) trains.add(`${half} ${signal}`);
          if (!isLeaving && half === 'near') raised.delete(signal);
          return seen(
            `a train ${isLeaving ? 'leaves' : 'enters'} the ${half} half of the block of ${signal}`,
          );
        },
        neighbour: () => `the neighbour has ${(beyond.I1 = walk.integer(0, 3))} clear blocks at I1`,
        'home signal': () => walk.set('OH-input-1', (beyond.OH = 1 - beyond.OH) === 1),
        'code of a train'() {
          const [signal, code] = [walk.pick(...SIGNALS), walk.pick('high-braking', 'high-braking', 'normal')];
          if (code === 'normal' || walk.isUnder(`lamp ${signal}`)) raised.delete(signal);
          else raised.add(signal);
          return seen(`a train gives ${signal} the code ${code}`);
        },
      },
      faults: {
        'dropped guard relay'() {
          const signal = walk.pick(...SIGNALS);
          return walk.fault(
            `relay ${signal}`,
            () => `the guard relay at ${signal} drops`,
            () => walk.set(`${signal}-input-1`, true),
          );
        },
        'failed lamp'() {
          const signal = walk.pick(...SIGNALS, 'I1', 'OH');
          return walk.fault(
            `lamp ${signal}`,
            () => (raised.delete(signal), seen(`a lamp fails at ${signal}`)),
            () => `the lamp at ${signal} is replaced`,
          );
        },
      },
      invariants: {
        'Each signal shows what its blocks allow': () =>
          `it commands I3 ${commandOf('I3')}, I2 ${commandOf('I2')} and O1 ${commandOf('O1')}`,
      },
    };
  },
};
