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

const MOST_LISTED = 40;

/** A slip of the fingers: one edit, or one in each three letters, or the same letters in another order. */
function isNear(a: string, b: string): boolean {
  const sorted = (word: string): string => [...word].sort().join('');
  const [edits, length] = [distance(a, b), Math.max(a.length, b.length)];
  return (edits < length && edits <= Math.max(1, length / 3)) || (edits <= 2 && sorted(a) === sorted(b));
}

/** ` Did you mean "contact"?`, or nothing where no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const score = (candidate: string): number => distance(word.toLowerCase(), candidate.toLowerCase());
  const [best] = [...candidates]
    .filter((candidate) => isNear(word.toLowerCase(), candidate.toLowerCase()))
    .sort((a, b) => score(a) - score(b));
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** `unknown signal "contcat". Did you mean "contact"?` */
export function unknown(what: string, word: string, candidates: Iterable<string>): string {
  const valid = [...candidates];
  const start = ['There are none to choose from', 'The only choice is '][valid.length] ?? 'The choices are ';
  const choices = valid.length <= MOST_LISTED ? ` ${start}${valid.join(', ')}.` : '';
  return `unknown ${what} "${word}".${didYouMean(word, valid) || choices}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
