// Turns the workbook on its standard input into JSON: the name of each sheet, and its cells as text.
// It is a process of its own because the library is asynchronous, and so that no workbook can exhaust the rig.
import { buffer } from 'node:stream/consumers';
import { types } from 'node:util';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/node';

const MAX_UNPACKED_BYTES = 128 * 1024 * 1024;

/** The library reads a failed or uncalculated formula as an empty cell, which could pass for "no scale". */
function withErrorsAsText(xml: Uint8Array): Uint8Array<ArrayBuffer> {
  const text = strFromU8(xml)
    .replace(/(<(?:\w+:)?c [^<>]*?t=")e"/g, '$1str"')
    .replace(
      /<c r="(\w+)"(?: s="\d+")?(?: t="n")?><f(?:[^<>]*\/>|[^<>]*>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c r="$1" t="str"><v>#NOT-CALCULATED</v></c>',
    );
  return strToU8(text);
}

function repacked(bytes: Buffer): Buffer {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      if ((total += originalSize) <= MAX_UNPACKED_BYTES) return true;
      throw new Error(`it unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
    },
  });
  for (const name in parts) if (name.includes('/worksheets/')) parts[name] = withErrorsAsText(parts[name]!);
  return Buffer.from(zipSync(parts, { level: 0 }));
}

function textOf(cell: unknown): string {
  // A spreadsheet shows 15 digits, and so hides the last bit of a sum.
  if (typeof cell === 'number') return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
  if (!types.isDate(cell)) return String((cell as string | boolean | null) ?? '');
  // A time with no date is stored as one on the first day of the calendar.
  return cell.toISOString().slice(cell.getUTCFullYear() < 1905 ? 11 : 0, -1);
}

try {
  const sheets = await readExcelFile(repacked(await buffer(process.stdin)));
  process.stdout.write(
    JSON.stringify(sheets.map(({ sheet, data }) => [sheet, data.map((row) => row.map(textOf))])),
  );
} catch (error) {
  process.stderr.write((error as Error).message);
  process.exitCode = 1;
}
