import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { findProgram } from './needs.js';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

/** Debian's Chromium, for as long as the test lasts. */
export async function launchBrowser() {
  const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: QUIET });
  onTestFinished(() => browser.close());
  return browser;
}
