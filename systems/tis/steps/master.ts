// Steps of the train information system: the unit as master.
import {
  InputError,
  stepGroup,
  tidy,
  unknown,
  type Limits,
  type MessageMark,
  type Rig,
  type SequenceRule,
} from 'safeside';
import { COMMAND, endOfRound, nextRound, rulesOfRound, withinCycle } from '../bench/rounds.js';
import { isOwn, type Train } from '../bench/train.js';
import { decodeControl } from '../layouts.js';
import { failuresOf, SORTS, type Sort } from '../ring/failures.js';
import { BEAT_MS, LOOPS, TAIL_WAIT_MS } from '../ring/figures.js';
import { onlyLastOf, SPOILERS, type Spoiler } from '../ring/simulated-car.js';
import { TisSimulator } from './simulator.js';

export const steps = stepGroup('The unit as master');
const { Given, When, Then } = steps;

const around = (amount: number, tolerance: number): Limits => [
  tidy(amount - tolerance),
  tidy(amount + tolerance),
];

export function sortOf(text: string): Sort {
  if (!SORTS.includes(text as Sort)) throw new InputError(unknown('failure', text, SORTS));
  return text as Sort;
}

interface Round {
  /** The cars that give no sound response. */
  failed?: number[];
  setting?: string;
  onStart?: () => void;
  rules?: SequenceRule[];
}

/** Gives the mark before its first command. */
function soundRound(
  rig: Rig,
  train: Train,
  { failed = [], setting = '', onStart, rules = [] }: Round = {},
): Promise<MessageMark> {
  return train.listen(async (since) => {
    const start = (await nextRound(train, onStart)) ?? since;
    const expected = `a round that polls every car and shares what each gave${setting}`;
    await rig.sequence(start, expected, [...rulesOfRound(train, failed), ...rules]);
    return start;
  });
}

Then(
  'for {int} cycles the unit polls every car and shares the status of the whole train',
  'In order, on both loops, once in each cycle and within it. Each shared status must be the one just given.',
  (rig, count: number) => {
    const unit = rig.use(TisSimulator);
    if (count < 2) throw new InputError('it takes at least 2 cycles to measure one.');
    const limitsMs = around(unit.figures.cycleMs, unit.ms('jitter'));
    return unit.live((train) =>
      train.listen(async () => {
        const starts: MessageMark[] = [];
        while (starts.length < count)
          starts.push(await soundRound(rig, train, { rules: [withinCycle(train)] }));
        await rig.sequence(starts[0]!, 'one round in each cycle', [
          { spacing: { opensRound: true }, name: 'cycle', limitsMs },
        ]);
      }),
    );
  },
);

Then(
  'the unit is never silent on either loop for long, and its beats have the phase',
  "For two cycles, its frames are at most 100 ms and the jitter apart. A beat's phase counts from the start of the round.",
  (rig) => {
    const unit = rig.use(TisSimulator);
    const jitterMs = unit.ms('jitter');
    return unit.live((train) =>
      train.listen(async () => {
        const start = await soundRound(rig, train);
        const [since, beat] = await train.listen(
          async (mark) =>
            [
              mark,
              (await train.record(2 * train.figures.cycleMs)).find((one) => isOwn(one, 'beat')),
            ] as const,
        );
        const sent = { way: 'own', type: { not: 'unsound' } };
        await rig.sequence(
          since,
          'no long silence on either loop',
          LOOPS.map((loop) => ({
            spacing: { ...sent, loop },
            withEnds: true,
            name: `longest silence on loop ${loop}`,
            limitsMs: [null, BEAT_MS + jitterMs],
          })),
        );
        const { phase } = beat ? decodeControl(beat.frame!.body) : { phase: 0 };
        await rig.sequence(start, 'a beat that has its phase', [
          {
            from: COMMAND,
            until: { way: 'own', type: 'beat', phase },
            name: "time from the round's start to a beat",
            limitsMs: around(phase, jitterMs),
          },
        ]);
      }),
    );
  },
);

Then(
  'when {int} responses of car {int} in a row are {word}, it gets {int} commands and is reported {word}',
  'They are `missing`, `corrupted`, `foreign`, `mislabelled`, `outdated` or `late`, and the car is `healthy` or `failed`. The tries are timed.',
  (rig, count: number, car: number, how: string, commands: number, outcome: string) => {
    const unit = rig.use(TisSimulator);
    const spoiler = new Map<string, Spoiler>(Object.entries(SPOILERS)).get(how);
    if (!spoiler) throw new InputError(unknown('flaw', how, Object.keys(SPOILERS)));
    if (outcome !== 'healthy' && outcome !== 'failed')
      throw new InputError(unknown('report', outcome, ['healthy', 'failed']));
    unit.other(car);
    return unit.live(async (train) => {
      let left = 0;
      train.carAt(car).spoil = (frame) => (left-- > 0 ? spoiler(frame) : frame);
      const [tries, spacingMs] = [{ ...COMMAND, to: car }, 2 * train.figures.retryMs];
      const rules: SequenceRule[] = [
        { count: tries, name: `commands to car ${car}`, limits: [commands, commands] },
      ];
      if (commands > 1)
        rules.push({
          spacing: tries,
          name: 'time between tries',
          limitsMs: around(spacingMs, (spacingMs * rig.parameter(unit.pin('retry-tolerance'), '%')) / 100),
        });
      await soundRound(rig, train, {
        failed: outcome === 'failed' ? [car] : [],
        onStart: () => (left = count),
        rules,
      });
    });
  },
);

Given('every car answers only its last try', 'This is the worst case of the deadline analysis.', (rig) =>
  rig.use(TisSimulator).live(async (train) => {
    await endOfRound(train);
    for (const car of train.cars) car.spoil = onlyLastOf(train.figures.tries);
  }),
);

Then(
  'the unit hears every healthy car within the cycle, with each {string} in turn',
  '`dead car`, `babbling car` or `cut fibre`. Each gets one round. A car begins to babble just as another is polled.',
  (rig, text: string) => {
    const [unit, sort] = [rig.use(TisSimulator), sortOf(text)];
    return unit.live(async (train) => {
      for (const failure of failuresOf(sort, train.loops, train.cars, train.figures.cars)) {
        const failed = failure.car === undefined ? [] : [failure.car];
        await soundRound(rig, train, {
          failed,
          setting: `, with ${failure.text}`,
          onStart: failure.begin,
          rules: [withinCycle(train)],
        });
        failure.mend();
      }
    });
  },
);

Then(
  'when the master dies, the unit takes over after its takeover time',
  'The tail car has 200 ms more than the head car. It may be out by its tolerance.',
  (rig) =>
    rig.use(TisSimulator).live(async (train) => {
      const { cycleMs, takeoverMs } = train.figures;
      const waitMs = takeoverMs + (train.car === 1 ? 0 : TAIL_WAIT_MS);
      const since = await train.listen(async (mark) => {
        const last = await train.next(
          ({ way, frame }) => way === 'fed' && frame?.type === 'beat',
          2 * cycleMs,
        );
        train.partner.die();
        await train.next((one) => isOwn(one, 'command'), waitMs + cycleMs);
        return last?.mark ?? mark;
      });
      train.partner.restart();
      await rig.sequence(since, 'the unit to take over', [
        {
          from: { way: 'fed', type: 'beat' },
          until: COMMAND,
          name: 'silence before it leads',
          limitsMs: around(waitMs, rig.use(TisSimulator).ms('takeover-tolerance')),
        },
      ]);
    }),
);

When(
  'the other end car begins to lead as well',
  'As when a ring that was in two parts is mended.',
  async (rig) => {
    await rig.use(TisSimulator).live(async (train) => {
      await endOfRound(train);
      train.partner.station.standBy();
      train.partner.station.lead();
    });
    rig.mark('the coming of a second master');
  },
);

Then(
  "the unit's commands and beats carry the order {int}",
  'Every one of the next cycle.',
  (rig, order: number) =>
    rig.use(TisSimulator).live(async (train) => {
      const sent = { way: 'own', type: { oneOf: ['command', 'beat'] } };
      const since = await train.listen((mark) => rig.wait(1.2 * train.figures.cycleMs).then(() => mark));
      await rig.sequence(since, `the order ${order} in every command and beat`, [
        { among: sent, order: [{ order }], mayRepeat: true, isWhole: true },
      ]);
    }),
);
