// Steps of NESCS: the warnings and the log that remote monitoring reads.
import { stepGroup, type Rig } from 'safeside';
import { PATH_SILENCE_MS } from '../invariants/link-watch.js';
import { ENTRIES_KEPT } from '../invariants/service-watch.js';
import { contentOf, CYCLE_MS, NUMBERS } from '../link/datagrams.js';
import { baselineOf } from './service.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Warnings and the log');
const { Then } = steps;

const WARNINGS = [...contentOf('status').keys()].filter((field) => /-(failed|lost)$/.test(field));
/** A unit may raise these whenever it starts, or its partners do. */
const OF_LINKS = ['partner-lost', 'path-failed'];

const eventsIn = (list: string): string[] => list.split(',').map((event) => event.trim());

/** Entries are numbered from 1 to 65535, and round again. */
const entryAfter = (number: number, step: number): number =>
  ((number + step + NUMBERS - 2) % (NUMBERS - 1)) + 1;

Then(
  'it raises no warning',
  'Once its warning time has passed, for 400 ms.',
  onUnit(async (unit, rig) => {
    const none = Object.fromEntries(WARNINGS.map((warning) => [warning, false]));
    await rig.wait(unit.timeOf('warning-time'));
    await unit.keeps(none, 2 * CYCLE_MS);
  }),
);

Then(
  'it raises the warning {word}',
  'Within its warning time and a poll of its cause. A failed path or a lost partner is that only some time after the latest stimulus.',
  onUnit((unit, rig, warning: string) => {
    const causeMs = { 'path-failed': PATH_SILENCE_MS, 'partner-lost': unit.subject.losesMs }[warning] ?? 0;
    const pollMs = CYCLE_MS + unit.timeOf('answer-time');
    return rig.becomes(unit.pin(warning), true, causeMs + unit.timeOf('warning-time') + pollMs);
  }),
);

async function askFor(unit: UnitUnderTest, number: number): Promise<void> {
  await unit.set({ wanted: number }, `the request for entry ${number}`);
  await unit.awaits({ entry: number }, unit.timeOf('warning-time'));
}

/** The events since monitoring began. */
async function gainedBy(unit: UnitUnderTest, rig: Rig): Promise<string[]> {
  await rig.wait('500 ms');
  const latest = Number(await rig.read(unit.pin('logged')));
  const events: string[] = [];
  let number = baselineOf(rig).logged;
  while (events.length < ENTRIES_KEPT && (number !== latest || (rig.isDryRun && events.length === 0))) {
    await askFor(unit, (number = entryAfter(number, 1)));
    events.push(String(await rig.read(unit.pin('event'))));
  }
  return events;
}

Then(
  'its log has gained {string}',
  'Events in this order, such as `reset, booted`, since monitoring began. Others may lie between them.',
  onUnit(async (unit, rig, list: string) => {
    const [events, missing] = [await gainedBy(unit, rig), eventsIn(list)];
    for (const event of events) if (event === missing[0]) missing.shift();
    await rig.fact(
      missing.length === 0,
      `the log to have gained ${list}`,
      `it had gained ${events.join(', ') || 'nothing'}`,
    );
  }),
);

Then(
  'its log has gained only {string}',
  'The same, with no other event but `partner-lost` or `path-failed` where the list has neither.',
  onUnit(async (unit, rig, list: string) => {
    const isOfLinks = eventsIn(list).some((event) => OF_LINKS.includes(event));
    const events = (await gainedBy(unit, rig)).filter((event) => isOfLinks || !OF_LINKS.includes(event));
    await rig.fact(
      events.join() === eventsIn(list).join(),
      `the log to have gained only ${list}`,
      `it had gained ${events.join(', ') || 'nothing'}`,
    );
  }),
);

Then(
  'its log has an entry {word} among its last three',
  'A loss of power may have emptied it, and a unit that starts may log two warnings.',
  onUnit(async (unit, rig, event: string) => {
    const latest = Number(await rig.read(unit.pin('logged')));
    const events: string[] = [];
    while (events.length < 3 && !events.includes(event)) {
      await askFor(unit, entryAfter(latest, -events.length));
      events.push(String(await rig.read(unit.pin('event'))));
    }
    await rig.fact(events.includes(event), `an entry ${event}`, `the last were ${events.join(', ')}`);
  }),
);

Then(
  'its log gives each of its last 16 entries',
  'Asks for each, and then for the first since monitoring began, which the invariants allow to be gone but not changed.',
  onUnit(async (unit, rig) => {
    const latest = Number(await rig.read(unit.pin('logged')));
    for (let back = 0; back < ENTRIES_KEPT; back++) {
      await askFor(unit, entryAfter(latest, -back));
      await rig.is(unit.pin('event'), 'not none');
    }
    await unit.set({ wanted: entryAfter(baselineOf(rig).logged, 1) }, 'the request for an older entry');
    await rig.wait(2 * CYCLE_MS);
  }),
);

Then(
  'the first entry that its log has gained is {word}, and its age is {limits}',
  'Since monitoring began.',
  onUnit(async (unit, rig, event: string, limits: string) => {
    await askFor(unit, entryAfter(baselineOf(rig).logged, 1));
    await rig.together(rig.is(unit.pin('event'), event), rig.is(unit.pin('age'), limits));
  }),
);

Then(
  'it answers no poll with any flaw',
  'Among true polls, which it must go on answering. The invariants judge each answer.',
  onUnit((unit) =>
    unit.resists(
      { datagram: 'poll', echoMs: CYCLE_MS, port: 'service' },
      { wanted: 1 },
      unit.subject.shows.permissive,
    ),
  ),
);

Then(
  'its latest log entry is {word}, and its age is {limits}',
  'Asks for that entry.',
  onUnit(async (unit, rig, event: string, limits: string) => {
    await askFor(unit, Number(await rig.read(unit.pin('logged'))));
    await rig.together(rig.is(unit.pin('event'), event), rig.is(unit.pin('age'), limits));
  }),
);

Then(
  'its log lacks the entry after its latest',
  'Asked for that one, or for one 16 or 256 after its latest, it must name none.',
  onUnit(async (unit, rig) => {
    const latest = Number(await rig.read(unit.pin('logged')));
    for (const next of [1, 16, 256].map((step) => entryAfter(latest, step))) {
      await unit.set({ wanted: next }, `the request for entry ${next}`);
      await unit.settles({ entry: 0 }, 2 * CYCLE_MS);
    }
  }),
);
