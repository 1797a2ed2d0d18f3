// Errors in what a user wrote, with their places.
import { distance } from 'fastest-levenshtein';

export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

export interface Problem extends Place {
  message: string;
  /** Keys that lead further into the value that was being checked. */
  path?: readonly PropertyKey[];
}

/** Something that the user wrote is wrong. It is shown without a stack trace, and exits 2. */
export class InputError extends Error {
  readonly problems: Problem[];

  constructor(problems: string | Problem[], place: Place = {}) {
    const list = typeof problems === 'string' ? [{ ...place, message: problems }] : problems;
    const distinct = new Map(list.map((problem) => [describeProblem(problem), problem]));
    super([...distinct.keys()].join('\n'));
    this.name = 'InputError';
    this.problems = [...distinct.values()];
  }
}

function describeProblem({ file, line, column, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return place ? `${place}: ${message}` : message;
}

/** The problems of an InputError, placed where they have no place yet. Any other error is thrown on. */
export function problemsOf(error: unknown, place: Place = {}): Problem[] {
  if (!(error instanceof InputError)) throw error;
  return error.problems.map((problem) => (problem.file ? problem : { ...place, ...problem }));
}

/** Runs an action on a part of some data, and says in any InputError which part it was. */
export function within<T>(path: readonly PropertyKey[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(
      problemsOf(error).map((problem) =>
        problem.file ? problem : { ...problem, path: [...path, ...(problem.path ?? [])] },
      ),
    );
  }
}

/** Maps every item, and reports the problems of all of them together. */
export function collectProblems<T, R>(items: readonly T[], map: (item: T) => R): R[] {
  const problems: Problem[] = [];
  const results = items.flatMap((item) => {
    try {
      return [map(item)];
    } catch (error) {
      problems.push(...problemsOf(error));
      return [];
    }
  });
  if (problems.length > 0) throw new InputError(problems);
  return results;
}

export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const score = (candidate: string): number => distance(word.toLowerCase(), candidate.toLowerCase());
  let best: string | undefined;
  for (const candidate of candidates)
    if (best === undefined || score(candidate) < score(best)) best = candidate;
  return best;
}

/** `unknown signal "contcat". Did you mean "contact"?` */
export function unknown(what: string, word: string, candidates: Iterable<string>): string {
  const valid = [...candidates];
  const best = nearest(word, valid);
  if (best === undefined) return `unknown ${what} "${word}". There are none to choose from.`;
  const isFar = distance(word.toLowerCase(), best.toLowerCase()) > Math.max(2, word.length / 2);
  const list = isFar && valid.length > 1 && valid.length <= 24 ? ` The choices are ${valid.join(', ')}.` : '';
  return `unknown ${what} "${word}". Did you mean "${best}"?${list}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
