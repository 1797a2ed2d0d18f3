// The steps that a page can ask for. It names no step and no file itself, and only fills these in.
import { InputError, unknown } from '../../rig/core/input-error.js';
import type { Action } from './view.js';

type Field = Action['fields'][number];

interface Form extends Action {
  /** With `$1`, `$2` and so on for its fields. */
  step: string;
}

export interface Choices {
  devices: string[];
  outputs: string[];
  links: string[];
  lines: string[];
  stocks: string[];
}

const HARMS = ['deleted', 'repeated', 'corrupted', 'resequenced', 'masqueraded'];
const DRIVERS = ['timetable', 'flat-out', 'late-braking', 'asleep', 'reckless'];

/** A shorter pause after a step is not written down. */
export const PAUSE_MS = 100;

export const waitOf = (pauseMs: number): string => `I wait ${Math.round(pauseMs / 100) / 10} s`;

export function formsOf({ devices, outputs, links, lines, stocks }: Choices): Form[] {
  const choice = (name: string, choices: string[]): Field => ({ name, choices });
  const link = choice('Link', links);
  const train: Field = { name: 'Train', hints: 'trains' };
  const place: Field = {
    name: 'Place',
    hints: 'places',
    example: 'a station, a signal, or a track and a distance',
  };
  const route: Field = { name: 'Route', hints: 'routes' };
  const element = [
    choice('Sort', ['block', 'points', 'signal', 'crossing']),
    { name: 'Name', hints: 'elements' } as Field,
  ];
  const forms: [title: string, step: string, ...fields: Field[]][] = [
    ['Set a signal', 'When I set "$1" to $2', choice('Signal', outputs), { name: 'Value', hints: 'values' }],
    ['Cut a link', 'When the link "$1" is cut', link],
    [
      'Harm frames',
      'When $1 to "$2" is $3',
      choice('Which', ['every frame', 'the next frame']),
      link,
      choice('How', HARMS),
    ],
    ['Delay frames', 'When every frame to "$1" is delayed by $2', link, { name: 'By', usual: '500 ms' }],
    ['Restore a link', 'When the link "$1" is restored', link],
    ['Open a line', 'Given the line "$1"', choice('Line', lines)],
    ['Hand an element to a device', 'Given "$1" works the $2 "$3"', choice('Device', devices), ...element],
    [
      'Place a train',
      'Given a "$1" train "$2" stands at "$3" facing $4',
      ...[choice('Type', stocks), { name: 'Name', usual: 'A' }, place, choice('Facing', ['up', 'down'])],
    ],
    ['Run a train', 'When the train "$1" runs to "$2"', train, place],
    [
      'Brake a train',
      'When the train "$1" applies the $2 brake',
      train,
      choice('Brake', ['service', 'emergency']),
    ],
    ['Change a driver', 'When the driver of the train "$1" is $2', train, choice('Driver', DRIVERS)],
    ['Put the trains under ATC', 'Given Digital ATC supervises every train'],
    ['Set or cancel a route', 'When the route "$1" is $2', route, choice('To be', ['set', 'cancelled'])],
    ['Fail or repair an element', 'When the $1 "$2" $3', ...element, choice('It', ['fails', 'is repaired'])],
  ];
  return forms
    .filter(([, , ...fields]) => fields.every(({ choices }) => choices?.length !== 0))
    .map(([title, step, ...fields]) => ({ id: title, title, step, fields }));
}

/** The step that a form makes of these values. */
export function stepOf(forms: readonly Form[], action: string, values: readonly string[]): string {
  const form = forms.find(({ id }) => id === action);
  if (!form)
    throw new InputError(
      unknown(
        'action',
        action,
        forms.map(({ id }) => id),
      ),
    );
  form.fields.forEach(({ name, choices }, index) => {
    const value = values[index] ?? '';
    if (choices && !choices.includes(value))
      throw new InputError(unknown(name.toLowerCase(), value, choices));
    // Only a value is not in quotation marks already.
    const isPlain = (name === 'Value' ? /^(?:[^"\\\p{Cc}]+|"[^"\\\p{Cc}]*")$/u : /^[^"\\\p{Cc}]+$/u).test(
      value.trim(),
    );
    if (!choices && !isPlain)
      throw new InputError(`"${name}" needs some text, without quotation marks or backslashes.`);
  });
  return form.step.replace(/\$(\d)/g, (_, number: string) => values[Number(number) - 1]!.trim());
}
