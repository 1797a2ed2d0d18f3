// A car's status, in the words that checks compare.
import { unpackBits } from 'safeside/protocols';
import type { Reading, Status } from '../layouts.js';

export const wordReading = ({ state, code, data }: Reading): string =>
  state === 'valid' || code || data ? `${state} with code ${code} and data ${data}` : state;

export const wordInputs = (bytes: Buffer): string =>
  unpackBits(bytes)
    .flatMap((isOn, index) => (isOn ? index + 1 : []))
    .join(' ') || 'none';

/** The three parts of a status. `subsystems` are their names. */
export function wordStatus(
  { car, kind, hasFault, boards, inputs, subsystems: readings }: Status,
  subsystems: readonly string[],
): Record<'unit' | 'inputs' | 'subsystems', string> {
  const valid = boards.flatMap((isValid, index) => (isValid ? index + 1 : [])).join(' and ') || 'none';
  const present = readings.flatMap((reading, index) =>
    wordReading(reading) === 'none'
      ? []
      : `${subsystems[index] ?? `subsystem ${index + 1}`} ${wordReading(reading)}`,
  );
  return {
    unit: `${kind} car ${car} ${hasFault ? 'in' : 'with no'} fault, and valid input boards ${valid}`,
    inputs: wordInputs(inputs),
    subsystems: present.join('; ') || 'none',
  };
}
