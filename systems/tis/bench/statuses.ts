import { unpackBits } from 'safeside/protocols';
import type { Reading, Status } from '../layouts.js';

const wordReading = ({ state, code, data }: Reading): string =>
  state === 'valid' || code || data ? `${state}, code ${code}, data ${data}` : state;

export const wordInputs = (bytes: Buffer): string =>
  unpackBits(bytes)
    .flatMap((isOn, index) => (isOn ? index + 1 : []))
    .join(' ') || 'none';

/** The first thing in which a status is not the expected one. `subsystems` are their names. */
export function differenceOf(
  seen: Status,
  wanted: Status,
  subsystems: readonly string[],
): string | undefined {
  const facets = (status: Status): [string, string][] => [
    ['the car', `${status.car}, of the kind "${status.kind}"`],
    ...status.boards.map((isValid, index): [string, string] => [
      `input board ${index + 1}`,
      isValid ? 'valid' : 'not valid',
    ]),
    ['the inputs that are on', wordInputs(status.inputs)],
    ...status.subsystems.map((reading, index): [string, string] => [
      subsystems[index] ?? `subsystem ${index + 1}`,
      wordReading(reading),
    ]),
    ['the fault flag', status.hasFault ? 'set' : 'clear'],
  ];
  const right = facets(wanted);
  const index = facets(seen).findIndex(([, text], at) => text !== right[at]![1]);
  return index < 0
    ? undefined
    : `it gave ${right[index]![0]} as "${facets(seen)[index]![1]}", and not "${right[index]![1]}"`;
}
