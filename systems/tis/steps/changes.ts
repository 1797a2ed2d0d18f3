// Steps of the train information system: changes for its invariants to judge, and the edges of its service port.
import { InputError, onEvery, stepGroup, threat, type Fault, type Rig } from 'safeside';
import { resealed } from '../bench/commander.js';
import type { Window } from '../bench/service-port.js';
import { BACKUPS_KEPT, BASES, BOARD_BYTES, boardsOf, CARD_BYTES, PANEL, TASK_MS } from '../unit/outline.js';
import { Service } from './service.js';
import { TisSimulator } from './simulator.js';
import { setInputs, subsystemOf } from './tasks.js';

export const steps = stepGroup('Changes, and the service port');
const { When, Then } = steps;

const CODES = [0, 0, 0, 0, 1, 0x7e, 0x80, 0xff];
/** The ends of the range, and bytes that HDLC must escape. */
const DATA = [0, 1, 0x8000_0000, 0xffff_ffff, 0x7e7d_7e7d];

const pick = (rig: Rig, values: readonly number[]): number =>
  values[Math.floor(rig.random() * values.length)]!;

When(
  "the inputs and the subsystems' answers keep changing for {duration}",
  'They are drawn by the seed, often at the ends of their ranges. Each stands long enough to be due in the status.',
  async (rig, duration: string) => {
    const unit = rig.use(TisSimulator);
    const turnMs = unit.reportMs + 2 * TASK_MS;
    const isPolled = (name: string): boolean =>
      unit.monitor.fixture.isAwake({ fromMs: rig.now(), toMs: rig.now() }) &&
      rig.driven(unit.pin(name === PANEL ? 'processor-board' : 'serial-board')) === 'working';
    for (let leftMs = rig.milliseconds(duration); leftMs > 0; leftMs -= turnMs) {
      const [endMs, share] = [rig.now() + turnMs, pick(rig, [0, 0.5, 0.5, 0.5, 0.5, 1])];
      await setInputs(unit, (input) => rig.random() < (input === 1 ? 0.2 : share));
      const answers = unit.subsystems.filter(isPolled).flatMap((name): [string, number][] => [
        [`${name}-code`, rig.random() < 2 / unit.subsystems.length ? pick(rig, CODES) : 0],
        [`${name}-data`, rig.random() < 0.5 ? pick(rig, DATA) : Math.floor(rig.random() * 2 ** 32)],
      ]);
      if (answers.length > 0) await unit.drive(Object.fromEntries(answers));
      await rig.wait(Math.max(0, endMs - rig.now()) + rig.random() * 20);
    }
  },
);

const FLAWS: [flaw: string, about: string, faultOf: (share: number, text: string, data: string) => Fault][] =
  [
    [
      'lost',
      'The share is such as `40 %`.',
      (share, text) => threat('deletion', { text, share, count: Infinity }),
    ],
    [
      'corrupted',
      'Each has one bit wrong.',
      (share, text) => threat('corruption', { text, share, count: Infinity }),
    ],
    [
      'out of turn',
      'Each has a right CRC, data of its own, and a counter that is 128 ahead. The second in a row is valid.',
      (share, text, data) =>
        onEvery(`a wrong counter in ${text}`, ({ random, forger }) => (frame, pass) => {
          if (random() >= share) return false;
          pass(forger.forge('out-of-turn', { [data]: Math.floor(random() * 2 ** 32) }, frame) ?? frame);
          return true;
        }),
    ],
  ];

for (const [flaw, about, faultOf] of FLAWS)
  When(
    `{int} % of the answers of subsystem {int} are ${flaw}`,
    about,
    (rig, percent: number, number: number) => {
      const unit = rig.use(TisSimulator);
      if (percent < 1 || percent > 100) throw new InputError('a share is from 1 % to 100 %.');
      const data = unit.pin(`${subsystemOf(unit, number)}-data`);
      rig.faults.injectOnCarriers(data, faultOf(percent / 100, `${percent} % of the answers`, data));
    },
  );

When(
  'only one in {int} of the answers of subsystem {int} arrives',
  'Its counter is then so far ahead each time.',
  (rig, count: number, number: number) => {
    const unit = rig.use(TisSimulator);
    if (count < 2) throw new InputError('that would lose no answer.');
    const fault = onEvery(`the loss of all but one answer in ${count}`, () => {
      let seen = 0;
      return () => seen++ % count !== 0;
    });
    rig.faults.injectOnCarriers(unit.pin(`${subsystemOf(unit, number)}-code`), fault);
  },
);

When('subsystem {int} answers soundly again', 'Every fault on its link ends.', (rig, number: number) => {
  const unit = rig.use(TisSimulator);
  const name = subsystemOf(unit, number);
  unit.spoilt.delete(name);
  return rig.faults.restore(unit.pin(name));
});

When(
  'a subsystem gives {int} new codes, {duration} apart',
  'No 0 comes between them.',
  async (rig, count: number, apart: string) => {
    const unit = rig.use(TisSimulator);
    const [name] = unit.subsystems;
    if (!name || count < 1) throw new InputError('this step needs a subsystem, and at least one code.');
    for (let given = 0; given < count; given++) {
      const endMs = rig.now() + rig.milliseconds(apart);
      await unit.set({ [`${name}-code`]: 1 + (Number(rig.driven(unit.pin(`${name}-code`))) % 255) });
      await rig.wait(Math.max(0, endMs - rig.now() - TASK_MS / 2));
    }
  },
);

Then(
  'each new cause in the status gets its backup',
  'For the causes that the invariants have seen. Up to 16 may wait, and each may take the backup time.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    const read = (): number => unit.monitor.card.waiting;
    const signal = unit.derive('backups-owed', { type: 'number', label: 'the backups still owed', read });
    await rig.wait(unit.reportMs + 1000);
    await rig.within((BACKUPS_KEPT + 2) * unit.ms('backup-time'), [signal, 0]);
  },
);

Then(
  'the service port reads all of each board and of the card, and nothing around them',
  'From 1 to 255 bytes. An address that is wrong in one high bit must give a bus error too.',
  async (rig) => {
    const { outline } = rig.use(TisSimulator);
    const parts = [
      ...boardsOf(outline).map((board): Window => ['memory', BASES[board]!, BOARD_BYTES]),
      ['card', 0, CARD_BYTES] satisfies Window,
    ];
    const gives = (window: Window, wanted: string): Promise<void> => rig.use(Service).gives(window, wanted);
    for (const [space, base, size] of parts) {
      for (const length of [1, 128, 255])
        for (const address of [base, base + size - length]) await gives([space, address, length], 'bytes');
      const aliases = [0x8000, 0x2_0000, 0x80_0000, 0x100_0000, 0x8000_0000].map((bit) => base + bit);
      for (const address of [(base - 1) >>> 0, base + size - 1, base + size, ...aliases])
        await gives([space, address, 2], 'a bus error');
      await gives([space, base + size - 254, 255], 'a bus error');
    }
    const absent = Object.entries(BASES).filter(([board]) => !boardsOf(outline).includes(board));
    for (const address of [0, 0x50_0000, 0xffff_ffff, ...absent.map(([, base]) => base)])
      await gives(['memory', address, 2], 'a bus error');
  },
);

Then(
  'the service port ignores a read that is corrupted, or too long or short',
  'It must answer the next sound one.',
  async (rig) => {
    const spoilers = [
      ...[1, 6, 8, 11].map(
        (index) => (frame: Buffer) => Buffer.from(frame.map((byte, at) => byte ^ Number(at === index))),
      ),
      (frame: Buffer) => frame.subarray(0, -1),
      (frame: Buffer) => Buffer.concat([frame], frame.length + 1),
      (frame: Buffer) => resealed(frame, frame.length + 1),
      (frame: Buffer) => resealed(Buffer.from(frame).fill(0x44, 0, 1)),
    ];
    for (const spoil of spoilers) {
      await rig.use(Service).gives(['card', 0, 2], 'no answer', spoil);
      await rig.use(Service).gives(['card', 0, 2], 'bytes');
    }
  },
);
