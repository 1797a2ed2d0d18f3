// Makes a line from a table of stations.
import { narrowed, readColumns } from '../../core/files/table-file.js';
import { InputError, problemsOf } from '../../core/input-error.js';
import { convert, parseQuantity } from '../../core/signals/units.js';
import type { LineDocument } from '../model/schema.js';
import { metres, type Imported } from './imported.js';

export interface StationList {
  stations: [name: string, atM: number][];
  /** Set when the last row repeats the first. */
  loopM?: number;
  lines: Map<string, number>;
}

export function readStationList(file: string, sheet?: string): StationList {
  const rows = readColumns(file, { station: 'station', km: 'km' }, { sheet, mayHaveUnits: true }).map(
    ({ line, cells }) => {
      try {
        if (cells.station === '') throw new InputError('the station has no name.');
        if (/^(grand )?total:?$|^sum(me)?:?$|^合計$/i.test(cells.station))
          throw new InputError(
            `"${cells.station}" looks like a total, and not a station. Take this row out.`,
          );
        // A distance in km is never in thousands, so its comma is a decimal one.
        const quantity = parseQuantity(narrowed(cells.km).replace(/^(\d+),(\d+)(?=$| km$)/, '$1.$2'));
        return { line, name: cells.station, atM: convert({ ...quantity, unit: quantity.unit || 'km' }, 'm') };
      } catch (error) {
        throw new InputError(problemsOf(error, { file, line }));
      }
    },
  );
  const last = rows.length > 2 && rows.at(-1)!.name === rows[0]!.name ? rows.pop() : undefined;
  const twin = rows.find(({ name }, index) => rows.findIndex((other) => other.name === name) < index);
  if (twin) throw new InputError(`"${twin.name}" is listed twice.`, { file, line: twin.line });
  return {
    stations: rows.map(({ name, atM }) => [name, atM]),
    loopM: last && last.atM - rows[0]!.atM,
    lines: new Map(rows.map(({ name, line }) => [name, line])),
  };
}

export function importStationList(file: string): Imported<LineDocument> {
  const { stations, loopM, lines } = readStationList(file);
  return {
    document: {
      version: 1,
      layout: {
        ...(loopM !== undefined && { loop: metres(loopM) }),
        stations: Object.fromEntries(stations.map(([name, atM]) => [name, metres(atM)])),
      },
    },
    notes: [
      'Only the columns "station" and "km" were read. The speed limit, platforms, blocks and signals are our defaults.',
    ],
    lineOf: (path) => lines.get(String(path[2])),
  };
}
