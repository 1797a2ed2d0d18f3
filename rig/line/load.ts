// Finds and reads lines and trains.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import type { z } from 'zod';
import { InputError, problemsOf, unknown } from '../core/input-error.js';
import { packageFile } from '../core/files/package-files.js';
import { readTextFile } from '../core/files/text-file.js';
import { YamlFile } from '../core/files/yaml-file.js';
import type { Imported } from './import/imported.js';
import { importRailml } from './import/railml.js';
import { importRollingStock, importRunningPath, railtoolkitSort } from './import/railtoolkit.js';
import { importStationList, readStationList } from './import/station-list.js';
import { compileLine } from './model/compile.js';
import type { Line } from './model/line.js';
import { lineSchema, type LineDocument, type LineSpec } from './model/schema.js';
import { expandLayout } from './model/short-form.js';
import { compileStock, stockSchema, type Stock, type StockDocument } from './model/stock.js';

const FOLDERS = { line: ['lines'], train: ['lines', 'trains'] };

export type Loaded = ({ line: Line; document: LineDocument } | { stock: Stock; document: StockDocument }) & {
  notes: string[];
};

export function shippedNames(what: keyof typeof FOLDERS): string[] {
  return readdirSync(packageFile(...FOLDERS[what])).flatMap((file) =>
    extname(file) === '.yaml' ? basename(file, '.yaml') : [],
  );
}

/** Takes a file, or the name of a shipped one. */
export function findFile(what: keyof typeof FOLDERS, name: string, folder: string): string {
  const file = isAbsolute(name) ? name : join(folder, name);
  if (existsSync(file) && statSync(file).isFile()) return file;
  if (shippedNames(what).includes(name)) return packageFile(...FOLDERS[what], `${name}.yaml`);
  if (/[./\\]/.test(name)) throw new InputError(`there is no ${what} file ${file}.`);
  throw new InputError(unknown(what, name, shippedNames(what)));
}

function lineOfSpec(spec: LineSpec, file: string): Line {
  const { layout } = spec;
  if (!layout) return compileLine(spec, basename(file, extname(file)));
  const list =
    typeof layout.stations === 'string'
      ? readStationList(join(dirname(file), layout.stations), layout.sheet)
      : undefined;
  // JavaScript reorders keys that are numbers, as a station's name may be.
  const written = Object.entries(list ? {} : (layout.stations as Record<string, number>));
  const stations =
    list?.stations ??
    (written.some(([name]) => /^\d+$/.test(name)) ? written.sort(([, a], [, b]) => a - b) : written);
  return lineOfSpec(
    { ...expandLayout(spec, { ...layout, loop: layout.loop ?? list?.loopM }, stations), layout: undefined },
    file,
  );
}

/** Checks what an importer made, and places any problem in the file that it came from. */
function fromImport<Schema extends z.ZodType, Result>(
  file: string,
  imported: Imported<z.input<Schema>>,
  schema: Schema,
  compile: (spec: z.output<Schema>) => Result,
): Result {
  try {
    const { data, error } = schema.safeParse(imported.document);
    if (error) throw new InputError(error.issues.map(({ path, message }) => ({ path, message })));
    return compile(data);
  } catch (error) {
    throw new InputError(
      problemsOf(error).map(({ path = [], ...problem }) =>
        problem.file
          ? problem
          : {
              file,
              line: imported.lineOf?.(path),
              message: `${path.length > 0 ? `${path.join('.')}: ` : ''}${problem.message}`,
            },
      ),
    );
  }
}

/** Reads a line or a train in any format that we know, which its content shows. */
export function loadFile(file: string): Loaded {
  const name = basename(file, extname(file));
  const asLine = (imported: Imported<LineDocument>): Loaded => ({
    ...imported,
    line: fromImport(file, imported, lineSchema, (spec) => lineOfSpec(spec, file)),
  });
  if (/\.xlsx$/i.test(file)) return asLine(importStationList(file));
  if (/^\s*</.test(readTextFile(file))) return asLine(importRailml(file));
  if (/^\.(csv|tsv|txt)$/i.test(extname(file))) return asLine(importStationList(file));

  const yaml = new YamlFile(file);
  const sort = railtoolkitSort(yaml);
  if (sort === 'path') return asLine(importRunningPath(yaml));
  if (sort === 'stock') {
    const imported = importRollingStock(yaml);
    return {
      ...imported,
      stock: fromImport(file, imported, stockSchema, (spec) => compileStock(spec, name)),
    };
  }
  if (['mass', 'effort'].some((key) => Object.hasOwn(yaml.data ?? {}, key))) {
    return {
      notes: [],
      document: yaml.data as StockDocument,
      stock: yaml.at([], () => compileStock(yaml.parse(stockSchema, yaml.data), name)),
    };
  }
  return {
    notes: [],
    document: yaml.data as LineDocument,
    line: yaml.at([], () => lineOfSpec(yaml.parse(lineSchema, yaml.data), file)),
  };
}

export function loadLine(name: string, folder = '.'): { line: Line; notes: string[] } {
  const file = findFile('line', name, folder);
  const loaded = loadFile(file);
  if ('line' in loaded) return loaded;
  throw new InputError('this is a train, and a line is needed.', { file });
}

export function loadStock(name: string, folder = '.'): { stock: Stock; notes: string[] } {
  const file = findFile('train', name, folder);
  const loaded = loadFile(file);
  if ('stock' in loaded) return loaded;
  throw new InputError('this is a line, and a train is needed.', { file });
}
