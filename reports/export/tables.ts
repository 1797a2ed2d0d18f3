// Writes a run's signals, frames and trains as CSV.
import { csvRow } from '../csv.js';
import { Changes, checkSignals } from './changes.js';
import { framesOf } from './frames.js';
import { elapsedMs, type Source } from './source.js';

interface Table {
  heading: string;
  rows(source: Source): Iterable<(string | number | undefined)[]>;
}

export const TABLES = {
  signals: {
    heading: 'scenario signal direction value unit from_ms to_ms after_ms',
    *rows(source) {
      checkSignals(source);
      const changes = new Changes(source.selection.signal);
      const units = new Map(Object.entries(source.run.units));
      for (const [event, setting] of source.events()) {
        for (const { signal, value, isOutput, fromMs, toMs, afterMs } of changes.in(event)) {
          yield [
            setting.scenario,
            signal,
            isOutput ? 'to-device' : 'from-device',
            typeof value === 'number' ? value : String(value),
            units.get(signal),
            elapsedMs(setting, fromMs),
            elapsedMs(setting, toMs),
            afterMs === undefined ? undefined : elapsedMs(setting, afterMs),
          ];
        }
      }
    },
  },
  frames: {
    heading: 'scenario link direction time_ms utc bytes hex',
    *rows(source) {
      for (const [{ t, link, direction, hex }, setting] of framesOf(source)) {
        const timeUs = source.absoluteUs(setting, t);
        const utc = new Date(Math.floor(timeUs / 1000)).toISOString().slice(0, -1);
        const micros = String(timeUs % 1000).padStart(3, '0');
        // Without the prefix, a spreadsheet reads 0103 as 103, and 12e3 as 12000.
        yield [
          setting.scenario,
          link,
          direction,
          elapsedMs(setting, t),
          `${utc}${micros}Z`,
          hex.length / 2,
          `0x${hex}`,
        ];
      }
    },
  },
  trains: {
    heading:
      'scenario train time_ms run_m chainage_m speed_mps acceleration_mps2 limit_mps target_m target_mps target_mps2',
    *rows(source) {
      for (const [event, setting] of source.events()) {
        if (event.type !== 'train') continue;
        const { t, name, runM, chainageM, speedMps, mps2, limitMps, target } = event;
        const aim = [target?.runM, target?.speedMps, target?.mps2];
        yield [
          setting.scenario,
          name,
          elapsedMs(setting, t),
          runM,
          chainageM,
          speedMps,
          mps2,
          limitMps,
          ...aim,
        ];
      }
    },
  },
  cabs: {
    heading: 'scenario train time_ms run_m permitted_mps notch approaching stop_m database',
    *rows(source) {
      for (const [event, setting] of source.events()) {
        if (event.type !== 'cab') continue;
        const { t, train, runM, permittedMps, notch, isApproaching, stopM, database } = event;
        const shown = [permittedMps, notch, String(isApproaching), stopM, database];
        yield [setting.scenario, train, elapsedMs(setting, t), runM, ...shown];
      }
    },
  },
  plots: {
    heading: 'scenario plot series x y',
    *rows(source) {
      for (const [event, { scenario }] of source.events()) {
        if (event.type !== 'plot') continue;
        for (const { name, points } of event.series)
          for (const point of points) yield [scenario, event.title, name, ...point];
      }
    },
  },
} satisfies Record<string, Table>;

export type TableName = keyof typeof TABLES;

export function* csv(source: Source, name: TableName): Generator<string> {
  const table: Table = TABLES[name];
  let isEmpty = true;
  for (const row of table.rows(source)) {
    if (isEmpty) yield csvRow(table.heading.split(' '));
    isEmpty = false;
    yield csvRow(row);
  }
  if (isEmpty) throw source.nothing(name === 'signals' ? 'values' : name);
}
