// Steps of NESCS: yard processor.
import { ADDED, delay, prefixed, stepGroup, type Values } from 'safeside';
import { TIME_OUT_TOLERANCE_MS } from '../commanding-end.js';
import { CONTROLS, DEVICES } from '../yard/reference.js';
import { CYCLE_MS } from '../link/datagrams.js';
import { PROCEED, STOP } from './commanding-subjects.js';
import { onUnit } from './subject.js';

export const steps = stepGroup('Yard processor');
const { When, Then } = steps;

const CONTROLS_PERIOD_MS = 100;
/** Leaves the rig's own cycle this much jitter. */
const SPARE_MS = 20;
const EVERY = { text: 'every telegram', count: Infinity, share: 1 };

When(
  'the interlocking wants {word} at {word}, and the other device at stop',
  '`D1` or `D2`, and `clear` with every output permissive, or another aspect with every other output safe.',
  onUnit((unit, _, device: string, aspect: string) => {
    const other = device === 'D1' ? 'D2' : 'D1';
    return unit.set(
      { ...prefixed(`wanted-${device}-`, wantedAt(aspect)), ...prefixed(`wanted-${other}-`, STOP) },
      'the controls',
    );
  }),
);

const wantedAt = (aspect: string): Values => (aspect === 'clear' ? PROCEED : { ...STOP, aspect });

When(
  "the interlocking's telegrams are {word}",
  '`cut`, `corrupted`, `masqueraded` or `replayed`.',
  onUnit((unit, rig, flaw: string) => rig.faults.spoil(unit.pin('wanted-D1-aspect'), flaw)),
);

When(
  "the interlocking's telegrams pause for a little less than their time-out",
  'They all come late from then on.',
  onUnit((unit, rig) => {
    const lateMs = unit.timeOf('controls-time-out') - TIME_OUT_TOLERANCE_MS - SPARE_MS - CONTROLS_PERIOD_MS;
    return rig.faults.injectAfterNext(unit.pin('wanted-D1-aspect'), delay(EVERY, lateMs));
  }),
  ADDED,
);

Then(
  'it commands zeros once its controls have timed out, for {duration}',
  'To both devices, from the time-out and the response time after the latest stimulus.',
  onUnit((unit, rig, duration: string) =>
    unit.settles(
      { ...prefixed('D1-', STOP), ...prefixed('D2-', STOP) },
      // The first of the telegrams that are replayed is still a valid one.
      CONTROLS_PERIOD_MS +
        unit.timeOf('controls-time-out') +
        TIME_OUT_TOLERANCE_MS +
        unit.timeOf('response-time'),
      rig.milliseconds(duration),
    ),
  ),
  ADDED,
);

Then(
  'it passes on each of the controls of {word} alone',
  'One at a time, with each ATS-P code, while every other of both devices is on the safe side.',
  onUnit(async (unit, _, device: string) => {
    const singles = [
      ...[1, 2, 3].map((code) => ({ 'ats-p': code })),
      ...CONTROLS.slice(2).map((name) => ({ [name]: true })),
    ];
    for (const single of singles) {
      const all: Values = {};
      for (const name of DEVICES)
        Object.assign(all, prefixed(`${name}-`, { ...STOP, ...(name === device && single) }));
      await unit.set(prefixed('wanted-', all), `the control ${Object.keys(single)[0]}`);
      await unit.settles(
        prefixed(`${device}-`, { ...STOP, ...single }),
        unit.timeOf('response-time'),
        CYCLE_MS + 50,
      );
    }
  }),
  ADDED,
);

Then(
  'it commands {word} to {word}, and the other device to stop, from {duration} on',
  'With the same outputs as above.',
  onUnit((unit, rig, device: string, aspect: string, from: string) =>
    unit.settles(
      { ...prefixed(`${device}-`, wantedAt(aspect)), ...prefixed(device === 'D1' ? 'D2-' : 'D1-', STOP) },
      rig.milliseconds(from),
    ),
  ),
);

Then(
  'it returns each item of the feedback of {word} to the interlocking, and no other',
  'One at a time, within the response time.',
  onUnit(async (unit, _, device: string) => {
    const items = ['obeying', 'lamps-proved', 'own-clear', 'rear-clear', 'input-1', 'input-2', 'input-3'];
    const only = (chosen?: string): Values =>
      Object.fromEntries(items.map((item) => [item, item === chosen]));
    for (const item of items) {
      await unit.set(prefixed(`${device}-`, only(item)), item);
      const other = prefixed(`indicated-${device === 'D1' ? 'D2' : 'D1'}-`, only());
      await unit.settles(
        { ...prefixed(`indicated-${device}-`, only(item)), ...other },
        unit.timeOf('response-time'),
        CYCLE_MS + 50,
      );
    }
  }),
);
