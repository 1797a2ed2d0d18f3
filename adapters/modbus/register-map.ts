// Reads a device's register map from a table.
import { z } from 'zod';
import { narrowed, plainName, readColumns, type TableRow } from '../../rig/core/files/table-file.js';
import { InputError, problemsOf, unknown } from '../../rig/core/input-error.js';
import { sheetKey, strict, type SettingsOf } from '../../rig/core/files/keys.js';
import { isQuantity, parseQuantity } from '../../rig/core/signals/units.js';
import type { RegisterType } from '../../rig/protocols/modbus/registers.js';
import { TABLES, type Table } from './points.js';

const heading = z.coerce.string();

export const registerMapKeys = {
  file: z.string().describe('A CSV file or workbook, from the folder of the profile.'),
  sheet: sheetKey,
  addresses: z
    .enum(['zero-based', 'one-based', 'modicon'], {
      error:
        'say how the file counts its addresses: zero-based (as on the wire), one-based, or modicon (40001). A wrong guess would read the neighbouring register.',
    })
    .describe('How the file counts. "modicon" is 0xxxx, 1xxxx, 3xxxx and 4xxxx, which also gives the table.'),
  hexadecimal: z.boolean().default(false).describe('Addresses are hexadecimal even without "0x" or "h".'),
  columns: strict({
    name: heading,
    address: heading,
    table: heading.optional(),
    type: heading.optional(),
    unit: heading.optional(),
    scale: heading.optional(),
    offset: heading.optional(),
  }).describe(
    'The headings of name and address, and where the file has them of table (or function code), type, unit, scale and offset.',
  ),
  table: z.enum(TABLES).optional().describe('The table of every row, where no column gives it.'),
};

type Settings = SettingsOf<typeof registerMapKeys>;
type Counting = Pick<Settings, 'addresses' | 'hexadecimal' | 'table'>;
type Cells = Partial<TableRow<keyof Settings['columns']>['cells']>;

export interface MapEntry {
  table: Table;
  address: number;
  type?: RegisterType | 'boolean';
  unit?: string;
  scale?: number;
  offset?: number;
}

const TYPES: [RegExp, MapEntry['type']][] = [
  [/^(u|uint|unsigned|unsignedint)16$|^(word|ushort|int16u)$/, 'uint16'],
  [/^(s|i|int|sint|signed|signedint)16$|^short$/, 'int16'],
  [/^(u|uint|unsigned|unsignedint)32$|^(dword|udint|int32u)$/, 'uint32'],
  [/^(s|i|int|sint|signed|signedint)32$|^dint$/, 'int32'],
  [/^(u|uint|unsigned|unsignedint)64$|^int64u$/, 'uint64'],
  [/^(s|i|int|sint|signed|signedint)64$/, 'int64'],
  [/^(f|float|real)32$|^(float|real|single)$/, 'float32'],
  [/^(f|float|real)64$|^(double|lreal)$/, 'float64'],
  [/^(bool|boolean|bit)$/, 'boolean'],
];
const BY_FUNCTION: Record<number, Table | undefined> = {
  1: 'coil',
  5: 'coil',
  15: 'coil',
  2: 'discrete-input',
  4: 'input-register',
  3: 'holding-register',
  6: 'holding-register',
  16: 'holding-register',
};
const BY_DIGIT: Record<string, Table | undefined> = {
  0: 'coil',
  1: 'discrete-input',
  3: 'input-register',
  4: 'holding-register',
};
const BY_WORD: [RegExp, Table][] = [
  [/^coil/, 'coil'],
  [/^(discrete|di$)/, 'discrete-input'],
  [/^(input|ir)$|^input.?reg/, 'input-register'],
  [/^(holding|hr$)/, 'holding-register'],
];

/** Spreadsheets save a whole number as 4.0 or 4,0 when its cell is so formatted. */
const whole = (text: string): string => narrowed(text).replace(/^(\d+)[.,]0{1,2}$/, '$1');

function tableOf(written: string): Table {
  const text = whole(plainName(written));
  const code = /^(?:fc ?)?(0x[\da-f]+|\d+)(?:\s*[/,;].*)?$/.exec(text)?.[1];
  const table = code ? BY_FUNCTION[Number(code)] : BY_WORD.find(([pattern]) => pattern.test(text))?.[1];
  if (!table)
    throw new InputError(`"${written}" is neither a function code nor one of ${TABLES.join(', ')}.`);
  return table;
}

function placeOf(
  cells: Cells,
  { addresses, hexadecimal, table: usual }: Counting,
): Pick<MapEntry, 'table' | 'address'> {
  const text = whole(cells.address!);
  const stated = cells.table ? tableOf(cells.table) : usual;
  if (addresses === 'modicon') {
    // A spreadsheet drops the leading zeros of a coil's number.
    const [, digit = '', number] = /^(\d)x?(\d{4,5})$/i.exec(text.padStart(5, '0')) ?? [];
    const table = BY_DIGIT[digit];
    if (!table || Number(number) < 1 || Number(number) > 65536)
      throw new InputError(`"${text}" is not a Modicon address, such as 40001.`);
    if (stated && stated !== table)
      throw new InputError(`${text} is among the ${table}s, but the row's table is ${stated}.`);
    return { table, address: Number(number) - 1 };
  }
  const hex =
    /^(?:0x|\$|#)([\da-f]+)$|^([\da-f]+)h$/i.exec(text)?.slice(1).find(Boolean) ??
    (hexadecimal && /^[\da-f]+$/i.test(text) ? text : undefined);
  const address =
    (hex ? parseInt(hex, 16) : /^\d+$/.test(text) ? Number(text) : NaN) - Number(addresses === 'one-based');
  if (!(address >= 0 && address <= 65535)) throw new InputError(`"${text}" is not a ${addresses} address.`);
  if (!stated)
    throw new InputError('nothing says which table this register is in. Give "table", or name its column.');
  return { table: stated, address };
}

export function entryOf(cells: Cells, settings: Counting): MapEntry {
  const type = cells.type
    ? TYPES.find(([pattern]) => pattern.test(cells.type!.toLowerCase().replace(/[\s_-]|t$(?<=_t)/g, '')))?.[1]
    : undefined;
  if (cells.type && !type)
    throw new InputError(
      `the type "${cells.type}" is unknown or does not say its size. Give the signal its own "type".`,
    );
  // Vendors write the resolution into the unit, as in 0.1V.
  const { amount, unit } =
    cells.unit && isQuantity(cells.unit)
      ? parseQuantity(cells.unit)
      : { amount: undefined, unit: cells.unit };
  const numberIn = (text: string | undefined): number | undefined =>
    text && text !== '-' ? parseQuantity(narrowed(text)).amount : undefined;
  const [scale, offset] = [numberIn(cells.scale), numberIn(cells.offset)];
  if (scale === 0 || amount === 0) throw new InputError('a scale cannot be 0.');
  if (scale !== undefined && amount !== undefined && scale !== 1 && amount !== 1)
    throw new InputError(`both the scale ${scale} and the unit "${cells.unit}" scale this value.`);
  return {
    ...placeOf(cells, settings),
    type,
    unit: unit && unit !== '-' ? unit : undefined,
    scale: (scale ?? 1) * (amount ?? 1),
    offset,
  };
}

export function refuseBareHexadecimal(
  file: string,
  rows: { line: number; cells: Cells }[],
  settings: Counting,
): void {
  const bare = rows.find(({ cells }) => /^\d[\da-f]*[a-f][\da-f]*$/i.test(narrowed(cells.address!)));
  if (bare && !settings.hexadecimal) {
    throw new InputError(
      `the address "${bare.cells.address}" looks hexadecimal, so the others may be too. Say "hexadecimal: true".`,
      { file, line: bare.line },
    );
  }
}

/** Gives the register of a name. Rows that no signal uses are not read, so their oddities do no harm. */
export function readRegisterMap(
  file: string,
  settings: Settings,
): (name: string, hasOwnType: boolean) => MapEntry {
  const rows: { line: number; cells: Cells }[] = readColumns(
    file,
    settings.columns as Record<string, string>,
    { sheet: settings.sheet },
  );
  refuseBareHexadecimal(file, rows, settings);
  return (name, hasOwnType) => {
    const named = rows.filter(({ cells }) => plainName(cells.name!) === plainName(name));
    // YAML has already turned 0x4106 into a number.
    const isAt = (address: string): boolean =>
      plainName(narrowed(address)) === plainName(name) ||
      (address !== '' && Number(narrowed(address)) === Number(name));
    const [row, twin] = named.length > 0 ? named : rows.filter(({ cells }) => isAt(cells.address!));
    if (!row)
      throw new InputError(unknown('register', name, rows.map(({ cells }) => cells.name!).filter(Boolean)));
    if (twin)
      throw new InputError(
        `"${name}" is ambiguous: it is on lines ${row.line} and ${twin.line} of ${file}. Name it by its address, as the file writes it.`,
      );
    try {
      return entryOf(hasOwnType ? { ...row.cells, type: '' } : row.cells, settings);
    } catch (error) {
      throw new InputError(problemsOf(error, { file, line: row.line }));
    }
  };
}
