// Steps of NESCS: field controllers.
import { InputError, prefixed, stepGroup, unknown, type Values } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { MEDIA } from '../field/boundary-fc.js';
import { INPUTS } from '../field/field-unit.js';
import { LAMPS } from '../field/signal-fc.js';
import { onUnit, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Field controllers');
const { When, Then } = steps;

/** Feedback goes with the first answer after this. */
export const reportMs = (unit: UnitUnderTest): number => CYCLE_MS + unit.timeOf('input-time');

const words = (list: string): string[] =>
  list.split(/[\s,]+/).filter((word) => word !== '' && word !== 'none');

/** True for those of `all` that the list names. */
function flagsOf(what: string, all: readonly string[], list: string): Values {
  const stray = words(list).find((word) => !all.includes(word));
  if (stray !== undefined) throw new InputError(unknown(what, stray, all));
  return Object.fromEntries(all.map((one) => [one, words(list).includes(one)]));
}

export const sidesOf = ({ kind }: UnitUnderTest): string[] =>
  kind === 'nescs-boundary-fc' ? MEDIA.map((medium) => `${medium}-`) : [''];

When(
  'it is commanded to {word}, with the ATS-P code {int} and ATS-S at {word}',
  'An aspect, and `stop` or `proceed`.',
  onUnit((unit, _, aspect: string, code: number, atsS: string) =>
    unit.set(
      { aspect, 'ats-p': code, 'ats-s': flagsOf('ATS-S state', ['stop', 'proceed'], atsS).proceed! },
      'the command',
    ),
  ),
);

When(
  'it is commanded to pick up the relays {string}',
  'Such as `1 2`, or `none`. The others drop.',
  onUnit((unit, _, list: string) =>
    unit.set(prefixed('relay-', flagsOf('relay', ['1', '2'], list)), 'the command'),
  ),
);

When(
  'its commands carry the time-out flag',
  'Their content is unchanged.',
  onUnit((unit) => unit.set({ 'time-out': true }, 'the flag')),
);

When(
  'its commands lose the time-out flag',
  'The same.',
  onUnit((unit) => unit.set({ 'time-out': false }, 'the end of the flag')),
);

When(
  'the input relays {string} are up',
  'Such as `1 3`, or `none`. At a boundary FC, on both sides.',
  onUnit((unit, _, list: string) => {
    const flags = flagsOf('relay', unit.kind === 'nescs-fc' ? ['1'] : INPUTS.map(String), list);
    return unit.set(
      Object.assign({}, ...sidesOf(unit).map((side) => prefixed(`${side}contact-`, flags))) as Values,
      'the relays',
    );
  }),
);

When(
  'the telegrams on its {word} side are {word}',
  '`serial`, `ethernet` or `encoder`, and `cut`, `corrupted`, `masqueraded` or `replayed`. Checks count from the last sound one.',
  onUnit((unit, rig, side: string, flaw: string) =>
    rig.faults.spoilAfterNext(unit.pin(side === 'encoder' ? 'encoder-code' : `${side}-contact-1`), flaw),
  ),
);

When(
  'a train sends the code {word} for {duration}',
  '`normal` or `high-braking`, to the ATS-P transponder.',
  onUnit(async (unit, rig, code: string, duration: string) => {
    await unit.set({ 'passing-code': code }, 'the code');
    await rig.wait(duration);
    await unit.set({ 'passing-code': 'none' }, 'the end of the code');
  }),
);

When(
  'its {word} lamp breaks',
  '`red`, `yellow` or `green`.',
  onUnit((unit, _, lamp: string) => unit.set({ [`break-${lamp}`]: true }, 'the break')),
);

When(
  'its {word} lamp is mended',
  'The same.',
  onUnit((unit, _, lamp: string) => unit.set({ [`break-${lamp}`]: false }, 'the repair')),
);

When(
  'its fan {word} fails',
  '`a` or `b`.',
  onUnit((unit, _, fan: string) => unit.set({ [`fail-fan-${fan}`]: true }, 'the failure')),
);

When(
  'a train enters before its {word} receiver',
  '`own` or `rear`.',
  onUnit((unit, _, end: string) => unit.set({ [`${end}-shunt`]: true }, 'the entry')),
);

When(
  'the train departs from its {word} receiver',
  'The same.',
  onUnit((unit, _, end: string) => unit.set({ [`${end}-shunt`]: false }, 'the departure')),
);

Then(
  'the lamps {string} are lit, and its transponders send the code {int} and {word}',
  'Such as `yellow green`, or `none`, and `stop` or `proceed`. From its output time after the latest stimulus.',
  onUnit((unit, _, lamps: string, code: number, atsS: string) => {
    const transponders = {
      'p-transponder': code,
      's-transponder': flagsOf('ATS-S state', ['stop', 'proceed'], atsS).proceed!,
    };
    return unit.settles({ ...flagsOf('lamp', LAMPS, lamps), ...transponders }, unit.subject.followsMs);
  }),
);

Then(
  'the output relays {string} are up',
  'And no other, from its output time after the latest stimulus.',
  onUnit((unit, rig, list: string) =>
    rig.together(
      ...sidesOf(unit).map((side) =>
        unit.settles(prefixed(`${side}output-`, flagsOf('relay', ['1', '2'], list)), unit.subject.followsMs),
      ),
    ),
  ),
);

Then(
  'it reports the input relays {string} as up',
  'And no other, from a cycle and its input time after the latest stimulus.',
  onUnit((unit, _, list: string) =>
    unit.settles(prefixed('input-', flagsOf('relay', INPUTS.map(String), list)), reportMs(unit)),
  ),
);

Then(
  'it reports {word} as {value} from {duration} on',
  'A field of its feedback, for 600 ms.',
  onUnit((unit, rig, field: string, value: string, from: string) =>
    unit.settles({ [field]: value }, rig.milliseconds(from)),
  ),
);

Then(
  'it ignores them at once, and goes on answering',
  'Every output is safe within its output time, and for 2 s.',
  onUnit((unit, rig) =>
    rig.together(
      unit.settles({ ...unit.subject.shows.lost, obeying: false }, unit.subject.followsMs, 2000),
      rig.recurs(
        unit.pin('count'),
        undefined,
        `${CYCLE_MS} ms ± ${25 + unit.timeOf('answer-time')} ms`,
        '2 s',
      ),
    ),
  ),
);

Then(
  'it obeys from the third command on',
  'Its first output relay picks up from 300 ms to 500 ms after the first.',
  onUnit((unit, rig) =>
    rig.together(...sidesOf(unit).map((side) => rig.becomes(unit.pin(`${side}output-1`), true, [300, 500]))),
  ),
);

Then(
  'its track circuit is fed, and both receivers show clear',
  'Waits for that first.',
  onUnit(async (unit) => {
    const clear = {
      feed: true,
      'own-indicator': true,
      'rear-indicator': true,
      'own-clear': true,
      'rear-clear': true,
    };
    await unit.awaits(clear, unit.timeOf('recovery-time'));
    await unit.keeps(clear, 2 * CYCLE_MS);
  }),
);

Then(
  'both its indicators show occupied for {duration}',
  'From the latest stimulus.',
  onUnit((unit, rig, duration: string) =>
    unit.settles({ 'own-indicator': false, 'rear-indicator': false }, 0, rig.milliseconds(duration)),
  ),
);

for (const [what, isClear, usualMs] of [
  ['entry', false, 500],
  ['departure', true, 1000],
] as const) {
  const detects = onUnit((unit, rig, end: string) => {
    const [timeMs, toleranceMs] = [unit.timeOf(`${what}-time`), unit.timeOf('detection-tolerance')];
    const other = end === 'own' ? 'rear' : 'own';
    return rig.together(
      rig.becomes(unit.pin(`${end}-indicator`), isClear, [timeMs - toleranceMs, timeMs + toleranceMs]),
      unit.settles({ [`${end}-clear`]: isClear }, timeMs + toleranceMs + unit.timeOf('input-time')),
      isClear && unit.settles({ [`${end}-clear`]: false }, 0, timeMs - toleranceMs - CYCLE_MS - 25),
      unit.settles({ [`${other}-clear`]: true, [`${other}-indicator`]: true }, 0, timeMs + reportMs(unit)),
    );
  });
  Then(
    `its {word} receiver detects the ${what} in time`,
    `By its indicator, within the tolerance of its ${what} time. The feedback must follow, and not come sooner. The other receiver stays clear.`,
    detects,
  );
  steps.Formerly(`its {word} receiver detects the ${what} in ${usualMs} ms`, detects);
}
