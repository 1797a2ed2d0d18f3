/** Worst first. A fail outranks the rest: nothing that the rig does wrong later can excuse it. */
export const VERDICTS = ['fail', 'error', 'inconclusive', 'not-run', 'pass', 'not-applicable'] as const;

export type Verdict = (typeof VERDICTS)[number];

export function worst(verdicts: Iterable<Verdict>): Verdict {
  const present = new Set(verdicts);
  return VERDICTS.find((verdict) => present.has(verdict)) ?? 'not-applicable';
}

export const EXIT = { pass: 0, fail: 1, badInput: 2, unproven: 3 } as const;

export function exitCodeOf(verdict: Verdict): number {
  return verdict === 'pass' || verdict === 'fail' ? EXIT[verdict] : EXIT.unproven;
}
