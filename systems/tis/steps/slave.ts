// Steps of the train information system: the unit as a slave.
import { InputError, stepGroup, type Rig } from 'safeside';
import { recordCycles, rulesOfPassing, rulesOfResponses, SETTLE_MS } from '../bench/responses.js';
import { endOfRound } from '../bench/rounds.js';
import type { RingFrame } from '../layouts.js';
import { TisSimulator } from './simulator.js';

export const steps = stepGroup('The unit as a slave');
const { When, Then } = steps;

/** Car 1 becomes 0. The others get a high bit, so a unit that drops it would take them for real ones. */
const misnumbered = (body: Buffer): Buffer =>
  Buffer.from([body[0] === 1 ? 0 : body[0]! | 0x80, ...body.subarray(1)]);

const SPOILT_SHARES = new Map<string, (frame: RingFrame) => RingFrame | undefined>([
  ['missing', () => undefined],
  ['corrupted', (frame) => ({ ...frame, isCorrupt: true })],
  ['misnumbered', (frame) => ({ ...frame, body: misnumbered(frame.body) })],
]);

function answers(rig: Rig, cycles: number, [least, most]: [number, number]): Promise<void> {
  const unit = rig.use(TisSimulator);
  if (cycles < 1) throw new InputError('watching for no cycle would show nothing.');
  return unit.live(async (train) => {
    const { since, commands } = await recordCycles(train, cycles);
    const beforeMs = rig.now() - SETTLE_MS;
    const expected = 'one response on each loop to every sound command, and nothing else';
    await rig.sequence(since, expected, rulesOfResponses(train.car, train.figures.retryMs, beforeMs));
    await rig.sequence(since, 'every frame to be passed on unchanged', rulesOfPassing(beforeMs));
    if (commands < least || commands > most)
      rig.doubt(`The rig's master sent the unit ${commands} sound commands.`);
  });
}

Then(
  'for {int} cycles the unit answers its own commands, and passes every frame on',
  'Once on each loop, within the retry interval. It may send nothing else.',
  (rig, cycles: number) => answers(rig, cycles, [cycles, Infinity]),
);

Then(
  'for {int} cycles the unit answers every try',
  'The rig loses all but the last response of each round.',
  async (rig, cycles: number) => {
    const unit = rig.use(TisSimulator);
    const { tries } = unit.figures;
    await unit.live(async (train) => {
      await endOfRound(train);
      let [serial, count] = [-1, 0];
      train.loses = (frame) => {
        if (frame.serial !== serial) [serial, count] = [frame.serial, count + 1];
        return count % tries !== 0;
      };
    });
    await answers(rig, cycles, [cycles * tries, Infinity]);
  },
);

When("the master's commands to the unit are corrupted", 'Each has one bit wrong.', async (rig) => {
  await rig.use(TisSimulator).live((train) => {
    train.partner.spoilAsMaster = (frame) => ({
      ...frame,
      isCorrupt: frame.type === 'command' && frame.to === train.car,
    });
  });
  rig.mark('the corruption of the commands');
});

When("the master's commands to the unit are sound", 'And so are its shares.', async (rig) => {
  await rig.use(TisSimulator).live((train) => void (train.partner.spoilAsMaster = (frame) => frame));
  rig.mark('the return of sound commands');
});

Then(
  'for {int} cycles the unit only passes commands on',
  'For when none of its own is sound.',
  (rig, cycles: number) => answers(rig, cycles, [0, 0]),
);

Then(
  "the fault line, going on and off just before a command, is in that command's response",
  'It changes 300 ms and the jitter before.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    for (const level of [true, false]) {
      await unit.reportsRightly(true);
      await rig.wait(Math.max(0, unit.figures.cycleMs - unit.reportMs - unit.ms('jitter')));
      await unit.set({ 'input-1': level });
      await unit.reportsRightly();
    }
  },
);

When(
  "the master's order is {int}",
  "It goes out in the master's next commands.",
  async (rig, order: number) => {
    if (order < 0 || order > 0xffff) throw new InputError('an order is from 0 to 65535.');
    await rig.use(TisSimulator).live((train) => void (train.partner.driversOrder = order));
    rig.mark(`the order ${order}`);
  },
);

When(
  "the master's shares are {word}",
  '`missing`, `corrupted`, or `misnumbered`, as of cars that no train has. It goes on polling.',
  async (rig, how: string) => {
    const spoil = SPOILT_SHARES.get(how);
    if (!spoil) throw new InputError('shares can be missing, corrupted or misnumbered.');
    await rig.use(TisSimulator).live((train) => {
      train.partner.spoilAsMaster = (frame) => (frame.type === 'share' ? spoil(frame) : frame);
    });
    rig.mark('the loss of the shares');
  },
);

When(
  'the tail car takes over from the master',
  'For a TPU. The head car dies, and the step waits for the first round of the other.',
  (rig) => {
    const unit = rig.use(TisSimulator);
    if (unit.outline.isEnd) throw new InputError("the rig plays only one end car of an MPU's train.");
    return unit.live(async (train) => {
      await endOfRound(train);
      train.partner.die();
      train.partner = train.carAt(train.figures.cars);
      train.partner.station.standBy();
      await rig.wait(train.figures.takeoverMs);
    });
  },
);
