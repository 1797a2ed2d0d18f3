// Reads the values of the command line's options.
import { InvalidArgumentError } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function count(text: string): number {
  if (wholeNumber(text) === 0) throw new InvalidArgumentError('It must be at least 1.');
  return Number(text);
}

/** In milliseconds. A timer holds no more than 24 days. */
export function timeSpan(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(s|m|min|h|d)$/.exec(text) ?? [];
  const spanMs = Number(amount) * 1000 * ({ s: 1, h: 3600, d: 86_400 }[unit!] ?? 60);
  if (!(spanMs > 0 && spanMs < 2 ** 31))
    throw new InvalidArgumentError('It must be a time such as 90s, 10m or 2h, of at most 24d.');
  return spanMs;
}

export function pace(text: string): number {
  const number = Number(text.replace(/[x×]$/, ''));
  if (!(number > 0 && number <= 1000))
    throw new InvalidArgumentError('It must be above 0, and at most 1000.');
  return number;
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
