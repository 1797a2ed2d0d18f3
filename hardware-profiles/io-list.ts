// Reads a device's wiring from a laboratory's I/O list.
import { z } from 'zod';
import { isBitTable } from '../adapters/modbus/points.js';
import { entryOf, refuseBareHexadecimal, registerMapKeys } from '../adapters/modbus/register-map.js';
import type { SettingsOf } from '../rig/core/files/keys.js';
import { narrowed, plainName, readColumns } from '../rig/core/files/table-file.js';
import { collectProblems, InputError, problemsOf, unknown, type Place } from '../rig/core/input-error.js';

export const ioListKeys = {
  file: z.string().describe('A CSV file or workbook, from the folder of the profile.'),
  sheet: registerMapKeys.sheet,
  addresses: registerMapKeys.addresses,
  hexadecimal: registerMapKeys.hexadecimal,
};

const COLUMNS = [
  'signal',
  'address',
  'table',
  'direction',
  'safe',
  'type',
  'unit',
  'scale',
  'offset',
  'bit',
  'invert',
] as const;
const SPARE = /^(|-+|spare|reserved?|unused)$/i;
/** "Input" and "output" are not taken, since they do not say whose. */
const DIRECTIONS = ['to-device', 'from-device'];
const TRUTHS: Record<string, boolean> = {
  true: true,
  yes: true,
  x: true,
  1: true,
  false: false,
  no: false,
  0: false,
};

export type ListedSignal = Place & { keys: Record<string, unknown> };

function choice<T>(what: string, text: string, choices: Readonly<Record<string, T>>): T | undefined {
  const word = plainName(text).replace(' ', '-');
  if (word !== '' && !Object.hasOwn(choices, word))
    throw new InputError(unknown(what, text, Object.keys(choices)));
  return choices[word];
}

/** The keys that each row would have in a profile, by its signal. */
export function readIoList(file: string, settings: SettingsOf<typeof ioListKeys>): Map<string, ListedSignal> {
  const rows = readColumns(
    file,
    Object.fromEntries(COLUMNS.map((name) => [name, name])) as Record<(typeof COLUMNS)[number], string>,
    {
      sheet: settings.sheet,
      optional: COLUMNS.slice(settings.addresses === 'modicon' ? 2 : 3),
      mayHaveUnits: true,
    },
  ).filter(({ cells }) => !SPARE.test(cells.signal) && Object.values(cells).filter(Boolean).length > 1);
  refuseBareHexadecimal(file, rows, settings);
  const signals = new Map<string, ListedSignal>();
  collectProblems(rows, ({ line, cells }) => {
    try {
      if (/^#[A-Z]/.test(cells.signal))
        throw new InputError(`the name is a formula's error, ${cells.signal}.`);
      const earlier = signals.get(cells.signal);
      if (earlier) throw new InputError(`"${cells.signal}" is on line ${earlier.line} too.`);
      if (/[."\\\p{C}]|^__proto__$/u.test(cells.signal))
        throw new InputError(
          'a name cannot hold a dot, a quotation mark, a backslash or an invisible character.',
        );
      const { table, address, type, scale, ...rest } = entryOf(cells, settings);
      const safe = narrowed(cells.safe);
      const keys = {
        ...rest,
        [table]: address,
        type: isBitTable(table) ? undefined : type,
        scale: scale === 1 ? undefined : scale,
        bit: cells.bit === '' ? undefined : Number(narrowed(cells.bit)),
        invert: choice('value of "invert"', cells.invert, TRUTHS) || undefined,
        direction: choice(
          'direction',
          cells.direction,
          Object.fromEntries(DIRECTIONS.map((one) => [one, one])),
        ),
        safe: /^-?$/.test(safe) ? undefined : Number.isFinite(Number(safe)) ? Number(safe) : safe,
      };
      const given = Object.entries(keys).filter(([, value]) => value !== undefined);
      signals.set(cells.signal, { file, line, keys: Object.fromEntries(given) });
    } catch (error) {
      throw new InputError(problemsOf(error, { file, line }));
    }
  });
  if (signals.size === 0) throw new InputError('it lists no signal.', { file });
  return signals;
}
