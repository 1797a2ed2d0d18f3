// Steps of NESCS: any unit.
import { cut, delay, formatDuration, InputError, onPaths, stepGroup, threat } from 'safeside';
import { CYCLE_MS, NUMBERS } from '../link/datagrams.js';
import { following, renumbering, replacing, unevenly } from '../threats.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Any unit');
const { Given, When, Then } = steps;

const EVERY = { text: 'every datagram', count: Infinity, share: 1 };
const PATHS = [1, 2, 3, 4];
const JITTER_MS = 25;
/** With the controller's jitter, more would reach the watchdog. */
const RIG_JITTER_MS = 12;
/** A unit that has fallen safe stays so until the third valid datagram. */
const HELD_MS = 350;

function moodOf(word: string): 'permissive' | 'restrictive' {
  if (word !== 'permissive' && word !== 'restrictive')
    throw new InputError('it must be "permissive" or "restrictive".');
  return word;
}

function pathOf(text: string | number): number {
  if (!PATHS.includes(Number(text))) throw new InputError(`there are the paths 1 to 4, and no "${text}".`);
  return Number(text);
}

async function bringUp(unit: UnitUnderTest, word: string): Promise<void> {
  const { ambient, shows, [moodOf(word)]: values } = unit.subject;
  await unit.bringUp({ ...ambient, ...values }, shows[moodOf(word)]);
}

Given(
  'the unit works on {word} data',
  '`permissive` or `restrictive`: commands for a field end, and the feedback of one FC for a commanding end. Waits until that shows.',
  onUnit((unit, _, word: string) => bringUp(unit, word)),
);

Given(
  'it works on {word} data from {word}',
  'The same, for another partner of a commanding end, by its name. Later steps act on that conversation.',
  onUnit((unit, _, word: string, partner: string) => {
    unit.turnTo(partner);
    return bringUp(unit, word);
  }),
);

When(
  'its datagrams all have {string}',
  'From the next but one: `the same number`, `an earlier number`, `a number 9 ahead`, `a wrong source`, `a wrong destination`, `a wrong CRC`, `no echo`, `an echo from the future`, `the number 0`, `a broadcast source`, `a broadcast destination`, `another type`, `a byte too many`, `a number far ahead`, `an echo from long ago`, or such as `an echo 600 ms old`. Checks count from the last true one.',
  onUnit((unit, _, flaw: string) => unit.threaten(replacing(unit.subject, flaw))),
);

When(
  'each datagram is followed by a permissive one with {string}',
  'Half a cycle later, and valid but for that flaw.',
  onUnit((unit, _, flaw: string) =>
    unit.threaten(following(unit.subject, flaw, unit.named(unit.subject.permissive))),
  ),
);

const fallSilent = onUnit((unit) => unit.threaten(threat('deletion', EVERY)));
When('its partner falls silent', 'Checks count from the last datagram that came.', fallSilent, {
  givesWay: true,
});
steps.Formerly('its datagrams are all lost', fallSilent);

When(
  'its datagrams all have a bit flipped',
  'Any bit, drawn by the seed.',
  onUnit((unit) => unit.threaten(threat('corruption', EVERY))),
);

When(
  'its datagrams are late by {string}',
  'Such as `600 ms`. With a list, such as `0 ms, 20 ms, lost`, each takes the next in turn.',
  onUnit((unit, rig, list: string) => {
    const delaysMs = list
      .split(',')
      .map((one) => (one.trim() === 'lost' ? Infinity : rig.milliseconds(one.trim())));
    // Answers keep the unit's own cycle, whose jitter is not the rig's doing.
    const cycles = 2 + delaysMs.filter((delayMs) => delayMs === Infinity).length;
    const mostMs =
      unit.subject.datagram === 'command' ? RIG_JITTER_MS : cycles * JITTER_MS - RIG_JITTER_MS / 2;
    const onGap = (excessMs: number): void => {
      if (excessMs > mostMs)
        rig.faults.upset(
          `The rig stalled, and sent a datagram ${formatDuration(excessMs)} later than it meant to.`,
          '3 s',
        );
    };
    return unit.threaten(unevenly(`delays of ${list} to the datagrams`, delaysMs, onGap));
  }),
);

When(
  'the numbers of its datagrams jump {int} ahead',
  'Once. They run on from there.',
  onUnit((unit, _, step: number) =>
    unit.threaten(
      renumbering(unit.subject, `a jump by ${step} of the numbers`, (number) => number + step - 1),
    ),
  ),
);

When(
  'its partner restarts {int} numbers before the wrap',
  'The numbers run on from there, through 65535 to 0.',
  onUnit((unit, _, count: number) =>
    unit.threaten(renumbering(unit.subject, 'a restart of the numbers', () => NUMBERS - count)),
  ),
);

When(
  'its datagrams are sound again',
  'Ends every fault on the link.',
  onUnit((unit, rig) => rig.faults.restore(unit.link)),
);

When(
  'only the paths {string} are left',
  'Such as `1 3`. The others are cut both ways.',
  onUnit((unit, rig, list: string) => {
    const left = list
      .trim()
      .split(/[\s,]+/)
      .map(pathOf);
    const lost = PATHS.filter((path) => !left.includes(path));
    if (lost.length > 0) rig.faults.inject(unit.link, onPaths(lost, cut()));
  }),
);

When(
  'path {int} is slower than the others by {duration}',
  'Towards the unit.',
  onUnit((unit, rig, path: number, time: string) =>
    rig.faults.inject(unit.link, onPaths([pathOf(path)], delay(EVERY, rig.milliseconds(time)))),
  ),
);

When(
  'path {int} damages every datagram',
  'Its copy comes before the sound ones.',
  onUnit((unit, rig, path: number) =>
    rig.faults.inject(unit.link, onPaths([pathOf(path)], threat('corruption', EVERY))),
  ),
);

steps.Formerly(
  'its power is cut',
  onUnit((unit, rig) => rig.faults.switchPower(unit.name, false)),
);

When(
  'its power returns while it is given only the safe side',
  'Checks count from the return.',
  onUnit(async (unit, rig) => {
    const isSaid = unit.setSafe();
    if (unit.subject.datagram === 'command') await isSaid;
    const fromMs = rig.now();
    await rig.together(isSaid, unit.set({ 'power-cut': false }, 'the return of power'));
    rig.mark('the return of power', { fromMs, toMs: fromMs });
  }),
);

When(
  'side {word} of the unit fails',
  '`a` or `b`.',
  onUnit((unit, _, side: string) => unit.set({ [`fail-side-${side}`]: true }, `the failure of side ${side}`)),
);

When(
  'side {word} of the unit is repaired',
  'The same.',
  onUnit((unit, _, side: string) => unit.set({ [`fail-side-${side}`]: false }, `the repair of side ${side}`)),
);

Then(
  'it goes on working on {word} data for {duration}',
  'With no break in any output.',
  onUnit((unit, _, word: string, duration: string) => unit.keeps(unit.subject.shows[moodOf(word)], duration)),
);

Then(
  'it uses no permissive datagram with any flaw',
  'Among true restrictive ones, with each of the flaws above in turn, three times.',
  onUnit((unit) => unit.resists(unit.subject, unit.subject.permissive, unit.subject.shows.restrictive)),
);

Then(
  'it follows a change to {word} data',
  'Within the time that its specification allows.',
  onUnit(async (unit, _, word: string) => {
    const { shows, followsMs, [moodOf(word)]: values } = unit.subject;
    await unit.set(values, `${word} data`);
    await unit.settles(shows[moodOf(word)], followsMs);
  }),
);

Then(
  'it falls safe in time, and stays so for {duration}',
  'Every output, counted from the latest stimulus.',
  onUnit(async (unit, rig, duration: string) => {
    const { shows, losesMs, datagram } = unit.subject;
    // Commands show a change only once a cycle, so the time of one is no measurement.
    const changing = Object.entries(shows.lost).filter(
      ([pin, value]) => datagram === 'command' && shows.permissive[pin] !== value,
    );
    await rig.together(
      unit.each(Object.fromEntries(changing), (signal, value) => rig.becomes(signal, value, losesMs)),
      unit.settles(shows.lost, losesMs, rig.milliseconds(duration)),
    );
  }),
);

Then(
  'it falls safe in time, and stays so until {duration} after that',
  'The end too is counted from the latest stimulus.',
  onUnit((unit, rig, end: string) => {
    const { shows, losesMs } = unit.subject;
    return unit.settles(shows.lost, losesMs, rig.milliseconds(end) - losesMs);
  }),
);

Then(
  'it stays on the safe side for {duration}',
  'As without a partner.',
  onUnit((unit, _, duration: string) => unit.keeps(unit.subject.shows.lost, duration)),
);

Then(
  'it permits nothing from {duration} on, for {duration}',
  'Counted from the latest stimulus. A commanding end may be silent.',
  onUnit((unit, rig, from: string, duration: string) =>
    unit.settles(unit.subject.idle, rig.milliseconds(from), rig.milliseconds(duration)),
  ),
);

Then(
  'it recovers by itself',
  'It works on permissive data again within the recovery time, and goes on.',
  onUnit(async (unit) => {
    await unit.awaits(unit.subject.shows.permissive, unit.timeOf('recovery-time'));
    await unit.keeps(unit.subject.shows.permissive, 2 * CYCLE_MS);
  }),
);

Then(
  'it sends every 200 ms on every path, in sequence and with a fresh echo',
  'To each partner, for 3 s. A field end must answer within its answer time.',
  onUnit(async (unit, rig) => {
    const isAnswer = unit.subject.datagram === 'command';
    const answerMs = unit.timeOf('answer-time');
    const jitterMs = JITTER_MS + (isAnswer ? answerMs : 0);
    const checks = unit.subject.partners.map(async (partner) => {
      await rig.waitUntil(unit.pin(`${partner}count`), 'at least 3');
      await rig.together(
        rig.recurs(unit.pin(`${partner}count`), undefined, `${CYCLE_MS} ms ± ${jitterMs} ms`, '3 s'),
        unit.keeps(
          {
            [`${partner}step`]: 1,
            [`${partner}copies`]: unit.subject.neighbours?.includes(partner) ? 2 : 4,
            [`${partner}echo-age`]: `at most ${isAnswer ? answerMs : CYCLE_MS + JITTER_MS + answerMs} ms`,
          },
          '3 s',
        ),
      );
    });
    await rig.together(...checks);
  }),
);

When(
  'its watchdog is bisected from {duration} to {duration}, down to {duration}',
  'For a field end, by its first output relay. `Then the time-out is …` judges it.',
  onUnit((unit, rig, from: string, to: string, resolution: string) => {
    const relay = Object.keys(unit.subject.shows.lost).find((pin) => pin.endsWith('output-1'));
    if (!relay) throw new InputError('only a field end has such a watchdog.');
    return rig.measuring.bisect(unit.link, { from, to, resolution, held: HELD_MS }, [unit.pin(relay), false]);
  }),
);
