// Reads users' YAML files, and keeps the place of each value.
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  YAMLParseError,
  type Document,
  type Node,
} from 'yaml';
import type { z } from 'zod';
import { InputError, messageOf, problemsOf, unknown, type Place, type Problem } from '../input-error.js';
import { readTextFile, straightenQuotes } from './text-file.js';
import { pathsWantingText, valueAt, withTypedNumbers, withValue } from './yaml-text.js';

export const MAX_YAML_BYTES = 4 * 1024 * 1024;
export const MAX_YAML_ALIASES = 1000;
const DOCUMENTS_KEPT = 100;

export type Path = readonly PropertyKey[];

const TYPE_NAMES: Record<string, string> = {
  object: 'a set of keys and values',
  record: 'a set of keys and values',
  array: 'a list',
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  const given =
    input === null
      ? 'empty'
      : typeof input === 'object'
        ? TYPE_NAMES[Array.isArray(input) ? 'array' : 'object']
        : JSON.stringify(input);
  if (input === undefined) return 'it is missing.';
  switch (issue.code) {
    case 'invalid_type':
      return `it must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, but it is ${given}.`;
    case 'invalid_value':
      return typeof input === 'string' && typeof issue.values[0] === 'string'
        ? unknown('value', input, issue.values.map(String))
        : `it must be ${issue.values.join(' or ')}, but it is ${given}.`;
    case 'too_small':
      return issue.origin === 'number'
        ? `it must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, but it is ${given}.`
        : 'it is empty.';
    case 'too_big':
      return `it must be at most ${issue.maximum}, but it is ${given}.`;
    case 'invalid_key':
      return issue.issues[0]?.message;
    case 'invalid_union':
      return `it cannot be ${given}.`;
  }
  return undefined;
}

/** The library's own check compares each key with every other, which is slow for thousands of signals. */
function refuseRepeatedKeys(document: Document): void {
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        const at = key.range![0];
        if (seen.has(key.value))
          document.errors.push(new YAMLParseError([at, at + 1], 'DUPLICATE_KEY', 'Map keys must be unique'));
        seen.add(key.value);
      }
    },
  });
}

/** By their text, since many links and runs read the same few files. */
const documents = new Map<string, { document: Document; lines: LineCounter }>();

function documentOf(text: string): { document: Document; lines: LineCounter } {
  if (!documents.has(text)) {
    if (documents.size >= DOCUMENTS_KEPT) documents.clear();
    const lines = new LineCounter();
    const document = parseDocument(text, {
      lineCounter: lines,
      merge: true,
      prettyErrors: false,
      uniqueKeys: false,
    });
    refuseRepeatedKeys(document);
    documents.set(text, { document, lines });
  }
  return documents.get(text)!;
}

/** A user's YAML file, which can say on what line each of its values stands. */
export class YamlFile {
  readonly data: unknown;
  private readonly lines: LineCounter;
  private readonly document: Document;

  private asTyped: unknown;

  /** `named` matches the dotted path of each set whose keys are names, and so stay as they were typed. */
  constructor(
    readonly file: string,
    named?: RegExp,
  ) {
    // Curly quotes inside straight ones are the user's text.
    const text = readTextFile(file, { maxBytes: MAX_YAML_BYTES }).replace(/^[^"\n]*$/gm, straightenQuotes);
    ({ document: this.document, lines: this.lines } = documentOf(text));
    const [flaw] = [...this.document.errors, ...this.document.warnings];
    if (flaw) throw new InputError(`this is not valid YAML: ${flaw.message}.`, this.placeAt(flaw.pos[0]));
    if (named)
      this.document = withTypedNumbers(this.document, (role, path) => role === 'key' && named.test(path));
    try {
      this.data = this.document.toJS({ maxAliasCount: MAX_YAML_ALIASES });
    } catch (error) {
      const isBomb = /alias count/i.test(messageOf(error));
      throw new InputError(
        isBomb
          ? `its aliases expand more than ${MAX_YAML_ALIASES} times, which is the limit.`
          : `${messageOf(error)}.`,
        { file },
      );
    }
  }

  /** The place of a value, or of the nearest thing around it that is in the file. */
  placeOf(path: Path): Place {
    let node: unknown = this.document.contents;
    let offset = (node as Node | null)?.range?.[0] ?? 0;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
        : undefined;
      const found = (pair ? pair.key : isSeq(node) ? node.items[Number(step)] : undefined) as
        Node | undefined;
      if (!found) break;
      offset = found.range?.[0] ?? offset;
      node = pair ? pair.value : found;
    }
    return this.placeAt(offset);
  }

  /** The text of the value at this path, such as `0042` where YAML reads 42. */
  typed(path: Path): string | undefined {
    this.asTyped ??= withTypedNumbers(this.document, (role) => role !== 'key').toJS({ maxAliasCount: -1 });
    const found = valueAt(this.asTyped, path);
    return typeof found === 'string' ? found : undefined;
  }

  problem(path: Path, message: string): Problem {
    return { ...this.placeOf(path), message: path.length > 0 ? `${path.join('.')}: ${message}` : message };
  }

  /** Runs an action, and places any InputError from it at `path`. */
  at<T>(path: Path, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(
        problemsOf(error).map((problem) =>
          problem.file ? problem : this.problem([...path, ...(problem.path ?? [])], problem.message),
        ),
      );
    }
  }

  /** Checks `data`, which stands at `path` in this file. A number where only text will do is that text. */
  parse<T>(schema: z.ZodType<T>, data: unknown, path: Path = []): T {
    // A schema is used too seldom to repay compiling it.
    const result = schema.safeParse(data, { error: explain, jitless: true });
    if (result.success) return result.data;
    let mended = data;
    for (const at of result.error.issues.flatMap((issue) => pathsWantingText(issue))) {
      const text = typeof valueAt(data, at) === 'number' ? this.typed([...path, ...at]) : undefined;
      if (text !== undefined) mended = withValue(mended, at, text);
    }
    if (mended !== data) return this.parse(schema, mended, path);
    throw new InputError(result.error.issues.flatMap((issue) => this.problemsOfIssue(issue, path)));
  }

  private problemsOfIssue(issue: z.core.$ZodIssue, base: Path): Problem[] {
    const path = [...base, ...issue.path];
    if (issue.code === 'unrecognized_keys') {
      const messages = issue.message.split('\n');
      return issue.keys.map((key, index) => ({
        ...this.problem(path, messages[index] ?? issue.message),
        ...this.placeOf([...path, key]),
      }));
    }
    // Of several allowed forms, report on the one that the user evidently meant.
    const isWrongForm = (inner: z.core.$ZodIssue): boolean =>
      inner.code === 'invalid_type' && inner.path.length === 0;
    const meant = issue.code === 'invalid_union' && issue.errors.find((form) => !form.some(isWrongForm));
    return meant
      ? meant.flatMap((inner) => this.problemsOfIssue(inner, path))
      : [this.problem(path, issue.message)];
  }

  private placeAt(offset: number): Place {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line: Math.max(1, line), column: col };
  }
}
