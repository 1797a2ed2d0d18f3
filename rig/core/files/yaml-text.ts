// Recovers text that YAML has read as a number, such as the serial number 0042 or the firmware 1.10.
import { isPair, isScalar, visit, type Document } from 'yaml';
import type { z } from 'zod';

type Path = readonly PropertyKey[];
type Tree = Record<PropertyKey, unknown>;

/** A copy in which the chosen numbers are text. `path` is that of the set or list that holds one. */
export function withTypedNumbers(
  document: Document,
  isChosen: (role: 'key' | 'value' | number | null, path: string) => boolean,
): Document {
  const copy = document.clone();
  visit(copy, {
    Scalar(role, node, ancestors) {
      if (typeof node.value !== 'number') return;
      const keys = ancestors
        .slice(0, -1)
        .flatMap((one) => (isPair(one) && isScalar(one.key) ? [one.key.value] : []));
      if (isChosen(role, keys.join('.'))) node.value = node.source;
    },
  });
  return copy;
}

export function pathsWantingText(issue: z.core.$ZodIssue): Path[] {
  if (issue.code === 'invalid_union')
    return issue.errors
      .flat()
      .flatMap((inner) => pathsWantingText(inner).map((path) => [...issue.path, ...path]));
  return issue.code === 'invalid_type' && issue.expected === 'string' ? [issue.path] : [];
}

export const valueAt = (tree: unknown, path: Path): unknown =>
  path.reduce((node, key) => (node as Tree | null | undefined)?.[key], tree);

/** Leaves the tree as it is, since aliases share its parts. */
export function withValue(tree: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const changed = withValue((tree as Tree)[key], rest, value);
  return Array.isArray(tree) ? tree.with(key as number, changed) : { ...(tree as Tree), [key]: changed };
}
