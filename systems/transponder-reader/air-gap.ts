// What passes between a transponder and its reader.
import { compileLayout } from 'safeside/protocols';

/** The antenna is in a transponder's field for this far. */
export const CONTACT_LENGTH_M = 0.6;
/** 64 bits at 64 kbit/s. */
export const COPY_MS = 1;
export const DATA_BYTES = 6;

export const airGap = compileLayout([
  { name: 'data', bytes: DATA_BYTES, type: 'hex' },
  { name: 'crc', crc: 'CRC-16/IBM-3740' },
]);

export function contactMs(speedKmh: number): number {
  return (CONTACT_LENGTH_M * 3600) / Math.max(speedKmh, 0.1);
}

export function telegramOf(data: number): string {
  return data
    .toString(16)
    .toUpperCase()
    .padStart(2 * DATA_BYTES, '0');
}

/** What the transponder sends again and again. */
export function copyOf(data: number, damage: string): Buffer {
  const copy = airGap.encode({ data: telegramOf(data) });
  if (damage === 'corrupted') copy[2]! ^= 0x10;
  return damage === 'truncated' ? copy.subarray(0, -2) : copy;
}
