// Steps of NESCS that take an FC through every value, or every phase of the cycle, for its invariants to judge.
import { stepGroup, type Values } from 'safeside';
import { INPUTS } from '../field/field-unit.js';
import { ENDS, LAMPS } from '../field/signal-fc.js';
import { CYCLE_MS, namesOf } from '../link/datagrams.js';
import { reportMs, sidesOf } from './field.js';
import { onUnit, STOP, type UnitUnderTest } from './subject.js';

export const steps = stepGroup('Every command and input of a field controller');
const { When, Then } = steps;

const COMMANDS = 128;
/** So many changes, each this much later in the cycle than the one before, go once round it. */
const PHASES = 8;
const PHASE_MS = CYCLE_MS / PHASES;

When(
  'it is given each of the 128 commands in turn',
  'One a cycle, in an order in which each aspect follows each other, and so does each ATS-P code.',
  onUnit(async (unit) => {
    for (let turn = 0; turn < COMMANDS; turn++) {
      // The triangular numbers give each remainder once, by ever longer steps.
      const bits = ((turn * (turn + 1)) / 2) % COMMANDS;
      const command = {
        aspect: namesOf('command', 'aspect')[bits >> 5]!,
        'ats-p': (bits >> 3) & 3,
        'ats-s': (bits & 4) > 0,
        'relay-1': (bits & 2) > 0,
        'relay-2': (bits & 1) > 0,
      };
      await unit.set(command, 'the command');
    }
  }),
);

When(
  'its input relays go through every combination, at every phase of the cycle',
  'Each is held for a little over a cycle.',
  onUnit(async (unit, rig) => {
    const numbers = unit.kind === 'nescs-fc' ? [1] : INPUTS;
    // An odd turn between the two rounds has each relay both rise and fall at every phase.
    for (let turn = 1; turn <= 2 * PHASES + 1; turn++) {
      const bits = turn + Number(turn > PHASES) * 2;
      const contacts: Values = Object.fromEntries(
        sidesOf(unit).flatMap((side) =>
          numbers.map((number) => [`${side}contact-${number}`, (bits & (1 << (number - 1))) > 0]),
        ),
      );
      await unit.set(contacts, 'the relays');
      await rig.wait(CYCLE_MS + 1.5 * PHASE_MS);
    }
  }),
);

When(
  'trains send the shortest codes, at every phase of the cycle',
  'Eight of them, with each code in turn. Each has ended before the next comes.',
  onUnit(async (unit, rig) => {
    const [shortestMs, heldMs] = [unit.timeOf('shortest-code'), unit.timeOf('code-time')];
    const cycles = Math.ceil((heldMs + unit.timeOf('code-tolerance')) / CYCLE_MS) + 2;
    for (let turn = 0; turn < PHASES; turn++) {
      await unit.set({ 'passing-code': turn % 2 === 0 ? 'normal' : 'high-braking' }, 'the code');
      await rig.wait(shortestMs);
      await unit.set({ 'passing-code': 'none' }, 'the end of the code');
      await rig.wait(cycles * CYCLE_MS + PHASE_MS - shortestMs);
    }
  }),
);

/** An input away from its rest, and how long the FC may take to notice that it has come and gone. */
interface Input {
  /** Two of one name never stand together. */
  name: string;
  values: Values;
  comesMs?: number;
  goesMs?: number;
}

function inputsOf(unit: UnitUnderTest, hasEncoder: boolean): Input[] {
  const isSignal = unit.kind === 'nescs-fc';
  const one = (pin: string, value: string | true = true): Input => ({ name: pin, values: { [pin]: value } });
  const codes = namesOf('feedback', 'train-code').slice(1);
  const relays = (isSignal ? [1] : INPUTS).map((number) => ({
    name: `contact-${number}`,
    values: Object.fromEntries(sidesOf(unit).map((side) => [`${side}contact-${number}`, true])),
  }));
  if (!isSignal) return [...relays, ...(hasEncoder ? codes.map((code) => one('encoder-code', code)) : [])];
  const toleranceMs = unit.timeOf('detection-tolerance');
  return [
    ...relays,
    ...ENDS.map((end) => ({
      ...one(`${end}-shunt`),
      comesMs: unit.timeOf('entry-time') + toleranceMs,
      goesMs: unit.timeOf('departure-time') + toleranceMs,
    })),
    ...codes.map((code) => ({
      ...one('passing-code', code),
      goesMs: unit.timeOf('code-time') + unit.timeOf('code-tolerance'),
    })),
    ...LAMPS.map((lamp) => one(`break-${lamp}`)),
  ];
}

When(
  'each of its inputs comes and goes while each other one stands',
  'Relays, shunts, codes, broken lamps, and the loss of a side with its fan. Each change stands until it must have been reported.',
  onUnit(async (unit, rig) => {
    const sides = ['a', 'b'].map((side) => ({
      name: 'side',
      values: {
        [`fail-side-${side}`]: true,
        ...(unit.kind === 'nescs-fc' && { [`fail-fan-${side}`]: true }),
      },
      goesMs: unit.timeOf('restart-time'),
    }));
    const hasEncoder = unit.kind === 'nescs-boundary-fc' && rig.has(unit.pin('encoder-code'));
    const inputs: Input[] = [...inputsOf(unit, hasEncoder), ...sides];
    // The invariants judge the first feedback after the deadline and their margin.
    const judgedMs = reportMs(unit) + unit.timeOf('answer-time') + 2 * unit.timeOf('timing-margin');
    const isLamp = (input?: Input): boolean => !!input?.name.startsWith('break-');

    const come = async ({ name, values, comesMs = 0 }: Input): Promise<void> => {
      await unit.set(values, name);
      await rig.wait(comesMs + judgedMs);
    };
    const go = async (input: Input, standing?: Input): Promise<void> => {
      const rest = Object.keys(input.values).map((pin) => [pin, rig.safeValue(unit.pin(pin))]);
      await unit.set(Object.fromEntries(rest) as Values, `the end of ${input.name}`);
      await rig.wait((input.goesMs ?? 0) + judgedMs);
      if (isLamp(input) && !isLamp(standing))
        await unit.awaits({ obeying: true }, unit.timeOf('recovery-time'));
    };
    for (const standing of inputs) {
      await come(standing);
      for (const input of inputs.filter(({ name }) => name !== standing.name)) {
        await come(input);
        await go(input, standing);
      }
      await go(standing);
    }
  }),
);

Then(
  'it heeds no flagged command with any flaw',
  'Among true permissive ones, with each flaw in turn.',
  onUnit((unit) => unit.resists(unit.subject, { ...STOP, 'time-out': true }, unit.subject.shows.permissive)),
);
