// Steps of NESCS: yard processor.
import { prefixed, stepGroup, type Values } from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { FOLLOWS_MS, onUnit, PROCEED, STOP } from './subject.js';

export const steps = stepGroup('Yard processor');
const { When, Then } = steps;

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
  'One at a time, within 450 ms.',
  onUnit(async (unit, _, device: string) => {
    const items = ['obeying', 'lamps-proved', 'own-clear', 'rear-clear', 'input-1', 'input-2', 'input-3'];
    const only = (chosen?: string): Values =>
      Object.fromEntries(items.map((item) => [item, item === chosen]));
    for (const item of items) {
      await unit.set(prefixed(`${device}-`, only(item)), item);
      const other = prefixed(`indicated-${device === 'D1' ? 'D2' : 'D1'}-`, only());
      await unit.settles(
        { ...prefixed(`indicated-${device}-`, only(item)), ...other },
        FOLLOWS_MS,
        CYCLE_MS + 50,
      );
    }
  }),
);
