// Holds the data that Allure 2 or 3 has put into report.html to the results that it was made from.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeDifference } from './differences.js';

/** The shapes of our results, of Allure 2's and of Allure 3's, in one. */
interface Item {
  uid?: string;
  id?: string;
  nodeId?: string;
  name?: string;
  status?: string;
  type?: string;
  start?: number;
  time?: { start?: number };
  statusDetails?: { message?: string };
  statusMessage?: string;
  error?: { message?: string };
  descriptionHtml?: string;
  labels?: { name: string; value: string }[];
  links?: { name: string; url: string }[];
  steps?: Item[];
  testStage?: Item;
  /** Allure 3 means by this that it has retries. */
  retry?: boolean;
  isRetry?: boolean;
}

const MOST_FLAWS = 10;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };

const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** Allure lays a description out anew. */
const wordsOf = (html = ''): string =>
  html
    .replace(/<[^>]*>|&#10;|&nbsp;|\s/g, '')
    .replace(/&(amp|lt|gt|quot|#39);/g, (_, name: string) => ENTITIES[name]!);

const stepsOf = (item: Item): unknown[] =>
  ((item.testStage ?? item).steps ?? [])
    .filter(({ type }) => type !== 'attachment')
    .map((step) => [step.name, step.status, stepsOf(step)]);

const keyOf = ({ labels = [], start, time }: Item): string =>
  `scenario ${labels.find(({ name }) => name === 'scenario')?.value ?? 'of the whole run'} at ${start ?? time?.start}`;

const statementsOf = (item: Item): Record<string, unknown> => ({
  name: item.name,
  status: item.status,
  message: item.statusDetails?.message ?? item.statusMessage ?? item.error?.message ?? '',
  steps: stepsOf(item),
  links: item.links?.map(({ name, url }) => [name, url]) ?? [],
  description: wordsOf(item.descriptionHtml),
});

function* itemsIn(tree: unknown): Generator<Item> {
  if (typeof tree !== 'object' || tree === null) return;
  yield tree;
  for (const child of Object.values(tree)) yield* itemsIn(child);
}

export function checkAllurePage(file: string, results: string): string[] {
  const read = (ending: string): Buffer[] =>
    readdirSync(results).flatMap((name) => (name.endsWith(ending) ? readFileSync(join(results, name)) : []));
  const truths = new Map(
    read('-result.json')
      .map((bytes) => JSON.parse(String(bytes)) as Item)
      .map((item) => [keyOf(item), item]),
  );
  const charts = new Set(read('.svg').map(hashOf));
  const calls = [
    ...readFileSync(file, 'latin1').matchAll(
      /\bd\(["']((?:data|widgets)\/[^"']+)["'],\s*["']([^"']*)["']\)/g,
    ),
  ];
  const data = new Map(calls.map(([, name, text]) => [name!, Buffer.from(text!, 'base64')]));
  const parse = (names: RegExp): Item[] =>
    [...data].flatMap(([name, bytes]) => (names.test(name) ? [JSON.parse(String(bytes)) as Item] : []));

  const tests = parse(/^data\/test-(cases|results)\//);
  const flaws = tests.flatMap((test) => {
    const [stated, truth] = [test, truths.get(keyOf(test)) ?? {}].map(statementsOf);
    const wrong = Object.keys(truth!).find(
      (key) => JSON.stringify(stated![key]) !== JSON.stringify(truth![key]),
    );
    return wrong ? describeDifference(`the ${wrong} of ${keyOf(test)}`, stated![wrong], truth![wrong]) : [];
  });
  const keys = new Set(tests.map(keyOf));
  for (const key of truths.keys()) if (!keys.has(key)) flaws.push(`${key}: it is left out.`);
  for (const [name, bytes] of data)
    if (name.startsWith('data/attachments/') && !charts.has(hashOf(bytes)))
      flaws.push(`${name}: it is no chart of this run.`);

  // The trees and the widgets name each result again.
  const byId = new Map(tests.map((test) => [test.uid ?? test.id, test]));
  for (const item of itemsIn(parse(/^(widgets\/.*|data\/[^/]*)\.json$/))) {
    const test = byId.get(item.uid ?? item.nodeId ?? item.id);
    if (test && item.status && (item.status !== test.status || (item.name ?? test.name) !== test.name))
      flaws.push(
        describeDifference(`a list of ${keyOf(test)}`, [item.name, item.status], [test.name, test.status]),
      );
  }
  const [totals] = parse(/^widgets\/(summary|statistic)\.json$/) as { statistic?: Record<string, number> }[];
  const counts = (totals?.statistic ?? totals ?? {}) as Record<string, number>;
  for (const status of ['passed', 'failed', 'broken', 'skipped']) {
    const count = tests.filter((test) => !(test.isRetry ?? test.retry) && test.status === status).length;
    if ((counts[status] ?? 0) !== count)
      flaws.push(describeDifference(`the count of ${status}`, counts[status], count));
  }
  return flaws.slice(0, MOST_FLAWS);
}
