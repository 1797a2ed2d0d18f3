// Says in words where what a file states differs from what the journal gives.

const MOST_FLAWS = 10;
const CONTEXT = 60;

const shown = (value: unknown): string => JSON.stringify(value ?? 'nothing').slice(0, 2 * CONTEXT);

export const describeDifference = (subject: string, stated: unknown, truth: unknown): string =>
  `${subject}: it says ${shown(stated)}, but the journal gives ${shown(truth)}.`;

export function differencesOf(stated: unknown, truth: unknown, path = ''): string[] {
  const isTree = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null;
  if (!isTree(stated) || !isTree(truth) || Array.isArray(stated) !== Array.isArray(truth))
    return stated === truth ? [] : [describeDifference(path || 'the whole', stated, truth)];
  const flaws: string[] = [];
  for (const key of new Set([...Object.keys(truth), ...Object.keys(stated)]))
    if (flaws.length < MOST_FLAWS)
      flaws.push(...differencesOf(stated[key], truth[key], path ? `${path}.${key}` : key));
  return flaws.slice(0, MOST_FLAWS);
}

const keysIn = (json: string): number =>
  [...json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"\s*(:)?/g)].filter(([, colon]) => colon).length;

/** JSON may be laid out otherwise. It may not give a key twice, since readers differ on which one counts. */
export function jsonDifferences(stated: string, truth: string): string[] {
  const flaws = differencesOf(JSON.parse(stated), JSON.parse(truth));
  return flaws.length > 0 || keysIn(stated) === keysIn(truth) ? flaws : ['it gives a key twice.'];
}

/** The first place at which they part. */
export function textDifference(stated: string, truth: string): { line: number; message: string } {
  let at = 0;
  while (at < truth.length && stated[at] === truth[at]) at++;
  const around = (text: string): string => text.slice(Math.max(0, at - CONTEXT / 3), at + CONTEXT);
  return {
    line: stated.slice(0, at).split('\n').length,
    message: describeDifference('here', around(stated), around(truth)),
  };
}
