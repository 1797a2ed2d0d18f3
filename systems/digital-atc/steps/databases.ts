// Steps of Digital ATC: pattern databases.
import { InputError, stepGroup, unknown, type Rig } from 'safeside';
import { databasesFor } from '../fleet.js';
import { SLOTS } from '../on-board-unit/pins.js';
import { readDatabase } from '../patterns/database.js';
import { AtcSimulator } from './simulator.js';

export const steps = stepGroup('Pattern databases');
const { Given, When, Then } = steps;

function slotOf(board: number, side: string): number {
  if (!SLOTS.includes(`${board}-${side}`))
    throw new InputError('the boards are 1 and 2, and their sides are old and new.');
  return SLOTS.indexOf(`${board}-${side}`);
}

const pin = (rig: Rig, name: string): string => rig.use(AtcSimulator).pin(name);
const switchTime = (rig: Rig): string => `"${pin(rig, 'reaction-time')}"`;
/** Small enough that any image has three parts. */
const SMALL_PART_BYTES = 64;

async function reload(rig: Rig, board: number, side: string, how: string): Promise<void> {
  const { unit, boards } = rig.use(AtcSimulator).subject;
  const slot = slotOf(board, side);
  const own = boards.texts()[slot];
  const texts: Record<string, string | undefined> = {
    whole: own,
    empty: undefined,
    'with a part lost': own,
    'cut short': own?.slice(0, own.length / 2),
    'with other line ends': own?.replaceAll('\n', '\r\n\t '),
  };
  if (!Object.hasOwn(texts, how)) throw new InputError(unknown('image', how, Object.keys(texts)));
  const loads = Number(await rig.read(pin(rig, 'loads')));
  rig.mark('the load');
  const lost = how === 'with a part lost' ? 1 : undefined;
  rig.line.act(() => unit.loadSide(SLOTS[slot]!, texts[how], lost, lost && SMALL_PART_BYTES));
  await rig.waitUntil(pin(rig, 'loads'), (loads + 1) % 16, `"${pin(rig, 'load-time')}"`);
}

Given(
  'board {int} of the train {string} holds the database of {string}',
  'On its old side, as built from the line for that company.',
  (rig, board: number, name: string, owner: string) => {
    const all = databasesFor(rig.line.railway.line, rig.line.train(name).stock);
    const database = all.find((one) => one.owner === owner);
    if (!database)
      throw new InputError(
        unknown(
          'company',
          owner,
          all.map((one) => one.owner),
        ),
      );
    rig.use(AtcSimulator).boardsOf(name).put(slotOf(board, 'old'), database);
  },
);

Given(
  'board {int} of the train {string} holds the file {string} on its {word} side',
  'One that `safeside patterns` wrote. It is checked against the other board before the run.',
  (rig, board: number, name: string, file: string, side: string) =>
    rig.use(AtcSimulator).boardsOf(name).put(slotOf(board, side), readDatabase(file)),
);

Given(
  'the train {string} has version {int} of the zone {string} on a new side, with a limit of {value}',
  'The limit shows whether it is in use.',
  (rig, name: string, version: number, zone: string, limit: string) => {
    const kmh = rig.amount(limit, 'km/h');
    if (version < 1 || version > 255 || !(kmh > 0))
      throw new InputError('a version is from 1 to 255, and a limit is above 0.');
    rig.use(AtcSimulator).boardsOf(name).update(zone, version, kmh);
  },
);

Given(
  'the stopping patterns of the train {string} are moved back by {value}',
  'No unit could work them out from the line.',
  (rig, name: string, distance: string) => {
    const distanceM = rig.amount(distance, 'm');
    if (!(distanceM > 0)) throw new InputError('the distance must be above 0.');
    rig.use(AtcSimulator).boardsOf(name).moveStopsBack(distanceM);
  },
);

Given(
  'the databases of the train {string} permit no switch',
  'No circuit has `switches`.',
  (rig, name: string) => rig.use(AtcSimulator).boardsOf(name).forbidSwitches(),
);

Given(
  'board {int} of the train {string} is damaged on its {word} side',
  'One digit is changed, and the checksum is not.',
  (rig, board: number, name: string, side: string) =>
    rig.use(AtcSimulator).boardsOf(name).damage(slotOf(board, side)),
);

When(
  'the {word} side of board {int} is loaded again, {string}',
  'With what it held: `whole`, `empty`, `with a part lost`, `cut short` or `with other line ends`.',
  (rig, side: string, board: number, how: string) => reload(rig, board, side, how),
);

When(
  'the {word} side of board {int} is loaded {int} more times',
  'Whole.',
  async (rig, side: string, board: number, times: number) => {
    for (let done = 0; done < times; done++) await reload(rig, board, side, 'whole');
  },
);

Then(
  'the unit works from version {int} on the {word} side of board {int}',
  'Now, or within its reaction time.',
  async (rig, version: number, side: string, board: number) => {
    slotOf(board, side);
    await rig.waitUntil(pin(rig, 'version'), version, switchTime(rig));
    await rig.together(
      rig.is(pin(rig, 'board'), board),
      rig.is(pin(rig, 'side'), side),
      rig.is(pin(rig, 'version'), version),
    );
  },
);

Then(
  'the unit switches to version {int} on board {int}',
  'Within its reaction time of the latest stimulus.',
  async (rig, version: number, board: number) => {
    await rig.becomes(pin(rig, 'version'), version, switchTime(rig));
    await rig.is(pin(rig, 'board'), board);
  },
);

Then(
  'the unit switches to the version of each of the next {int} zone(s)',
  'Each within its reaction time of the boundary.',
  async (rig, count: number) => {
    const { atc, subject } = rig.use(AtcSimulator);
    if (count < 1) throw new InputError('there must be at least one.');
    const zoneOf = (): { name: string; version: number } | undefined =>
      atc.ground.circuitOf(subject.train)?.zone;
    for (let done = 0; done < count; done++) {
      const left = zoneOf();
      await rig.line.until(() => zoneOf() !== left || subject.train.enforced !== 0, '1 h');
      await rig.require(
        zoneOf() !== left,
        'the train to run on into the next zone',
        `it was braked, or stood, after ${done} switches`,
      );
      rig.mark(`entering ${zoneOf()?.name}`);
      await rig.becomes(pin(rig, 'version'), zoneOf()?.version ?? 0, switchTime(rig));
    }
  },
);
