import { parse } from 'csv-parse/sync';
import { InputError, messageOf, unknown } from './input-error.js';
import { readTextFile, straightenQuotes } from './text-file.js';

export interface CsvRow<Key extends string> {
  line: number;
  /** Trimmed, and empty where the row has nothing. */
  cells: Record<Key, string>;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 50;

/** Letter case and spacing mean nothing in a heading or a name. */
export function plainName(text: string): string {
  return text.trim().replace(/\s+/g, ' ').toLowerCase();
}

function recordsOf(text: string, delimiter: string, to?: number): { line: number; cells: string[] }[] {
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
 * Reads the named columns of a table as a spreadsheet saved it. The heading row, and with it the
 * delimiter, is the first row that has them all.
 */
export function readCsvFile<Key extends string>(
  file: string,
  columns: Readonly<Record<Key, string>>,
): CsvRow<Key>[] {
  const source = readTextFile(file);
  const text = source.includes('"') ? source : straightenQuotes(source);
  const wanted = Object.entries<string>(columns);
  const candidates = DELIMITERS.flatMap((delimiter) => {
    try {
      return recordsOf(text, delimiter, MOST_TITLE_ROWS).map((record, index) => {
        const missing = wanted.filter(
          ([, heading]) => !record.cells.map(plainName).includes(plainName(heading)),
        );
        return { ...record, index, delimiter, missing };
      });
    } catch {
      return [];
    }
  });
  const [heading] = candidates.sort(
    (a, b) =>
      a.missing.length - b.missing.length || (a.missing.length > 0 ? b.cells.length - a.cells.length : 0),
  );
  if (!heading) throw new InputError('it has no table, or a quotation mark in it is never closed.', { file });
  const place = { file, line: heading.line };
  if (heading.missing[0])
    throw new InputError(unknown('column', heading.missing[0][1], heading.cells.filter(Boolean)), place);

  const names = heading.cells.map(plainName);
  const twice = wanted.find(
    ([, name]) => names.indexOf(plainName(name)) !== names.lastIndexOf(plainName(name)),
  );
  if (twice) throw new InputError(`two columns are named "${twice[1]}".`, place);
  try {
    return recordsOf(text, heading.delimiter)
      .slice(heading.index + 1)
      .filter(({ cells }) => cells.some(Boolean))
      .map(({ line, cells }) => {
        if (cells.slice(names.length).some(Boolean))
          throw new InputError(
            `this row has more cells than the heading. Put quotation marks around a value that holds "${heading.delimiter}".`,
            { file, line },
          );
        return {
          line,
          cells: Object.fromEntries(
            wanted.map(([key, name]) => [key, cells[names.indexOf(plainName(name))] ?? '']),
          ) as Record<Key, string>,
        };
      });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${messageOf(error)}.`, { file, line: (error as { lines?: number }).lines });
  }
}
