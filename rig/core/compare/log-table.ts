// Reads the table of a log.
import { narrowed, plainName, readTable } from '../files/table-file.js';
import { InputError, problemsOf, unknown } from '../input-error.js';
import { UNREADABLE, type Value } from '../signals/signal.js';
import { isUnit, NUMBER_PATTERN, parseQuantity } from '../signals/units.js';
import { LogTimes, type Calendar } from './log-time.js';
import type { SideRules } from './rules.js';

export interface Reading {
  line: number;
  atMs: number;
  /** Undefined for an empty cell of a wide log. */
  value: Value | undefined;
}

export interface LogTable {
  readings: Map<string, Reading[]>;
  units: Map<string, string>;
  /** Nothing said what the times are in. */
  isUnitAssumed: boolean;
}

const HEADINGS = {
  time: /^(?:t|time|time ?stamp|date[ _/]?time|elapsed|時刻|日時)(?:[ _/]*[([]? ?(s|ms|us|µs|min|sec|seconds|utc) ?[)\]]?)?$/,
  signal: /^(?:signal|name|tag|channel)$/,
  value: /^(?:value|state)$/,
};
const WITH_UNIT = /^(.+?)\s*[([]([^()[\]]+)[)\]]$/;
const NUMBER = new RegExp(`^${NUMBER_PATTERN}$`);
const NO_VALUE = /^(?:|[-+]?nan|n\/?a|null|\?+|-+|#.*)$/i;

function valueOf(cell: string, numberOf: (text: string) => string): Value {
  const text = narrowed(cell);
  if (NO_VALUE.test(text)) return UNREADABLE;
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  // Codes such as 007, and integers too long for a number, would lose digits.
  if (!NUMBER.test(text) || /^(?:0\d+|-?\d{16,}|0x[\da-f]{14,})$/i.test(text)) return cell;
  return parseQuantity(numberOf(text)).amount;
}

/** Reads a long log (time, signal, value) or a wide one (time, and a column for each signal). */
export function readLogTable(file: string, rules: SideRules, calendar: Calendar): LogTable {
  const columnOf = (cells: string[], key: keyof typeof HEADINGS): number => {
    const stated = rules.columns[key];
    return cells
      .map(plainName)
      .findIndex((name) => (stated ? name === plainName(stated) : HEADINGS[key].test(narrowed(name))));
  };
  const {
    heading,
    delimiter = ',',
    units: unitRow,
    rows,
  } = readTable(
    file,
    (cells) => {
      const lacking = (['time', 'signal', 'value'] as const).filter(
        (key) => (key === 'time' || rules.columns[key]) && columnOf(cells, key) < 0,
      );
      const problems = lacking.map((key) =>
        rules.columns[key]
          ? unknown('column', rules.columns[key], cells.filter(Boolean))
          : 'no column is called "time". Name it under "columns" in the rules.',
      );
      return cells.filter(Boolean).length < 2
        ? [...problems, 'a log needs a time and at least one more column.']
        : problems;
    },
    { sheet: rules.sheet, mayHaveUnits: true },
  );
  const [time, signal, value] = [
    columnOf(heading.cells, 'time'),
    columnOf(heading.cells, 'signal'),
    columnOf(heading.cells, 'value'),
  ];
  const date = heading.cells.findIndex((cell, index) => index !== time && plainName(cell) === 'date');
  const isLong = signal >= 0 && value >= 0;

  const units = new Map<string, string>();
  const nameOf = (text: string): string => {
    const [, name = text, unit] = WITH_UNIT.exec(narrowed(text)) ?? [];
    if (!unit || !isUnit(unit)) return text;
    if (unit !== (units.get(name) ?? unit)) throw new InputError(`${name} is given in two units.`);
    units.set(name, unit);
    return name;
  };
  const at = <T>(line: number, action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new InputError(problemsOf(error, { file, line }));
    }
  };
  const names = at(heading.line, () => heading.cells.map(nameOf));
  names.forEach((name, index) => unitRow[index] && index !== time && units.set(name, unitRow[index]));
  const twice = names.find((name, index) => name && names.indexOf(name) !== index);
  if (twice) throw new InputError(`two columns are named "${twice}".`, { file, line: heading.line });

  // One number such as 0,25 shows that the comma of 1,500 is a decimal mark too.
  const hasDecimalComma =
    delimiter !== ',' &&
    rows.some(({ cells }) => cells.some((cell) => /^-?(?:0,\d+|\d+,(?:\d\d?|\d{4,}))$/.test(cell)));
  const numberOf = (text: string): string => (hasDecimalComma ? text.replace(',', '.') : text);
  const timeHeading = narrowed(heading.cells[time]!);
  const headed =
    HEADINGS.time.exec(plainName(timeHeading))?.[1] ?? WITH_UNIT.exec(timeHeading)?.[2] ?? unitRow[time];
  const unit = rules['time-unit'] ?? (headed && isUnit(headed) ? headed : undefined);
  const times = new LogTimes(unit ?? 's', calendar, numberOf);

  const readings = new Map<string, Reading[]>();
  for (const { line, cells } of rows) {
    at(line, () => {
      const atMs = times.read(narrowed(`${cells[date] ?? ''} ${cells[time] ?? ''}`.trim()));
      const add = (name: string | undefined, text = ''): void => {
        if (!name) throw new InputError('a value here belongs to no named signal.');
        if (!readings.has(name)) readings.set(name, []);
        readings.get(name)!.push({ line, atMs, value: text || isLong ? valueOf(text, numberOf) : undefined });
      };
      if (isLong) return add(nameOf(cells[signal] ?? ''), cells[value]);
      names.forEach((name, index) => {
        if (index !== time && index !== date && (name || cells[index])) add(name, cells[index]);
      });
    });
  }
  return { readings, units, isUnitAssumed: !unit && times.hasBareNumbers };
}
