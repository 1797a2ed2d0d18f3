// The code tables of the systems that send one code.
import type { Word } from './layouts.js';

/** A system's codes in rising order, each with the speed or the distance that it stands for. */
export interface CodeTable {
  codes: readonly (readonly [word: Word, meaning: number])[];
  /** How far each field may be from its nominal value. */
  tolerance: number;
}

/** Of a code that has one field. */
export function codesOf(
  field: string,
  tolerance: number,
  codes: [value: number, meaning: number][],
): CodeTable {
  return { tolerance, codes: codes.map(([value, meaning]) => [{ [field]: value }, meaning]) };
}

/** Undefined for a word that is no code. */
export function meaningOf({ codes, tolerance }: CodeTable, word: Word): number | undefined {
  const isNear = (code: Word): boolean =>
    Object.keys(code).every((field) => Math.abs(word[field]! - code[field]!) <= tolerance + 1e-9);
  return codes.find(([code]) => isNear(code))?.[1];
}

/** The code that means the most, but no more than this. */
export function codeFor({ codes }: CodeTable, most: number): Word {
  return (codes.findLast(([, meaning]) => meaning <= most + 1e-6) ?? codes[0]!)[0];
}
