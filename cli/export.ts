// `safeside export`: writes a run's frames or signals for other tools.
import { extname } from 'node:path';
import { candump } from '../reports/export/candump.js';
import { pcapng } from '../reports/export/pcapng.js';
import { Source, type Selection } from '../reports/export/source.js';
import { csv, TABLES, type TableName } from '../reports/export/tables.js';
import { vcd } from '../reports/export/vcd.js';
import { checkSeal, describeBreak } from '../reports/seal/seal.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import { isInside } from '../rig/core/files/path-in.js';
import { pour, tell } from './output.js';

interface Options extends Selection {
  format?: string;
  table?: string;
  out?: string;
}

interface Format {
  extension: string;
  /** What it holds, if there is no choice. */
  table?: TableName;
  write(source: Source, table: TableName): Iterable<string> | Iterable<Buffer>;
}

const FORMATS = new Map<string, Format>([
  ['pcapng', { extension: '.pcapng', table: 'frames', write: pcapng }],
  ['candump', { extension: '.log', table: 'frames', write: candump }],
  ['vcd', { extension: '.vcd', table: 'signals', write: vcd }],
  ['csv', { extension: '.csv', write: csv }],
]);

function formatOf({ format: name, out = '' }: Options): Format {
  const format =
    name === undefined
      ? [...FORMATS.values()].find(({ extension }) => extension === extname(out).toLowerCase())
      : FORMATS.get(name);
  if (format) return format;
  if (name !== undefined) throw new InputError(`--format: ${unknown('format', name, FORMATS.keys())}`);
  const choices = [...FORMATS].map(([known, { extension }]) => `${known} (${extension})`).join(', ');
  throw new InputError(`Give --format, or an --out whose extension shows it: ${choices}.`);
}

function tableOf(format: Format, { table: name, link, signal }: Options): TableName {
  if (name !== undefined && format.table) throw new InputError('--table is only for the format csv.');
  if (name !== undefined && !Object.hasOwn(TABLES, name))
    throw new InputError(`--table: ${unknown('table', name, Object.keys(TABLES))}`);
  const table = format.table ?? (name as TableName | undefined) ?? (link ? 'frames' : 'signals');
  if (link && table !== 'frames')
    throw new InputError(`--link chooses frames, but this export has ${table}.`);
  if (signal && table !== 'signals')
    throw new InputError(`--signal chooses signals, but this export has ${table}.`);
  return table;
}

export default async function exportRun(folder: string, options: Options): Promise<number> {
  const { out } = options;
  const format = formatOf(options);
  const table = tableOf(format, options);
  const source = new Source(folder, options);
  if (out !== undefined && isInside(folder, out))
    throw new InputError("it is inside the run's folder, which is sealed. Name a file elsewhere.", {
      file: out,
    });
  if (out === undefined && format.write === pcapng && process.stdout.isTTY)
    throw new InputError('A pcapng file is not text. Give --out, or a pipe.');
  const code = await pour(format.write(source, table), out);
  tell([...source.notes, describeBreak(checkSeal(folder)) ?? []].flat());
  return code;
}
