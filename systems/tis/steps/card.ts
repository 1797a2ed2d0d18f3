// Steps of the train information system: the memory card.
import { InputError, stepGroup, type Limits, type Rig, type Values } from 'safeside';
import { digestOf } from 'safeside/protocols';
import {
  backupAt,
  BACKUP_BYTES,
  boardsOf,
  CARD_BYTES,
  RECORDS_PER_BACKUP,
  TASK_MS,
} from '../unit/outline.js';
import { recordsIn, rulesOfBackup } from '../bench/backups.js';
import { TisSimulator } from './simulator.js';
import { setInputs } from './tasks.js';
import { Service, type View } from './service.js';

export const steps = stepGroup('The memory card');
const { Given, Then } = steps;

const COUNT: View = { window: ['card', 0, 4], decode: (bytes) => ({ backups: bytes.readUInt32BE() }) };

class Card {
  /** Unknown until the unit has recorded. */
  count: number | undefined;
  /** Those that this scenario has read, by their number. */
  readonly backups = new Map<number, Buffer>();
  /** What the status was before the latest change of the inputs, and after it. */
  earlier: Values = {};
  later: Values = {};
  changedMs = 0;
  /** The last record of the latest backup, and when its fault began. */
  latest: { number: number; atMs: number; session: unknown } | undefined;
}

function cardOf(rig: Rig): Card & { count: number } {
  if (rig.use(Card).count === undefined)
    throw new InputError('the unit must first have recorded for a while.');
  return rig.use(Card) as Card & { count: number };
}

const countComes = (rig: Rig, count: number, gain: string, limitMs: number): Promise<void> =>
  rig.use(Service).comes(`the card has ${gain}`, COUNT, { backups: count }, limitMs);

Given(
  'the unit has recorded two patterns of its inputs',
  'The first stands for 2 s and the second for 0.6 s. The rig notes how many backups the card has.',
  async (rig) => {
    const unit = rig.use(TisSimulator);
    await setInputs(unit, (input) => input > 1 && input % 2 === 0);
    const card = rig.use(Card);
    card.earlier = unit.rightStatus;
    await rig.wait(RECORDS_PER_BACKUP * TASK_MS);
    card.count ??= (await rig.use(Service).read(...COUNT.window)).bytes.readUInt32BE();
    await setInputs(unit, (input) => input > 1 && input % 3 === 0);
    [card.later, card.changedMs] = [unit.rightStatus, rig.now()];
    await rig.wait(6 * TASK_MS);
  },
);

Then(
  'the card gets a backup of the 20 records up to the fault',
  'Within the backup time of the unit noticing it. They must show both patterns, for as long as each stood, and then the fault. Their numbers must have kept time since the backup before.',
  async (rig) => {
    const [unit, card] = [rig.use(TisSimulator), cardOf(rig)];
    const stood = (rig.origin.fromMs - card.changedMs) / TASK_MS;
    const isOfBoard = boardsOf(unit.outline).some((board) => rig.driven(unit.pin(board)) !== 'working');
    const noticeMs = isOfBoard ? unit.ms('invalid-time') : unit.reportMs;
    await countComes(rig, card.count + 1, 'one more backup', noticeMs + unit.ms('backup-time'));
    const { bytes } = await rig.use(Service).read('card', backupAt(card.count), BACKUP_BYTES);
    card.backups.set(card.count++, bytes);
    const records = unit.messages('records');
    const since = records.mark();
    for (const record of recordsIn(bytes, unit.subsystems)) records.publish(record);
    const limits: Limits = [
      Math.floor(stood - unit.reportMs / TASK_MS),
      Math.ceil(stood) + Math.ceil(noticeMs / TASK_MS),
    ];
    await rig.sequence(
      since,
      'sound records in a row, of the first pattern, the second and the fault',
      rulesOfBackup(bytes, unit.subsystems, [card.earlier, card.later, unit.rightStatus], limits),
    );
    const [before, atMs] = [card.latest, rig.origin.fromMs];
    const [number, session] = [
      bytes.readUInt32BE(BACKUP_BYTES - 8),
      unit.monitor.fixture.sessionOf(rig.origin),
    ];
    card.latest = { number, atMs, session };
    if (!before || before.session !== session || rig.isDryRun) return;
    const [count, lengthMs, { invalidMs }] = [
      number - before.number,
      atMs - before.atMs,
      unit.monitor.allowed,
    ];
    const [leastMs, mostMs] = unit.monitor.allowed.meanPeriodMs;
    await rig.measured(
      'records since the backup before',
      count,
      '',
      `between ${Math.floor((lengthMs - invalidMs) / mostMs)} and ${Math.ceil((lengthMs + invalidMs) / leastMs)}`,
    );
  },
);

Then(
  'the card gets no further backup for {duration}',
  'Its count must not change.',
  (rig, duration: string) =>
    rig.use(Service).stays(COUNT, { backups: cardOf(rig).count }, rig.milliseconds(duration)),
);

Then(
  "this scenario's backups are still on the card",
  'They are read again, and so is the count.',
  async (rig) => {
    const [service, { count, backups }] = [rig.use(Service), cardOf(rig)];
    await service.is(COUNT, { backups: `at least ${count}` });
    for (const [number, bytes] of backups) {
      const decode = (read: Buffer): Values => ({ [`backup-${number}-digest`]: digestOf(read) });
      await service.is({ window: ['card', backupAt(number), BACKUP_BYTES], decode }, decode(bytes));
    }
  },
);

Then(
  'when the fault line goes on {int} times, {duration} apart, the card gets as many backups',
  'It goes off again after each.',
  async (rig, count: number, apart: string) => {
    const [unit, card] = [rig.use(TisSimulator), cardOf(rig)];
    const halfMs = rig.milliseconds(apart) / 2;
    for (let time = 0; time < 2 * count; time++) {
      await unit.set({ 'input-1': time % 2 === 0 });
      await rig.wait(halfMs);
    }
    card.count += count;
    await countComes(rig, card.count, `${count} more backups`, halfMs + count * unit.ms('backup-time'));
  },
);

Then(
  'the card can be read to its last byte, and no further',
  'A read that lies beyond it, even in part, must give a bus error.',
  async (rig) => {
    for (const beyond of [0, 1, 2])
      await rig
        .use(Service)
        .gives(['card', CARD_BYTES - 2 + beyond, 2], beyond > 0 ? 'a bus error' : 'bytes');
  },
);

Then(
  'each of {int} codes in a row from one subsystem makes a backup',
  'No 0 comes between them.',
  async (rig, count: number) => {
    const [unit, card] = [rig.use(TisSimulator), cardOf(rig)];
    const [name] = unit.subsystems;
    if (!name || count < 1) throw new InputError('this step needs a subsystem, and at least one code.');
    for (let code = 1; code <= count; code++) {
      await unit.set({ [`${name}-code`]: code });
      await countComes(rig, ++card.count, 'one more backup', unit.reportMs + unit.ms('backup-time'));
    }
  },
);

Then(
  'the card gets a backup of the first record since power-up, and of nothing before it',
  'For a unit that has woken with a fault. The other 19 records must be 0.',
  async (rig) => {
    const [unit, service, card] = [rig.use(TisSimulator), rig.use(Service), cardOf(rig)];
    await rig.wait(unit.ms('backup-time') + unit.ms('jitter'));
    await service.is(COUNT, { backups: card.count + 1 });
    const { bytes } = await service.read('card', backupAt(card.count), BACKUP_BYTES);
    card.backups.set(card.count++, bytes);
    const records = unit.messages('records');
    const since = records.mark();
    for (const record of recordsIn(bytes, unit.subsystems)) records.publish(record);
    const blanks = Array<Values>(RECORDS_PER_BACKUP - 1).fill({ isBlank: true });
    await rig.sequence(since, '19 records of 0, and then the fault', [
      { order: [...blanks, { isSound: true, ...unit.rightStatus }] },
    ]);
  },
);
