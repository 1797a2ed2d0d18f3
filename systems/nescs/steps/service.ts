// Steps of NESCS: monitoring, control and maintenance.
import { InputError, prefixed, stepGroup, unknown, type Rig, type Value, type Values } from 'safeside';
import { contentOf, CYCLE_MS, NUMBERS } from '../link/datagrams.js';
import { imageOf } from '../site-data.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Monitoring, control and maintenance');
const { Given, When, Then } = steps;

const WARNING_MS = 2000;
const MOST_ENTRIES = 16;
const PARTS = new Map([
  ['remote control', 'control'],
  ['the maintenance terminal', 'terminal'],
]);
const WARNINGS = [...contentOf('status').keys()].filter((field) => /-(failed|lost)$/.test(field));

class Monitoring {
  /** What the unit reported when it began. */
  baseline: { logged: number; version: number } | undefined;
}

function baselineOf(rig: Rig): { logged: number; version: number } {
  const { baseline } = rig.use(Monitoring);
  if (!baseline) throw new InputError('this step needs "remote monitoring is watching it" before it.');
  return baseline;
}

/** The version of what the rig loads differs from the one in use. */
const newVersion = (rig: Rig): number => (baselineOf(rig).version % (NUMBERS - 1)) + 1;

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
  'Of a new version: `sound`, `out-of-use`, or `damaged`, which the unit must refuse.',
  onUnit((unit, rig, sort: string) => {
    const sorts = ['sound', 'out-of-use', 'damaged'];
    if (!sorts.includes(sort)) throw new InputError(unknown('data', sort, sorts));
    const image = imageOf({ version: newVersion(rig), isOutOfUse: sort === 'out-of-use' });
    if (sort === 'damaged') image[0]! ^= 0x40;
    return order(
      unit,
      rig,
      'terminal',
      { order: 'load', data: image.toString('hex') },
      sort === 'damaged' ? 'refused' : 'done',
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

Then(
  'it raises no warning',
  'Within 2 s all have ended, and none comes for 1 s.',
  onUnit(async (unit) => {
    const none = Object.fromEntries(WARNINGS.map((warning) => [warning, false]));
    await unit.awaits(none, WARNING_MS);
    await unit.keeps(none, '1 s');
  }),
);

Then(
  'it raises the warning {word}',
  'Within 2 s of the latest stimulus.',
  onUnit((unit, rig, warning: string) => rig.becomes(unit.pin(warning), true, WARNING_MS)),
);

Then(
  'its log has gained {string}',
  'Events in this order, such as `reset, booted`, since monitoring began. Others may lie between them.',
  onUnit(async (unit, rig, list: string) => {
    await rig.wait('500 ms');
    const latest = Number(await rig.read(unit.pin('logged')));
    const events: string[] = [];
    let number = baselineOf(rig).logged;
    while (events.length < MOST_ENTRIES && (number !== latest || (rig.isDryRun && events.length === 0))) {
      number = (number % (NUMBERS - 1)) + 1;
      await unit.set({ wanted: number }, `the request for entry ${number}`);
      await unit.awaits({ entry: number }, WARNING_MS);
      events.push(String(await rig.read(unit.pin('event'))));
    }
    const missing = list.split(',').map((event) => event.trim());
    for (const event of events) if (event === missing[0]) missing.shift();
    await rig.fact(
      missing.length === 0,
      `the log to have gained ${list}`,
      `it had gained ${events.join(', ') || 'nothing'}`,
    );
  }),
);

Then(
  'its latest log entry is {word}, and its age is {limits}',
  'Asks for that entry.',
  onUnit(async (unit, rig, event: string, limits: string) => {
    const latest = await rig.read(unit.pin('logged'));
    await unit.set({ wanted: latest }, 'the request for the latest entry');
    await unit.awaits({ entry: latest }, WARNING_MS);
    await rig.together(rig.is(unit.pin('event'), event), rig.is(unit.pin('age'), limits));
  }),
);

Then(
  'its log lacks the entry after its latest',
  'Asked for that one, it must name none.',
  onUnit(async (unit, rig) => {
    const next = (Number(await rig.read(unit.pin('logged'))) % (NUMBERS - 1)) + 1;
    await unit.set({ wanted: next }, `the request for entry ${next}`);
    await unit.settles({ entry: 0 }, WARNING_MS);
  }),
);
