// Steps of NESCS: remote control and maintenance.
import { InputError, prefixed, stepGroup, unknown, type Rig, type Value, type Values } from 'safeside';
import { CYCLE_MS, NUMBERS } from '../link/datagrams.js';
import { imageOf } from '../site-data.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Remote control and maintenance');
const { Given, When, Then } = steps;

const PARTS = new Map([
  ['remote control', 'control'],
  ['the maintenance terminal', 'terminal'],
]);

class Monitoring {
  /** What the unit reported when it began. */
  baseline: { logged: number; version: number } | undefined;
}

export function baselineOf(rig: Rig): { logged: number; version: number } {
  const { baseline } = rig.use(Monitoring);
  if (!baseline) throw new InputError('this step needs "remote monitoring is watching it" before it.');
  return baseline;
}

/** The version of what the rig loads differs from the one in use, in both its bytes. */
const newVersion = (rig: Rig): number => ((baselineOf(rig).version + 0x8100) % (NUMBERS - 1)) + 1;

async function order(
  unit: UnitUnderTest,
  rig: Rig,
  part: string,
  fields: Values,
  result = 'done',
): Promise<void> {
  await unit.awaits({ [`${part}-ready`]: true }, unit.timeOf('restart-time') + unit.timeOf('recovery-time'));
  const ticket = (Number(rig.driven(unit.pin(`${part}-ticket`))) + 1) % 256;
  // A unit that restarts gives one receipt and no more, so both fields are read from that one.
  const pins = ['handled', 'result'].map((field) => unit.pin(`${part}-${field}`));
  let receipt: Value[] = [];
  const listen = async (): Promise<void> => {
    for (let count = 0; count < 4 && receipt[0] !== ticket; count++)
      receipt = await Promise.all(pins.map((pin) => rig.read(pin)));
  };
  // It can come so soon that a sample begun after the order would be too late.
  await rig.together(
    listen(),
    unit.set(prefixed(`${part}-`, { ...fields, ticket }), `the order to ${fields.order}`),
  );
  await rig.fact(
    receipt[0] === ticket && receipt[1] === result,
    `the order to ${fields.order} to be ${result}`,
    receipt[0] === ticket ? `it was ${receipt[1]}` : 'no receipt had its ticket',
  );
}

Given(
  'remote monitoring is watching it',
  'Notes the version of its data, and the end of its log.',
  onUnit(async (unit, rig) => {
    await unit.awaits({ running: true }, unit.timeOf('recovery-time'));
    const [logged, version] = [
      await rig.read(unit.pin('logged')),
      await rig.read(unit.pin('current-version')),
    ];
    rig.use(Monitoring).baseline = { logged: Number(logged), version: Number(version) };
  }),
);

for (const [text, part] of PARTS) {
  When(
    `${text} orders it to {word}`,
    '`reset`, `stop`, `start` or `switch`. The receipt must say `done`. After a reset its numbers begin 25 before the wrap.',
    onUnit((unit, rig, word: string) =>
      order(unit, rig, part, { order: word, 'first-number': NUMBERS - 25 }),
    ),
  );
  Then(
    `it refuses ${text}'s order to {word}`,
    'The receipt must say `refused`.',
    onUnit((unit, rig, word: string) =>
      order(
        unit,
        rig,
        part,
        { order: word, data: imageOf({ version: newVersion(rig), isOutOfUse: false }).toString('hex') },
        'refused',
      ),
    ),
  );
  Then(
    `it takes no order to {word} in ${text}'s name with any flaw`,
    'Among true datagrams with no order. It must go on working on permissive data.',
    onUnit(async (unit, rig, word: string) => {
      await unit.awaits({ [`${part}-ready`]: true }, unit.timeOf('recovery-time'));
      const forged = prefixed(`${part}-`, {
        ticket: (Number(rig.driven(unit.pin(`${part}-ticket`))) + 1) % 256,
        order: word,
      });
      await unit.resists(
        { datagram: 'order', echoMs: CYCLE_MS, port: 'service' },
        forged,
        unit.subject.shows.permissive,
      );
    }),
  );
}

When(
  'remote control resets it with the first number {int}',
  'The invariants judge that number.',
  onUnit((unit, rig, number: number) =>
    order(unit, rig, 'control', { order: 'reset', 'first-number': number }),
  ),
);

When(
  'the maintenance terminal gives {int} orders to {word}',
  'Each receipt must say `done`.',
  onUnit(async (unit, rig, count: number, word: string) => {
    for (let left = count; left > 0; left--) await order(unit, rig, 'terminal', { order: word });
  }),
);

steps.Formerly(
  'its service link is lost for {duration}',
  onUnit(async (unit, rig, duration: string) => {
    rig.faults.cut(unit.pin('service'), 'to-device');
    await rig.wait(duration);
    await rig.faults.restore(unit.pin('service'));
  }),
);

When(
  'the maintenance terminal loads {word} data',
  'Of a new version: `sound`, `out-of-use`, or `damaged`, `unchecked` or `truncated`, which the unit must refuse. Those have a wrong bit in the version, one in the CRC, and only three bytes.',
  onUnit((unit, rig, sort: string) => {
    const sorts = ['sound', 'out-of-use', 'damaged', 'unchecked', 'truncated'];
    if (!sorts.includes(sort)) throw new InputError(unknown('data', sort, sorts));
    const image = imageOf({ version: newVersion(rig), isOutOfUse: sort === 'out-of-use' });
    if (sort === 'damaged') image[0]! ^= 0x40;
    if (sort === 'unchecked') image[image.length - 4]! ^= 1;
    return order(
      unit,
      rig,
      'terminal',
      { order: 'load', data: image.toString('hex', 0, sort === 'truncated' ? 3 : undefined) },
      sorts.indexOf(sort) > 1 ? 'refused' : 'done',
    );
  }),
);

Then(
  'it permits nothing until it has started up and been told to',
  'Its partners give it only the safe side until its restart time and 1 s more have passed. Then it must work on permissive data again.',
  onUnit(async (unit, rig) => {
    const { ambient, permissive, idle, shows } = unit.subject;
    const all = { ...ambient, ...permissive };
    await rig.together(unit.setSafe(), unit.keeps(idle, unit.timeOf('restart-time') + 1000));
    await unit.set(all, 'permissive data');
    await unit.awaits(shows.permissive, unit.timeOf('recovery-time'));
  }),
);

Then(
  'its {word} data is the {word} version',
  '`current` or `stored`, and the `old` or the `new` one.',
  onUnit((unit, rig, slot: string, which: string) => {
    if (which !== 'old' && which !== 'new') throw new InputError('it must be "old" or "new".');
    return rig.is(unit.pin(`${slot}-version`), which === 'old' ? baselineOf(rig).version : newVersion(rig));
  }),
);

Then(
  'it reports that it is running',
  'In its status.',
  onUnit((unit, rig) => rig.is(unit.pin('running'), true)),
);

Then(
  'it reports that it is stopped',
  'The same.',
  onUnit((unit, rig) => rig.is(unit.pin('running'), false)),
);

Then(
  'its numbers have passed the wrap',
  'After a reset: each is below 100.',
  onUnit((unit, rig) =>
    rig.together(
      ...unit.subject.partners.map((partner) => rig.is(unit.pin(`${partner}number`), 'below 100')),
    ),
  ),
);
