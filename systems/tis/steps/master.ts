import { InputError, stepGroup, unknown, type Interval, type Rig } from 'safeside';
import { between, endOfRound, flawInPolling, flawInSharing, lengthOf, nextRound, type Round } from '../bench/rounds.js';
import { isOwn, type Sighting, type Train } from '../bench/train.js';
import { decodeControl } from '../layouts.js';
import { failuresOf, SORTS, type Sort } from '../ring/failures.js';
import { BEAT_MS, LOOPS, TAIL_WAIT_MS } from '../ring/figures.js';
import { onlyLastOf, SPOILERS, type Spoiler } from '../ring/simulated-car.js';
import { TisScene } from './simulator.js';

export const steps = stepGroup('The unit as master');
const { Given, When, Then } = steps;

const TAKEOVER_TOLERANCE_MS = 50;
const RETRY_TOLERANCE = 0.2;

const longest = (times: Interval[]): Interval => [
  Math.max(...times.map(([low]) => low)),
  Math.max(...times.map(([, high]) => high)),
];

export function sortOf(text: string): Sort {
  if (!SORTS.includes(text as Sort)) throw new InputError(unknown('failure', text, SORTS));
  return text as Sort;
}

async function soundRound(
  rig: Rig,
  train: Train,
  failed: number[] = [],
  setting = '',
  onStart?: () => void,
): Promise<Round> {
  const round = await nextRound(train, onStart);
  const flaw = flawInPolling(round, train) ?? flawInSharing(round, train, failed);
  await rig.backstage.expectNo(flaw, `a round that polls every car and shares what each gave${setting}`);
  return round;
}

Then(
  'for {int} cycles the unit polls every car and shares the status of the whole train',
  'In order, on both loops, once in each cycle and within it. Each shared status must be the one just given.',
  (rig, count: number) => {
    const scene = TisScene.of(rig);
    if (count < 2) throw new InputError('it takes at least 2 cycles to measure one.');
    return scene.live(async (train) => {
      const rounds: Round[] = [];
      while (rounds.length < count) rounds.push(await soundRound(rig, train));
      await scene.within('longest round', longest(rounds.map(lengthOf)), train.figures.cycleMs);
      for (const [index, { commands }] of rounds.slice(1).entries())
        await rig.measured(
          'cycle',
          between(rounds[index]!.commands[0]!, commands[0]!),
          'ms',
          `${train.figures.cycleMs} ms ± ${scene.ms('jitter')} ms`,
        );
    });
  },
);

Then(
  'the unit is never silent on either loop for long, and its beats have the phase',
  "For two cycles, its frames are at most 100 ms and the jitter apart. A beat's phase counts from the start of the round.",
  (rig) => {
    const scene = TisScene.of(rig);
    return scene.live(async (train) => {
      const { cycleMs } = train.figures;
      const start = (await soundRound(rig, train)).commands[0]!;
      const edge = (): Sighting => ({ fromMs: rig.now(), toMs: rig.now() }) as Sighting;
      const [first, own, last] = [
        edge(),
        (await train.record(2 * cycleMs)).filter(({ way, frame }) => way === 'own' && frame),
        edge(),
      ];
      for (const loop of LOOPS) {
        const sent = [first, ...own.filter((one) => one.loop === loop), last];
        await scene.within(
          `longest silence on loop ${loop}`,
          longest(sent.slice(1).map((one, index) => between(sent[index]!, one))),
          BEAT_MS + scene.ms('jitter'),
        );
      }
      const beat = own.find((one) => isOwn(one, 'beat'));
      await rig.backstage.expectNo(beat ? undefined : 'it sent none', 'a beat');
      await rig.measured(
        "time from the round's start to a beat",
        between(start, beat!),
        'ms',
        `${decodeControl(beat!.frame!.body).phase} ms ± ${scene.ms('jitter')} ms`,
      );
    });
  },
);

Then(
  'when {int} responses of car {int} in a row are {word}, it gets {int} commands and is reported {word}',
  'They are `missing`, `corrupted`, `foreign`, `mislabelled` or `outdated`, and the car is `healthy` or `failed`. The tries are timed.',
  (rig, count: number, car: number, how: string, commands: number, outcome: string) => {
    const scene = TisScene.of(rig);
    const spoiler = new Map<string, Spoiler>(Object.entries(SPOILERS)).get(how);
    if (!spoiler) throw new InputError(unknown('flaw', how, Object.keys(SPOILERS)));
    if (outcome !== 'healthy' && outcome !== 'failed')
      throw new InputError(unknown('report', outcome, ['healthy', 'failed']));
    scene.other(car);
    return scene.live(async (train) => {
      let left = 0;
      train.carAt(car).spoil = (frame) => (left-- > 0 ? spoiler(frame) : frame);
      const round = await soundRound(rig, train, outcome === 'failed' ? [car] : [], '', () => (left = count));
      const tries = round.commands.filter(({ frame }) => frame.to === car);
      await rig.measured(`commands to car ${car}`, tries.length, '', `between ${commands} and ${commands}`);
      const spacingMs = 2 * train.figures.retryMs;
      for (const [index, later] of tries.slice(1).entries())
        await rig.measured(
          'time between tries',
          between(tries[index]!, later),
          'ms',
          `${spacingMs} ms ± ${RETRY_TOLERANCE * spacingMs} ms`,
        );
    });
  },
);

Given('every car answers only its last try', 'This is the worst case of the deadline analysis.', (rig) =>
  TisScene.of(rig).live(async (train) => {
    await endOfRound(train);
    for (const car of train.cars) car.spoil = onlyLastOf(train.figures.tries);
  }),
);

Then(
  'the unit hears every healthy car within the cycle, with each {string} in turn',
  '`dead car`, `babbling car` or `cut fibre`. Each gets one round. A car begins to babble just as another is polled.',
  (rig, text: string) => {
    const [scene, sort] = [TisScene.of(rig), sortOf(text)];
    return scene.live(async (train) => {
      const lengths: Interval[] = [];
      for (const failure of failuresOf(sort, train.loops, train.cars, train.figures.cars)) {
        const failed = failure.car === undefined ? [] : [failure.car];
        lengths.push(lengthOf(await soundRound(rig, train, failed, `, with ${failure.text}`, failure.begin)));
        failure.mend();
      }
      await scene.within(`longest of ${lengths.length} rounds`, longest(lengths), train.figures.cycleMs);
    });
  },
);

Then(
  'when the master dies, the unit takes over after its takeover time',
  'The tail car has 200 ms more than the head car. It may be 50 ms out.',
  (rig) =>
    TisScene.of(rig).live(async (train) => {
      const { cycleMs, takeoverMs } = train.figures;
      const last = (await train.next(
        ({ way, frame }) => way === 'fed' && frame?.type === 'beat',
        2 * cycleMs,
      ))!;
      train.partner.die();
      const waitMs = takeoverMs + (train.car === 1 ? 0 : TAIL_WAIT_MS);
      const first = await train.next((one) => isOwn(one, 'command'), waitMs + cycleMs);
      await rig.backstage.expectNo(first ? undefined : 'it sent none', 'a command from the unit');
      train.partner.restart();
      await rig.measured(
        'silence before it leads',
        between(last, first!),
        'ms',
        `${waitMs} ms ± ${TAKEOVER_TOLERANCE_MS} ms`,
      );
    }),
);

When(
  'the other end car begins to lead as well',
  'As when a ring that was in two parts is mended.',
  async (rig) => {
    await TisScene.of(rig).live(async (train) => {
      await endOfRound(train);
      train.partner.station.standBy();
      train.partner.station.lead();
    });
    rig.backstage.mark('the coming of a second master');
  },
);

Then(
  "the unit's commands and beats carry the order {int}",
  'Every one of the next cycle.',
  (rig, order: number) =>
    TisScene.of(rig).live(async (train) => {
      const sent = (await train.record(1.2 * train.figures.cycleMs)).filter(
        (one) => isOwn(one, 'command') || isOwn(one, 'beat'),
      );
      const orders = [...new Set(sent.map(({ frame }) => decodeControl(frame!.body).order))].join(' and ');
      await rig.backstage.expect(
        orders === String(order),
        `the order ${order} in every command and beat`,
        `they had ${orders || 'none'}`,
      );
    }),
);
