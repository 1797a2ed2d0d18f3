// Reads the times of one log, row after row.
import { toMicrosecond } from '../time/clock.js';
import { InputError } from '../input-error.js';
import { convert, isQuantity, parseQuantity } from '../signals/units.js';

const DAY_MS = 86_400_000;
const CLOCK = /^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)\s*([AP]M)?\s*(?:(Z|UTC)|([-+])(\d\d):?(\d\d)?)?$/i;
const DATED = /^(\d{4})[-/](\d\d?)[-/](\d\d?)[T\s]+(.+)$/i;

/** The day, in milliseconds, from whose midnight dated times count. Two logs share one. */
export interface Calendar {
  originMs?: number;
}

function dayNumber(year: number, month: number, day: number): number {
  // The year is taken to begin in March, so that the leap day is its last.
  const first = (ofMonth: number): number => {
    const [y, m] = ofMonth > 2 ? [year, ofMonth - 3] : [year - 1, ofMonth + 9];
    const leapDays = Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400);
    return 365 * y + leapDays + Math.floor((153 * m + 2) / 5);
  };
  if (month < 1 || month > 12 || day < 1 || day > first(month + 1) - first(month))
    throw new InputError(`there is no day ${day} in month ${month} of ${year}.`);
  return first(month) + day - 1;
}

function clockOf(text: string): { ofDayMs: number; zoneMs: number } | undefined {
  const [, hours, minutes, seconds, half, , sign, zoneHours = 0, zoneMinutes = 0] = CLOCK.exec(text) ?? [];
  if (seconds === undefined) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return {
    ofDayMs: ((hour * 60 + Number(minutes)) * 60 + Number(seconds.replace(',', '.'))) * 1000,
    zoneMs: (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes)) * 60_000,
  };
}

/** Such as `-1.5 s` or `-09:15:00`. */
export function parseOffsetMs(text: string): number {
  const clock = clockOf(text.replace(/^[-+]/, ''));
  return clock ? (text.startsWith('-') ? -1 : 1) * clock.ofDayMs : convert(parseQuantity(text), 'ms');
}

export class LogTimes {
  /** Whether a time came with no unit of its own. */
  hasBareNumbers = false;
  private form: string | undefined;
  private latestMs: number | undefined;

  constructor(
    private readonly unit: string,
    private readonly calendar: Calendar,
    private readonly numberOf: (text: string) => string,
  ) {}

  read(text: string): number {
    const [form, timeMs] = this.parse(text);
    if (form !== (this.form ??= form))
      throw new InputError(`"${text}" is ${form}, but the log began with ${this.form}.`);
    return (this.latestMs = toMicrosecond(timeMs));
  }

  private parse(text: string): [form: string, timeMs: number] {
    if (isQuantity(text) && !text.includes(':') && !/\d[-/]\d/.test(text)) {
      const { amount, unit } = parseQuantity(this.numberOf(text));
      this.hasBareNumbers ||= unit === '';
      return ['a number', amount * convert({ amount: 1, unit: unit || this.unit }, 'ms')];
    }
    const [, year, month, day, rest = text] = DATED.exec(text) ?? [];
    const clock = clockOf(rest);
    if (!clock)
      throw new InputError(
        `"${text}" is not a time. Write such as 12.5, 09:15:00.250 or 2026-03-01T09:15:00.250Z.`,
      );
    const timeMs = clock.ofDayMs - clock.zoneMs;
    if (year === undefined) {
      // A step of nearly a day is the passing of midnight.
      const days = Math.trunc(((this.latestMs ?? timeMs) - timeMs) / DAY_MS + 0.5);
      return ['a time of day', timeMs + Math.max(0, days) * DAY_MS];
    }
    const midnightMs = dayNumber(Number(year), Number(month), Number(day)) * DAY_MS;
    return ['a date and time', midnightMs - (this.calendar.originMs ??= midnightMs - clock.zoneMs) + timeMs];
  }
}
