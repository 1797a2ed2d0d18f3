// Steps of the train information system: inputs, subsystems and boards.
import { InputError, stepGroup, timeInterval, unknown, type Interval, type Rig, type Values } from 'safeside';
import { packBits } from 'safeside/protocols';
import type { Read } from '../bench/service-port.js';
import { wordInputs } from '../bench/statuses.js';
import { carsOf } from '../layouts.js';
import {
  BASES,
  BOARD_BYTES,
  boardsOf,
  inputBoardsOf,
  INPUTS_PER_BOARD,
  inputsOf,
  MAP,
  PANEL,
  TASK_MS,
} from '../unit/outline.js';
import { TisSimulator } from './simulator.js';
import { pinOfBoard } from './train.js';
import { Service } from './service.js';

export const steps = stepGroup('Inputs, subsystems and boards');
const { Given, When, Then } = steps;

/** Seven bits tell each of 96 inputs from every other. */
const CODE_BITS = 7;
const COUNTING_MS = 4000;
const MOST_COUNTS = 15;

export function setInputs(unit: TisSimulator, isOn: (input: number) => boolean): Promise<void> {
  const levels = carsOf(inputsOf(unit.outline)).map((number) => [`input-${number}`, isOn(number)] as const);
  return unit.set(Object.fromEntries(levels), 'the change of the inputs');
}

export function subsystemOf({ subsystems }: TisSimulator, number: number): string {
  if (!subsystems[number - 1]) throw new InputError(`this unit has ${subsystems.length} subsystems.`);
  return subsystems[number - 1]!;
}

/** The signal `name` lists the bits that are on at an address. */
function bitsCome(
  rig: Rig,
  what: string,
  [name, address]: [string, number],
  wanted: Buffer,
  limitMs: number,
): Promise<void> {
  const decode = (bytes: Buffer): Values => ({ [name]: wordInputs(bytes) });
  return rig
    .use(Service)
    .comes(what, { window: ['memory', address, wanted.length], decode }, decode(wanted), limitMs);
}

async function sampled(rig: Rig, unit: TisSimulator, isOn: (input: number) => boolean): Promise<void> {
  // Each change meets the unit's period at another phase.
  await rig.wait(rig.random() * TASK_MS);
  await setInputs(unit, isOn);
  const levels = carsOf(inputsOf(unit.outline)).map(isOn);
  for (const [index, board] of inputBoardsOf(unit.outline).entries()) {
    const wanted = packBits(levels.slice(index * INPUTS_PER_BOARD, (index + 1) * INPUTS_PER_BOARD));
    await bitsCome(
      rig,
      `${board} has sampled`,
      [`${board}-bits`, MAP.inputs(board)],
      wanted,
      TASK_MS + unit.ms('jitter'),
    );
  }
  await rig.use(Service).statusFollows(unit.reportMs);
  const image = Buffer.concat(
    unit.outline.groups.map(([, count, size]) => packBits(levels.splice(0, count), size)),
  );
  await bitsCome(rig, 'the input image is right', ['image-bits', MAP.image], image, unit.reportMs);
}

Then(
  'every digital input is sampled within 100 ms, on and off',
  'Fourteen patterns tell each from every other. They must reach the board, the status and the input image.',
  async (rig) => {
    for (let bit = 0; bit < CODE_BITS; bit++)
      for (const level of [1, 0])
        await sampled(rig, rig.use(TisSimulator), (input) => ((input >> bit) & 1) === level);
  },
);

/** The mean period of a board's heartbeat since an earlier reading of it. */
async function periodOf(rig: Rig, board: string, first: Read & { bytes: Buffer }): Promise<Interval> {
  const last = await rig.use(Service).read('memory', BASES[board]!, 2);
  const count = (last.bytes.readUInt16BE() - first.bytes.readUInt16BE()) & 0xffff;
  await rig.require(count > 1, `the heart of ${board} to beat`, `it beat ${count} times`);
  return timeInterval((last.fromMs - first.toMs) / (count + 1), (last.toMs - first.fromMs) / (count - 1));
}

Then(
  "each board's heart beats every {limits}",
  'It is counted for 4 s, and for up to a minute while the period may lie on either side of a limit.',
  (rig, limits: string) => {
    const unit = rig.use(TisSimulator);
    const [boards, ends] = [boardsOf(unit.outline), rig.limits(limits, 'ms')];
    const isUnsure = ([least, most]: Interval): boolean =>
      ends.some((end) => end !== null && least < end && end < most);
    return unit.live(async () => {
      const firsts = [];
      for (const board of boards) firsts.push(await rig.use(Service).read('memory', BASES[board]!, 2));
      const periods: Interval[] = [];
      for (let turn = 0; turn === 0 || (turn < MOST_COUNTS && periods.some(isUnsure)); turn++) {
        await rig.wait(COUNTING_MS);
        for (const [index, board] of boards.entries())
          periods[index] = await periodOf(rig, board, firsts[index]!);
      }
      for (const [index, board] of boards.entries())
        await rig.measured(`period of ${board}`, periods[index]!, 'ms', limits);
    });
  },
);

Given(
  'some inputs are on, and every subsystem has data of its own',
  'They are drawn by the seed. No fault is among them.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    await setInputs(unit, (input) => input > 1 && rig.random() < 0.5);
    const data = unit.subsystems.map(
      (name) => [`${name}-data`, 1 + Math.floor(rig.random() * 0xfffffffe)] as const,
    );
    if (data.length > 0) await unit.set(Object.fromEntries(data), "the subsystems' new data");
    await rig.use(Service).statusFollows(unit.reportMs);
  },
);

Then(
  'every subsystem is polled every 100 ms',
  'For 4 s: on average within its tolerance, and each period within the jitter.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    const jitterMs = unit.ms('jitter');
    const watch = async (polls: string): Promise<void> => {
      const [first, startMs] = [Number(await rig.read(polls)), rig.now()];
      await rig.wait(COUNTING_MS);
      const [count, lengthMs] = [Number(await rig.read(polls)) - first || 1, rig.now() - startMs];
      await rig.measured(
        `mean period of ${polls}`,
        timeInterval((lengthMs - jitterMs) / count, (lengthMs + jitterMs) / count),
        'ms',
        `${TASK_MS} ms ± ${unit.ms('period-tolerance')} ms`,
      );
    };
    const signals = unit.subsystems.map((name) => unit.pin(`${name}-polls`));
    await rig.together(
      ...signals.flatMap((polls) => [
        watch(polls),
        rig.recurs(polls, undefined, `${TASK_MS} ms ± ${jitterMs} ms`, COUNTING_MS),
      ]),
    );
  },
);

Then(
  'nothing comes on the subsystem lines for {duration}',
  'The rig listens to every frame.',
  async (rig, duration: string) => {
    const unit = rig.use(TisSimulator);
    const since = unit.listenTo(unit.outline.subsystems);
    await rig.wait(duration);
    await rig.sequence(since, 'no poll', [{ never: {} }]);
  },
);

Then(
  'a fault of each subsystem in turn reaches the status, and so does its end',
  'Each within 300 ms and the jitter.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    for (const name of unit.subsystems) {
      for (const code of [1 + Math.floor(rig.random() * 255), 0]) {
        await unit.set({ [`${name}-code`]: code });
        await rig.use(Service).statusFollows(unit.reportMs);
        if (code !== 0) await unit.reportsRightly();
      }
    }
  },
);

Then(
  'each subsystem in turn is invalid while its answers are {word}',
  '`cut`, `corrupted` or `replayed`. The rest of the status must not change.',
  async (rig, flaw: string) => {
    const unit = rig.use(TisSimulator);
    for (const name of unit.subsystems) {
      await rig.faults.spoilAfterNext(unit.pin(`${name}-code`), flaw);
      unit.spoilt.add(name);
      // The answer that is replayed is itself a valid one.
      await rig.use(Service).statusFollows(unit.ms('invalid-time') + (flaw === 'replayed' ? TASK_MS : 0));
      await rig.use(Service).statusStays(2 * unit.ms('invalid-time'));
      await unit.reportsRightly();
      await rig.faults.restore(unit.pin(name));
      unit.spoilt.delete(name);
      await rig.use(Service).statusFollows(unit.ms('invalid-time'));
    }
  },
);

Then(
  'each subsystem in turn stays valid when {int} answers are lost',
  'The status is read all through the invalid time.',
  async (rig, count: number) => {
    const unit = rig.use(TisSimulator);
    for (const name of unit.subsystems) {
      rig.faults.threaten(unit.pin(name), 'deletion', `the next ${count} frames`);
      await rig.use(Service).statusStays(unit.ms('invalid-time'));
      await rig.faults.restore(unit.pin(name));
    }
  },
);

Then(
  'every subsystem gets the order {int} within {duration}',
  'From the latest stimulus.',
  (rig, order: number, within: string) => {
    const unit = rig.use(TisSimulator);
    const names = unit.subsystems.filter((name) => name !== PANEL);
    return rig.together(...names.map((name) => rig.becomes(unit.pin(`${name}-order`), order, within)));
  },
);

When('the fault line goes {word}', '`on` or `off`. It is input 1.', (rig, level: string) =>
  rig.use(TisSimulator).set({ 'input-1': level }),
);

When('subsystem {int} reports a fault', 'From 1, in the order of the status.', (rig, number: number) => {
  const unit = rig.use(TisSimulator);
  return unit.set({ [`${subsystemOf(unit, number)}-code`]: 1 });
});

When('subsystem {int} falls silent', 'The step waits until it is invalid.', async (rig, number: number) => {
  const unit = rig.use(TisSimulator);
  const name = subsystemOf(unit, number);
  await rig.faults.spoilAfterNext(unit.pin(`${name}-code`), 'cut');
  unit.spoilt.add(name);
  await rig.use(Service).statusFollows(unit.ms('invalid-time'));
  rig.mark(`${name} becoming invalid`);
});

Then(
  'every subsystem keeps the order {int} for {duration}',
  'From now.',
  (rig, order: number, duration: string) => {
    const unit = rig.use(TisSimulator);
    const names = unit.subsystems.filter((name) => name !== PANEL);
    return rig.together(...names.map((name) => rig.stays(unit.pin(`${name}-order`), order, duration)));
  },
);

Then(
  'the processor board has nothing to say for {duration}',
  "Neither on the service port nor on an MPU's line to the panel.",
  async (rig, duration: string) => {
    const unit = rig.use(TisSimulator);
    const since = unit.listenTo(unit.outline.isEnd ? [PANEL] : []);
    await rig.wait(duration);
    await rig.use(Service).gives(['card', 0, 4], 'no answer');
    if (unit.outline.isEnd) await rig.sequence(since, 'no poll of the panel', [{ never: {} }]);
  },
);

Then(
  "the unit's status follows within {duration}",
  'As the service port shows it. It must be right in every part.',
  (rig, within: string) => rig.use(Service).statusFollows(rig.milliseconds(within)),
);

Then(
  'the memory of the {word} board gives {string}',
  '`bytes` or `a bus error`, at both its ends. Just beyond it there must be a bus error.',
  async (rig, board: string, wanted: string) => {
    const unit = rig.use(TisSimulator);
    const name = pinOfBoard(board);
    if (!boardsOf(unit.outline).includes(name))
      throw new InputError(unknown('board', name, boardsOf(unit.outline)));
    if (wanted !== 'bytes' && wanted !== 'a bus error')
      throw new InputError(unknown('answer', wanted, ['bytes', 'a bus error']));
    for (const offset of [0, BOARD_BYTES - 1, BOARD_BYTES])
      await rig
        .use(Service)
        .gives(['memory', BASES[name]! + offset, 1], offset < BOARD_BYTES ? wanted : 'a bus error');
  },
);
