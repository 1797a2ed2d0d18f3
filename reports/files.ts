import { JOURNAL_FILE } from '../rig/core/journal-file.js';

/** What a run's folder holds. All but the first two are made from the journal. */
export const RUN_FILES = {
  record: 'run.json',
  journal: JOURNAL_FILE,
  summary: 'summary.json',
  junit: 'junit.xml',
  allure: 'allure-results',
  html: 'report.html',
} as const;

/** What differs between two runs of the same seed, and so is kept out of the journal. */
export interface RunRecord {
  format: 1;
  /** ISO 8601, in UTC. */
  started: string;
  node: string;
}
