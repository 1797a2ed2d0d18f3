// Reads tables as spreadsheets save them.
import { parse } from 'csv-parse/sync';
import { InputError, messageOf, unknown } from '../input-error.js';
import { isUnit } from '../signals/units.js';
import { readBytes, straightenQuotes, textOf, tidyText } from './text-file.js';
import { isWorkbook, readWorkbook } from './workbook.js';

export interface TableRow<Key extends string> {
  line: number;
  /** Trimmed, and empty where the row has nothing. */
  cells: Record<Key, string>;
}

export interface TableRecord {
  line: number;
  cells: string[];
}

export interface TableOptions {
  sheet?: string;
  maxBytes?: number;
  /** The row below the heading may give the columns' units. */
  mayHaveUnits?: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 50;

/** Letter case and spacing mean nothing in a heading or a name. */
export function plainName(text: string): string {
  return text.trim().replace(/\s+/g, ' ').toLowerCase();
}

/** A Japanese keyboard types full-width digits, letters and brackets. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (character) => character.normalize('NFKC'));
}

function recordsOf(text: string, delimiter: string, to?: number): TableRecord[] {
  const options = {
    delimiter,
    to,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t',
    info: true,
  } as const;
  const records = parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
  return records.map(({ record }, index) => ({
    line: (records[index - 1]?.info.lines ?? 0) + 1,
    cells: record.map((cell) => cell.trim()),
  }));
}

/** One way to read a file: a delimiter of a text, or a sheet of a workbook. */
interface Reading {
  delimiter?: string;
  sheet?: string;
  records(to?: number): TableRecord[];
}

function readingsOf(file: string, { sheet, maxBytes }: TableOptions): Reading[] {
  const bytes = readBytes(file, maxBytes);
  if (!isWorkbook(bytes)) {
    const source = textOf(bytes, file);
    if (sheet !== undefined) throw new InputError('"sheet" is for a workbook, and this is text.', { file });
    const text = source.includes('"') ? source : straightenQuotes(source);
    return DELIMITERS.map((delimiter) => ({ delimiter, records: (to) => recordsOf(text, delimiter, to) }));
  }
  const sheets = readWorkbook(file, bytes);
  const chosen = [...sheets].filter(([name]) => sheet === undefined || plainName(name) === plainName(sheet));
  if (sheet !== undefined && chosen.length === 0)
    throw new InputError(unknown('sheet', sheet, sheets.keys()), { file });
  return chosen.map(([name, rows]) => ({
    sheet: name,
    records: (to) =>
      rows
        .slice(0, to)
        .map((cells, index) => ({ line: index + 1, cells: cells.map((cell) => tidyText(cell).trim()) })),
  }));
}

/** The units of a row that has nothing else, without their brackets. */
function unitsIn({ cells }: TableRecord): string[] | undefined {
  const units = cells.map((cell) =>
    narrowed(cell)
      .replace(/^[([](.*)[)\]]$/, '$1')
      .replace(/^-$|^hh?:mm.*/i, ''),
  );
  const isRow = cells.every(
    (cell, index) => !units[index] || isUnit(units[index]) || /^[([].*[)\]]$/.test(cell),
  );
  return isRow ? units.map((unit) => (isUnit(unit) ? unit : '')) : undefined;
}

/**
 * Reads a CSV file or a workbook as a spreadsheet saved it. The heading row, and with it the delimiter or
 * the sheet, is the first row in which `problemsOf` finds nothing wrong.
 */
export function readTable(
  file: string,
  problemsOf: (cells: string[]) => string[],
  options: TableOptions = {},
): { heading: TableRecord; delimiter?: string; units: string[]; rows: TableRecord[] } {
  const candidates = readingsOf(file, options).flatMap((reading) => {
    try {
      return reading
        .records(MOST_TITLE_ROWS)
        .map((record, index) => ({ ...record, index, reading, problems: problemsOf(record.cells) }));
    } catch {
      return [];
    }
  });
  const filled = ({ cells }: TableRecord): number => cells.filter(Boolean).length;
  const [heading] = candidates.sort(
    (a, b) => a.problems.length - b.problems.length || (a.problems.length > 0 ? filled(b) - filled(a) : 0),
  );
  if (!heading) throw new InputError('it has no table, or a quotation mark in it is never closed.', { file });
  if (heading.problems[0]) throw new InputError(heading.problems[0], { file, line: heading.line });
  const { delimiter, sheet } = heading.reading;
  const rival = candidates.find(({ problems, reading }) => problems.length === 0 && reading.sheet !== sheet);
  if (rival)
    throw new InputError(
      `the sheets "${sheet}" and "${rival.reading.sheet}" both fit. Name one with "sheet".`,
      { file },
    );

  let rows: TableRecord[];
  try {
    rows = heading.reading
      .records()
      .slice(heading.index + 1)
      .filter(filled);
  } catch (error) {
    throw new InputError(`${messageOf(error)}.`, { file, line: (error as { lines?: number }).lines });
  }
  const long = rows.find(({ cells }) => cells.slice(heading.cells.length).some(Boolean));
  if (long)
    throw new InputError(
      `this row has more cells than the heading. Put quotation marks around a value that holds "${delimiter}".`,
      { file, line: long.line },
    );
  const units = options.mayHaveUnits && rows[0] && unitsIn(rows[0]);
  return { heading, delimiter, units: units || [], rows: units ? rows.slice(1) : rows };
}

/** Reads the named columns of a table. A column's unit, from the row below the heading, follows each plain number. */
export function readColumns<Key extends string>(
  file: string,
  columns: Readonly<Record<Key, string>>,
  options: TableOptions & { optional?: readonly Key[] } = {},
): TableRow<Key>[] {
  const wanted = Object.entries<string>(columns);
  const { heading, units, rows } = readTable(
    file,
    (cells) =>
      wanted
        .filter(
          ([key, name]) =>
            !options.optional?.includes(key as Key) && !cells.map(plainName).includes(plainName(name)),
        )
        .map(([, name]) => unknown('column', name, cells.filter(Boolean))),
    options,
  );
  const names = heading.cells.map(plainName);
  const twice = wanted.find(
    ([, name]) => names.indexOf(plainName(name)) !== names.lastIndexOf(plainName(name)),
  );
  if (twice) throw new InputError(`two columns are named "${twice[1]}".`, { file, line: heading.line });
  const cellAt = (cells: string[], index: number, cell = cells[index] ?? ''): string =>
    units[index] && /\d$/.test(narrowed(cell)) ? `${cell} ${units[index]}` : cell;
  return rows.map(({ line, cells }) => ({
    line,
    cells: Object.fromEntries(
      wanted.map(([key, name]) => [key, cellAt(cells, names.indexOf(plainName(name)))]),
    ) as Record<Key, string>,
  }));
}
