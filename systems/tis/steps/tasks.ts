import { InputError, stepGroup, timeInterval, unknown, type Rig } from 'safeside';
import { packBits } from 'safeside/protocols';
import { wordInputs } from '../bench/statuses.js';
import { carsOf } from '../layouts.js';
import { BASES, BOARD_BYTES, boardsOf, inputBoardsOf, INPUTS_PER_BOARD, inputsOf, MAP, PANEL, TASK_MS } from '../unit/outline.js';
import { TisScene } from './simulator.js';
import { pinOfBoard } from './train.js';

export const steps = stepGroup('Inputs, subsystems and boards');
const { Given, When, Then } = steps;

/** Seven bits tell each of 96 inputs from every other. */
const CODE_BITS = 7;
const COUNTING_MS = 4000;

export function setInputs(scene: TisScene, isOn: (input: number) => boolean): Promise<void> {
  const levels = carsOf(inputsOf(scene.outline)).map((number) => [`input-${number}`, isOn(number)] as const);
  return scene.set(Object.fromEntries(levels), 'the change of the inputs');
}

function subsystemOf({ subsystems }: TisScene, number: number): string {
  if (!subsystems[number - 1]) throw new InputError(`this unit has ${subsystems.length} subsystems.`);
  return subsystems[number - 1]!;
}

const differs = (seen: Buffer, wanted: Buffer): string | undefined =>
  seen.equals(wanted) ? undefined : `the bits that were on were ${wordInputs(seen)}`;

async function sampled(rig: Rig, scene: TisScene, isOn: (input: number) => boolean): Promise<void> {
  // Each change meets the unit's period at another phase.
  await rig.wait(rig.random() * TASK_MS);
  await setInputs(scene, isOn);
  const levels = carsOf(inputsOf(scene.outline)).map(isOn);
  for (const [index, board] of inputBoardsOf(scene.outline).entries()) {
    const wanted = packBits(levels.slice(index * INPUTS_PER_BOARD, (index + 1) * INPUTS_PER_BOARD));
    await scene.comes(
      `${board} has sampled`,
      ['memory', MAP.inputs(board), wanted.length],
      (bytes) => differs(bytes, wanted),
      TASK_MS + scene.ms('jitter'),
    );
  }
  await scene.statusFollows(scene.reportMs);
  const image = Buffer.concat(
    scene.outline.groups.map(([, count, size]) => packBits(levels.splice(0, count), size)),
  );
  await scene.comes(
    'the input image is right',
    ['memory', MAP.image, image.length],
    (bytes) => differs(bytes, image),
    scene.reportMs,
  );
}

Then(
  'every digital input is sampled within 100 ms, on and off',
  'Fourteen patterns tell each from every other. They must reach the board, the status and the input image.',
  async (rig) => {
    for (let bit = 0; bit < CODE_BITS; bit++)
      for (const level of [1, 0])
        await sampled(rig, TisScene.of(rig), (input) => ((input >> bit) & 1) === level);
  },
);

Then("each board's heart beats every {limits}", 'It is counted for 4 s.', (rig, limits: string) => {
  const scene = TisScene.of(rig);
  return scene.live(async () => {
    const firsts = [];
    for (const board of boardsOf(scene.outline))
      firsts.push({ board, first: await scene.read('memory', BASES[board]!, 2) });
    await rig.wait(COUNTING_MS);
    for (const { board, first } of firsts) {
      const last = await scene.read('memory', BASES[board]!, 2);
      const count = (last.bytes.readUInt16BE() - first.bytes.readUInt16BE()) & 0xffff;
      await rig.backstage.expectNo(
        count > 1 ? undefined : `it beat ${count} times`,
        `the heart of ${board} to beat`,
      );
      await rig.measured(
        `period of ${board}`,
        timeInterval((last.fromMs - first.toMs) / (count + 1), (last.toMs - first.fromMs) / (count - 1)),
        'ms',
        limits,
      );
    }
  });
});

Given(
  'some inputs are on, and every subsystem has data of its own',
  'They are drawn by the seed. No fault is among them.',
  async (rig) => {
    const scene = TisScene.of(rig);
    await setInputs(scene, (input) => input > 1 && rig.random() < 0.5);
    const data = scene.subsystems.map(
      (name) => [`${name}-data`, 1 + Math.floor(rig.random() * 0xfffffffe)] as const,
    );
    if (data.length > 0) await scene.set(Object.fromEntries(data), "the subsystems' new data");
    await scene.statusFollows(scene.reportMs);
  },
);

Then(
  'every subsystem is polled every 100 ms',
  'For 4 s: on average within 5 ms, and each period within the jitter.',
  async (rig) => {
    const scene = TisScene.of(rig);
    const jitterMs = scene.ms('jitter');
    const watch = async (polls: string): Promise<void> => {
      const [first, startMs] = [Number(await rig.read(polls)), rig.now()];
      await rig.wait(COUNTING_MS);
      const [count, lengthMs] = [Number(await rig.read(polls)) - first || 1, rig.now() - startMs];
      await rig.measured(
        `mean period of ${polls}`,
        timeInterval((lengthMs - jitterMs) / count, (lengthMs + jitterMs) / count),
        'ms',
        `${TASK_MS} ms ± 5 ms`,
      );
    };
    const signals = scene.subsystems.map((name) => scene.pin(`${name}-polls`));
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
    const scene = TisScene.of(rig);
    let heard: string | undefined;
    for (const name of scene.outline.subsystems) {
      const link = rig.backstage.link(scene.pin(name));
      rig.backstage.backdrop?.tap(link, () => (heard ??= `a frame came on "${link}"`));
    }
    await rig.wait(duration);
    await rig.backstage.expectNo(heard, 'no poll');
  },
);

Then(
  'a fault of each subsystem in turn reaches the status, and so does its end',
  'Each within 300 ms and the jitter.',
  async (rig) => {
    const scene = TisScene.of(rig);
    for (const name of scene.subsystems) {
      for (const code of [1 + Math.floor(rig.random() * 255), 0]) {
        await scene.set({ [`${name}-code`]: code });
        await scene.statusFollows(scene.reportMs);
        if (code !== 0) await scene.reportsRightly();
      }
    }
  },
);

Then(
  'each subsystem in turn is invalid while its answers are {word}',
  '`cut`, `corrupted` or `replayed`. The rest of the status must not change.',
  async (rig, flaw: string) => {
    const scene = TisScene.of(rig);
    for (const name of scene.subsystems) {
      await rig.faults.spoilAfterNext(scene.pin(`${name}-code`), flaw);
      scene.spoilt.add(name);
      // The answer that is replayed is itself a valid one.
      await scene.statusFollows(scene.ms('invalid-time') + (flaw === 'replayed' ? TASK_MS : 0));
      await scene.statusStays(2 * scene.ms('invalid-time'));
      await scene.reportsRightly();
      await rig.faults.restore(scene.pin(name));
      scene.spoilt.delete(name);
      await scene.statusFollows(scene.ms('invalid-time'));
    }
  },
);

Then(
  'each subsystem in turn stays valid when {int} answers are lost',
  'The status is read all through the invalid time.',
  async (rig, count: number) => {
    const scene = TisScene.of(rig);
    for (const name of scene.subsystems) {
      rig.faults.threaten(scene.pin(name), 'deletion', `the next ${count} frames`);
      await scene.statusStays(scene.ms('invalid-time'));
      await rig.faults.restore(scene.pin(name));
    }
  },
);

Then(
  'every subsystem gets the order {int} within {duration}',
  'From the latest stimulus.',
  (rig, order: number, within: string) => {
    const scene = TisScene.of(rig);
    const names = scene.subsystems.filter((name) => name !== PANEL);
    return rig.together(...names.map((name) => rig.becomes(scene.pin(`${name}-order`), order, within)));
  },
);

When('the fault line goes {word}', '`on` or `off`. It is input 1.', (rig, level: string) =>
  TisScene.of(rig).set({ 'input-1': level }),
);

When('subsystem {int} reports a fault', 'From 1, in the order of the status.', (rig, number: number) => {
  const scene = TisScene.of(rig);
  return scene.set({ [`${subsystemOf(scene, number)}-code`]: 1 });
});

When('subsystem {int} falls silent', 'The step waits until it is invalid.', async (rig, number: number) => {
  const scene = TisScene.of(rig);
  const name = subsystemOf(scene, number);
  await rig.faults.spoilAfterNext(scene.pin(`${name}-code`), 'cut');
  scene.spoilt.add(name);
  await scene.statusFollows(scene.ms('invalid-time'));
  rig.backstage.mark(`${name} becoming invalid`);
});

Then(
  'every subsystem keeps the order {int} for {duration}',
  'From now.',
  (rig, order: number, duration: string) => {
    const scene = TisScene.of(rig);
    const names = scene.subsystems.filter((name) => name !== PANEL);
    return rig.together(...names.map((name) => rig.stays(scene.pin(`${name}-order`), order, duration)));
  },
);

Then(
  'the processor board has nothing to say for {duration}',
  "Neither on the service port nor on an MPU's line to the panel.",
  async (rig, duration: string) => {
    const scene = TisScene.of(rig);
    let heard: string | undefined;
    if (scene.outline.isEnd)
      rig.backstage.backdrop?.tap(
        rig.backstage.link(scene.pin(PANEL)),
        () => (heard = 'it polled the panel'),
      );
    await rig.wait(duration);
    await scene.live(async () => {
      if ((await scene.tryRead('card', 0, 4)).bytes !== 'no answer') heard = 'the service port answered';
      await rig.backstage.expectNo(heard, 'silence');
    });
  },
);

Then(
  "the unit's status follows within {duration}",
  'As the service port shows it. It must be right in every part.',
  (rig, within: string) => TisScene.of(rig).statusFollows(rig.milliseconds(within)),
);

Then(
  'the memory of the {word} board gives {string}',
  '`bytes` or `a bus error`, at both its ends. Just beyond it there must be a bus error.',
  (rig, board: string, wanted: string) => {
    const scene = TisScene.of(rig);
    const name = pinOfBoard(board);
    if (!boardsOf(scene.outline).includes(name))
      throw new InputError(unknown('board', name, boardsOf(scene.outline)));
    if (wanted !== 'bytes' && wanted !== 'a bus error')
      throw new InputError(unknown('answer', wanted, ['bytes', 'a bus error']));
    return scene.live(async () => {
      for (const offset of [0, BOARD_BYTES - 1, BOARD_BYTES]) {
        const { bytes, tookMs } = await scene.tryRead('memory', BASES[name]! + offset, 1);
        if (bytes !== 'no answer')
          await scene.within('time for the service port to answer', tookMs, TASK_MS + scene.ms('jitter'));
        const [seen, right] = [
          typeof bytes === 'string' ? bytes : 'bytes',
          offset < BOARD_BYTES ? wanted : 'a bus error',
        ];
        await rig.backstage.expect(
          seen === right,
          `${right} at 0x${(BASES[name]! + offset).toString(16)}`,
          `it gave ${seen}`,
        );
      }
    });
  },
);
