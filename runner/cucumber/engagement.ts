// What Cucumber's plug-in and support file share with the runner.
import type { Envelope } from '@cucumber/messages';
import type { Source } from '../features.js';

export const ONE_AT_A_TIME =
  'A bench runs one scenario at a time. Use the "safeside/cucumber" configuration, without --parallel.';

/** What Cucumber's plug-in and support file do for whoever started Cucumber. */
export interface Engagement {
  /** The folder to which the paths in Cucumber's messages are relative. */
  cwd: string;
  stepFiles: readonly string[];
  /** The text of every step that will be run, if that is known. */
  stepTexts?: readonly string[];
  /** The scenarios to run, given those that Cucumber found. */
  order(found: readonly Source[]): Source[];
  hear(envelope: Envelope): void;
  /** Called before each scenario, since Cucumber matches the steps only after its `BeforeAll` hooks. */
  open(): Promise<void>;
}

/** Cucumber loads its plug-in and support code by name, so they can be given nothing but this. */
export const engagement: Engagement = {
  cwd: process.cwd(),
  stepFiles: [],
  order: () => [],
  hear: () => {},
  open: () => Promise.resolve(),
};
