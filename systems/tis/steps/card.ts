import { InputError, stepGroup, type Rig } from 'safeside';
import { statusesIn } from '../bench/backups.js';
import { differenceOf } from '../bench/statuses.js';
import type { Status } from '../layouts.js';
import { backupAt, RECORD_BYTES, RECORDS_PER_BACKUP, TASK_MS } from '../unit/outline.js';
import { TisScene } from './simulator.js';
import { setInputs } from './tasks.js';

export const steps = stepGroup('The memory card');
const { Given, Then } = steps;

/** The figure of docs/interfaces/tis.md. */
const CARD_BYTES = 32_016;
const BACKUP_BYTES = RECORDS_PER_BACKUP * RECORD_BYTES;
/** A fault may take this many records to be noticed. */
const MOST_NOTICING = 4;

interface Card {
  count: number;
  /** Those that this scenario has read, by their number. */
  backups: Map<number, Buffer>;
  /** What the status was before the latest change of the inputs, and after it. */
  earlier: Status;
  later: Status;
  changedMs: number;
}

const cards = new WeakMap<Rig, Card>();

function cardOf(rig: Rig): Card {
  const card = cards.get(rig);
  if (!card) throw new InputError('the unit must first have recorded for a while.');
  return card;
}

const countOn = async (scene: TisScene): Promise<number> =>
  (await scene.read('card', 0, 4)).bytes.readUInt32BE();

function countComes(scene: TisScene, count: number, gain: string, limitMs: number): Promise<void> {
  const flawIn = (bytes: Buffer): string | undefined =>
    bytes.readUInt32BE() === count ? undefined : `the count was ${bytes.readUInt32BE()}`;
  return scene.comes(`the card has ${gain}`, ['card', 0, 4], flawIn, limitMs);
}

Given(
  'the unit has recorded two patterns of its inputs',
  'The first stands for 2 s and the second for 0.6 s. The rig notes how many backups the card has.',
  async (rig) => {
    const scene = TisScene.of(rig);
    await setInputs(scene, (input) => input > 1 && input % 2 === 0);
    const earlier = scene.rightStatus;
    await rig.wait(RECORDS_PER_BACKUP * TASK_MS);
    let count = cards.get(rig)?.count;
    await scene.live(async () => (count ??= await countOn(scene)));
    await setInputs(scene, (input) => input > 1 && input % 3 === 0);
    const backups = cards.get(rig)?.backups ?? new Map<number, Buffer>();
    cards.set(rig, { count: count ?? 0, backups, earlier, later: scene.rightStatus, changedMs: rig.now() });
    await rig.wait(6 * TASK_MS);
  },
);

Then(
  'the card gets a backup of the 20 records up to the fault',
  'Within the backup time of the unit noticing it. They must show both patterns, for as long as each stood, and then the fault.',
  (rig) => {
    const [scene, card] = [TisScene.of(rig), cardOf(rig)];
    const { backstage } = rig;
    const { origin } = backstage;
    return scene.live(async () => {
      const flawIn = (bytes: Buffer): string | undefined =>
        bytes.readUInt32BE() === card.count + 1
          ? undefined
          : `the count had gone from ${card.count} to ${bytes.readUInt32BE()}`;
      await scene.comes(
        'the card has one more backup',
        ['card', 0, 4],
        flawIn,
        scene.reportMs + scene.ms('backup-time'),
      );
      const { bytes } = await scene.read('card', backupAt(card.count), BACKUP_BYTES);
      card.backups.set(card.count++, bytes);
      const statuses = statusesIn(bytes);
      if (typeof statuses === 'string') return backstage.expectNo(statuses, 'sound records in a row');

      const unlike = (wanted: Status) => (status: Status) => differenceOf(status, wanted, scene.subsystems);
      // The boards need not sample together, so one record may have a part of each pattern.
      const firsts = statuses.findIndex(unlike(card.earlier));
      await backstage.expectNo(
        firsts > 0 ? undefined : (unlike(card.earlier)(statuses[0]!) ?? 'all did'),
        'the first records, and no others, to have the first pattern',
      );
      await backstage.expectNo(
        statuses
          .slice(firsts + 1, -1)
          .map(unlike(card.later))
          .find(Boolean),
        'the next to have the second pattern',
      );
      await backstage.expectNo(
        unlike(scene.rightStatus)(statuses.at(-1)!),
        'the last record to have the fault',
      );
      const stood = (origin.fromMs - card.changedMs) / TASK_MS;
      await rig.measured(
        'records of the second pattern',
        statuses.length - 1 - firsts,
        '',
        `between ${Math.floor(stood) - 2} and ${Math.ceil(stood) + MOST_NOTICING}`,
      );
    });
  },
);

Then(
  'the card gets no further backup for {duration}',
  'Its count must not change.',
  async (rig, duration: string) => {
    const [scene, card] = [TisScene.of(rig), cardOf(rig)];
    await rig.wait(duration);
    await scene.live(async () =>
      rig.measured('new backups', (await countOn(scene)) - card.count, '', 'between 0 and 0'),
    );
  },
);

Then("this scenario's backups are still on the card", 'They are read again, and so is the count.', (rig) => {
  const [scene, card] = [TisScene.of(rig), cardOf(rig)];
  return scene.live(async () => {
    await rig.measured('backups on the card', await countOn(scene), '', `at least ${card.count}`);
    for (const [number, bytes] of card.backups) {
      const isSame = (await scene.read('card', backupAt(number), BACKUP_BYTES)).bytes.equals(bytes);
      await rig.backstage.expectNo(isSame ? undefined : 'it had changed', `backup ${number} to be as it was`);
    }
  });
});

Then(
  'when the fault line goes on {int} times, {duration} apart, the card gets as many backups',
  'It goes off again after each.',
  async (rig, count: number, apart: string) => {
    const [scene, card] = [TisScene.of(rig), cardOf(rig)];
    const halfMs = rig.milliseconds(apart) / 2;
    for (let time = 0; time < 2 * count; time++) {
      await scene.set({ 'input-1': time % 2 === 0 });
      await rig.wait(halfMs);
    }
    card.count += count;
    await countComes(scene, card.count, `${count} more backups`, halfMs + count * scene.ms('backup-time'));
  },
);

Then(
  'the card can be read to its last byte, and no further',
  'A read that lies beyond it, even in part, must give a bus error.',
  (rig) => {
    const scene = TisScene.of(rig);
    return scene.live(async () => {
      await scene.read('card', CARD_BYTES - 2, 2);
      for (const address of [CARD_BYTES - 1, CARD_BYTES]) {
        const { bytes } = await scene.tryRead('card', address, 2);
        const seen = typeof bytes === 'string' ? bytes : 'bytes';
        await rig.backstage.expect(seen === 'a bus error', `a bus error at ${address}`, `it gave ${seen}`);
      }
    });
  },
);

Then(
  'each of {int} codes in a row from one subsystem makes a backup',
  'No 0 comes between them.',
  async (rig, count: number) => {
    const [scene, card] = [TisScene.of(rig), cardOf(rig)];
    const [name] = scene.subsystems;
    if (!name || count < 1) throw new InputError('this step needs a subsystem, and at least one code.');
    for (let code = 1; code <= count; code++) {
      await scene.set({ [`${name}-code`]: code });
      await countComes(scene, ++card.count, 'one more backup', scene.reportMs + scene.ms('backup-time'));
    }
  },
);
