// Writes a run's reports into its folder. Earlier ones stay until the whole journal has been read.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Results } from '../rig/core/journal/results.js';
import { bannerHtml } from './allure/banner.js';
import { readPart } from './campaign/parts.js';
import { deriveReports, type Deriving } from './derive.js';
import { DERIVED, writeWhole } from './files.js';
import { renderHtml } from './allure/html.js';
import { withoutOnwardLinks } from './test-report/results.js';

const DRAFT = 'reports.part';

export interface ReportOptions extends Deriving {
  html: boolean;
}

export function writeReports(folder: string, options: ReportOptions): Results {
  // Nothing is written into a folder that holds no run.
  const { record } = readPart(folder);
  const draft = join(folder, DRAFT);
  const made = new Set<string>();
  const put = (name: string, text: string): void => {
    if (made.size < made.add(dirname(name)).size) mkdirSync(join(draft, dirname(name)), { recursive: true });
    writeFileSync(
      join(draft, name),
      name === DERIVED.testReport && !options.html ? withoutOnwardLinks(text) : text,
    );
  };
  const { html: page, ...others } = DERIVED;
  let results: Results;
  try {
    rmSync(draft, { recursive: true, force: true });
    results = deriveReports(folder, record, put, options);
    for (const name of Object.values(others)) {
      rmSync(join(folder, name), { recursive: true, force: true });
      if (existsSync(join(draft, name))) renameSync(join(draft, name), join(folder, name));
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  const [file, banner] = [join(folder, page), bannerHtml(results, record)];
  if (options.html) writeWhole(file, renderHtml(join(folder, DERIVED.allure), results.run.profile, banner));
  // A page that says otherwise than the other reports must not stay beside them.
  else if (existsSync(file) && !readFileSync(file, 'utf8').includes(banner)) rmSync(file);
  return results;
}
