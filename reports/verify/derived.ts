// Makes a run's reports again, and holds those in its folder to them word for word.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, type Problem } from '../../rig/core/input-error.js';
import { bannerHtml } from '../allure/banner.js';
import { deriveReports } from '../derive.js';
import { DERIVED } from '../files.js';
import { readRecord } from '../record.js';
import { entriesOf } from '../seal/manifest.js';
import { withoutOnwardLinks } from '../test-report/results.js';
import { jsonDifferences, textDifference } from './differences.js';

const MOST_FLAWS = 30;

function compare(file: string, truth: string): Problem[] {
  if (!existsSync(file)) return [{ file, message: 'it is missing.' }];
  try {
    const stated = readFileSync(file, 'utf8');
    // Writing turns half of a character into the mark for one that is unknown.
    const isSame = (text: string): boolean => stated === text || stated === Buffer.from(text).toString();
    if (isSame(truth)) return [];
    if (file.endsWith(DERIVED.testReport) && !stated.includes('steps and charts</a>'))
      truth = withoutOnwardLinks(truth);
    if (isSame(truth)) return [];
    return file.endsWith('.json')
      ? jsonDifferences(stated, truth).map((message) => ({ file, message }))
      : [{ file, ...textDifference(stated, truth) }];
  } catch (error) {
    return [{ file, message: `it is damaged: ${messageOf(error)}.` }];
  }
}

function checkBanner(file: string, banner: string): Problem[] {
  if (!existsSync(file)) return [];
  const page = readFileSync(file, 'utf8');
  const body = /<body[^>]*>/.exec(page);
  const at = (body?.index ?? 0) + (body?.[0].length ?? 0);
  const truth = page.slice(0, at) + banner;
  return page.startsWith(truth) ? [] : [{ file, ...textDifference(page, truth) }];
}

export function checkDerived(folder: string): Problem[] {
  const record = readRecord(folder);
  const [flaws, names] = [[] as Problem[], new Set<string>()];
  const results = deriveReports(folder, record, (name, text) => {
    names.add(name);
    if (flaws.length < MOST_FLAWS) flaws.push(...compare(join(folder, name), text));
  });
  const strays = entriesOf(folder)
    .map(([name]) => name)
    .filter(
      (name) =>
        [DERIVED.allure, DERIVED.charts].some((top) => name.startsWith(`${top}/`)) && !names.has(name),
    )
    .slice(0, MOST_FLAWS)
    .map((name) => ({ file: join(folder, name), message: 'the journal gives no such file.' }));
  return [...flaws, ...strays, ...checkBanner(join(folder, DERIVED.html), bannerHtml(results, record))];
}
