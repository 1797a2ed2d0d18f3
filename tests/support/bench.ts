import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

/** A folder with these files, which lasts for the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'safeside-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function until(test, what = 'the condition') {
  for (const deadline = Date.now() + 60_000; !test(); await delay(10)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
  }
}

/** Starts a program that lasts no longer than the test. */
export function start(command, args, { input, env, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, SAFESIDE_DEBUG: '', ...env } });
  const process_ = { child, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (process_.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (process_.stderr += text));
  child.stdin.on('error', () => {});
  if (input !== undefined) child.stdin.end(input);
  const done = once(child, 'close').then(([code]) => ({
    code,
    stdout: process_.stdout,
    stderr: process_.stderr,
  }));
  onTestFinished(async () => {
    child.kill();
    const force = setTimeout(() => child.kill('SIGKILL'), 10_000);
    await done;
    clearTimeout(force);
  });
  const says = (text) =>
    until(() => {
      if (process_.stdout.includes(text)) return true;
      if (child.exitCode !== null)
        throw new Error(`${command} ended before saying "${text}":\n${process_.stdout}${process_.stderr}`);
    }, `"${text}"`);
  return Object.assign(process_, { done, says });
}

export const launch = (cwd, args, options) => start(process.execPath, [MAIN, ...args], { cwd, ...options });
export const safeside = (cwd, ...args) => launch(cwd, args).done;
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export function journalOf(folder) {
  const file = join(folder, 'journal.jsonl');
  return existsSync(file)
    ? readFileSync(file, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line))
    : [];
}

export function allureOf(folder) {
  const results = join(folder, 'allure-results');
  return readdirSync(results)
    .filter((name) => name.endsWith('-result.json'))
    .map((name) => readJson(results, name))
    .sort((a, b) => a.start - b.start);
}

/** Holds the exit code, the terminal, the summary, JUnit and Allure to one story, and gives the summary. */
export function evidenceOf(folder, { code, stdout, stderr }) {
  expect(existsSync(join(folder, 'summary.json')), stdout + stderr).toBe(true);
  const summary = readJson(folder, 'summary.json');
  expect(code).toBe({ pass: 0, fail: 1 }[summary.verdict] ?? 3);
  expect(stdout).toContain(`Verdict: ${summary.verdict} (`);

  const cases = [...summary.scenarios, ...summary.problems.slice(0, 1)]
    .map(({ verdict }) => verdict)
    .filter((verdict) => verdict !== 'not-applicable');
  const statuses = cases
    .map((verdict) => ({ pass: 'passed', fail: 'failed', 'not-run': 'skipped' })[verdict] ?? 'broken')
    .sort();
  const latest = new Map(allureOf(folder).map(({ historyId, status }) => [historyId, status]));
  expect([...latest.values()].sort()).toEqual(statuses);
  const junit = [...readFileSync(join(folder, 'junit.xml'), 'utf8').matchAll(/<testcase [^>]*>(?:<(\w+))?/g)];
  expect(
    junit
      .map(([, tag]) => ({ failure: 'failed', error: 'broken', skipped: 'skipped' })[tag] ?? 'passed')
      .sort(),
  ).toEqual(statuses);
  expect(statuses.length > 0 && statuses.every((status) => status === 'passed')).toBe(code === 0);
  return summary;
}

let runs = 0;

/** Runs a bench folder, and gives its evidence once that is shown to agree with itself. */
export async function run(cwd, ...args) {
  const out = join(cwd, `out-${++runs}`);
  const result = await safeside(cwd, 'run', '--no-report', '--out', out, ...args);
  const summary = evidenceOf(out, result);
  const findings = summary.scenarios.map(({ verdict, message }) =>
    verdict === 'pass' ? verdict : `${verdict}: ${message}`,
  );
  return { ...result, out, summary, findings };
}

/** A feature with one scenario for each text, whose lines are its steps. */
export function feature(...scenarios) {
  return `Feature: Test\n${scenarios.map((steps, index) => `  Scenario: ${index + 1}\n${steps}\n`).join('')}`;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Two joined pseudo-terminals in a folder, named `rig` and `device`. */
export async function ptyPair(folder) {
  const socat = start('socat', ['pty,raw,echo=0,link=rig', 'pty,raw,echo=0,link=device'], { cwd: folder });
  const [rig, device] = [join(folder, 'rig'), join(folder, 'device')];
  await until(() => existsSync(rig) && existsSync(device), 'socat');
  return { rig, device, socat };
}

/** `file:line` of the shipped scenario, or the row of an outline, that has this text. */
export function shippedScenario(name, text) {
  const file = join(ROOT, 'features', `${name}.feature`);
  const index = readFileSync(file, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text));
  expect(index, `${name} has no "${text}"`).toBeGreaterThan(0);
  return `${file}:${index + 1}`;
}
