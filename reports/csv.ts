// Writes CSV that a spreadsheet opens safely.
import { printable } from './markup.js';

/** A spreadsheet takes these for the start of a formula, even after blanks. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/;
/** Some spreadsheets split at a semicolon or a tab, which would begin a cell that was not guarded. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

function cellOf(cell: string | number | undefined): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number' && Number.isFinite(cell)) return String(cell);
  const plain = String(cell).replace(/[^\r]+/g, printable);
  const text = FORMULA.test(plain) ? `'${plain}` : plain;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One RFC 4180 line. Text that could be taken for a formula gets an apostrophe in front. */
export function csvRow(cells: readonly (string | number | undefined)[]): string {
  return `${cells.map(cellOf).join(',')}\r\n`;
}
