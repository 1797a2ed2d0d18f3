// Reads tables as spreadsheets save them.
import { parse } from 'csv-parse/sync';
import { InputError, messageOf, unknown } from '../input-error.js';
import { readTextFile, straightenQuotes } from './text-file.js';

export interface CsvRow<Key extends string> {
  line: number;
  /** Trimmed, and empty where the row has nothing. */
  cells: Record<Key, string>;
}

export interface CsvRecord {
  line: number;
  cells: string[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 50;

/** Letter case and spacing mean nothing in a heading or a name. */
export function plainName(text: string): string {
  return text.trim().replace(/\s+/g, ' ').toLowerCase();
}

function recordsOf(text: string, delimiter: string, to?: number): CsvRecord[] {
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

/**
 * Reads a table as a spreadsheet saved it. The heading row, and with it the delimiter, is the first
 * row in which `problemsOf` finds nothing wrong.
 */
export function readCsvTable(
  file: string,
  problemsOf: (cells: string[]) => string[],
): { heading: CsvRecord; delimiter: string; rows: CsvRecord[] } {
  const source = readTextFile(file);
  const text = source.includes('"') ? source : straightenQuotes(source);
  const candidates = DELIMITERS.flatMap((delimiter) => {
    try {
      return recordsOf(text, delimiter, MOST_TITLE_ROWS).map((record, index) => ({
        ...record,
        index,
        delimiter,
        problems: problemsOf(record.cells),
      }));
    } catch {
      return [];
    }
  });
  const [heading] = candidates.sort(
    (a, b) =>
      a.problems.length - b.problems.length || (a.problems.length > 0 ? b.cells.length - a.cells.length : 0),
  );
  if (!heading) throw new InputError('it has no table, or a quotation mark in it is never closed.', { file });
  if (heading.problems[0]) throw new InputError(heading.problems[0], { file, line: heading.line });

  const { delimiter } = heading;
  let rows: CsvRecord[];
  try {
    rows = recordsOf(text, delimiter).slice(heading.index + 1);
  } catch (error) {
    throw new InputError(`${messageOf(error)}.`, { file, line: (error as { lines?: number }).lines });
  }
  const long = rows.find(({ cells }) => cells.slice(heading.cells.length).some(Boolean));
  if (long)
    throw new InputError(
      `this row has more cells than the heading. Put quotation marks around a value that holds "${delimiter}".`,
      { file, line: long.line },
    );
  return { heading, delimiter, rows: rows.filter(({ cells }) => cells.some(Boolean)) };
}

/** Reads the named columns of a table. */
export function readCsvFile<Key extends string>(
  file: string,
  columns: Readonly<Record<Key, string>>,
): CsvRow<Key>[] {
  const wanted = Object.entries<string>(columns);
  const { heading, rows } = readCsvTable(file, (cells) =>
    wanted
      .filter(([, name]) => !cells.map(plainName).includes(plainName(name)))
      .map(([, name]) => unknown('column', name, cells.filter(Boolean))),
  );
  const names = heading.cells.map(plainName);
  const twice = wanted.find(
    ([, name]) => names.indexOf(plainName(name)) !== names.lastIndexOf(plainName(name)),
  );
  if (twice) throw new InputError(`two columns are named "${twice[1]}".`, { file, line: heading.line });
  return rows.map(({ line, cells }) => ({
    line,
    cells: Object.fromEntries(
      wanted.map(([key, name]) => [key, cells[names.indexOf(plainName(name))] ?? '']),
    ) as Record<Key, string>,
  }));
}
