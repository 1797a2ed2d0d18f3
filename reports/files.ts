// The names of the files in a run's folder.
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { JOURNAL_FILE } from '../rig/core/journal/journal-file.js';

/** What a run recorded. Nothing can make these again. */
export const RECORDED = {
  record: 'run.json',
  journal: JOURNAL_FILE,
  inputs: 'inputs',
  certificates: 'certificates',
  history: 'history.json',
  parts: 'parts',
} as const;

/** What is made from that. */
export const DERIVED = {
  summary: 'summary.json',
  junit: 'junit.xml',
  matrix: 'traceability.csv',
  testReport: 'test-report.html',
  allure: 'allure-results',
  charts: 'charts',
  html: 'report.html',
} as const;

export const SEAL = { manifest: 'SHA256SUMS', signature: 'SHA256SUMS.sig', signer: 'signer.pem' } as const;

/** What a run's folder holds. */
export const RUN_FILES = { ...RECORDED, ...DERIVED, ...SEAL } as const;

/** Takes a derived file, by its path in the run's folder. */
export type Put = (name: string, text: string) => void;

/** A file that is there is whole. */
export function writeWhole(file: string, text: string | Buffer): void {
  try {
    writeFileSync(`${file}.part`, text);
    renameSync(`${file}.part`, file);
  } finally {
    rmSync(`${file}.part`, { force: true });
  }
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
