// The verdicts that a run's reports state, held to those that its journal gives.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { TestResult } from 'allure-js-commons';
import { parse } from 'csv-parse/sync';
import { messageOf, type Problem } from '../../rig/core/input-error.js';
import type { Results } from '../../rig/core/results.js';
import { STATUSES } from '../allure-case.js';
import { RUN_FILES } from '../files.js';
import { junitXml } from '../junit.js';
import { escape } from '../markup.js';
import { matrixCsv } from '../matrix.js';
import { summarise, type Summary } from '../summary.js';

type Claim = [subject: string, stated: unknown];

/** What a file states, what is true, and which subjects it may leave out. */
interface Reading {
  stated: Claim[];
  truth: Claim[];
  isOptional?: (subject: string) => boolean;
}

const MOST_FLAWS = 10;
const read = (file: string): string => readFileSync(file, 'utf8');

function verdictsOf({ verdict, scenarios, requirements }: Summary): Claim[] {
  return [
    ['run', verdict],
    ...scenarios.map((scenario, index): Claim => [`scenario ${index + 1}`, scenario.verdict]),
    ...requirements.map(({ id, verdict }): Claim => [`requirement ${id}`, verdict]),
  ];
}

function summaryClaims(summary: Summary): Claim[] {
  const figures = ({ measurements }: Pick<Summary['scenarios'][number], 'measurements'>): unknown =>
    measurements.map(({ value, limits }) => [value, limits]);
  return [
    ...verdictsOf(summary),
    ['counts', summary.counts],
    ['devices', summary.devices.map(({ name, emulated, identity = {} }) => [name, emulated, identity])],
    ...summary.requirements.map(({ id, coverage }): Claim => [`coverage of ${id}`, coverage]),
    ...summary.scenarios.flatMap((scenario, index): Claim[] => [
      [`measurements of scenario ${index + 1}`, figures(scenario)],
      [
        `attempts of scenario ${index + 1}`,
        scenario.attempts.map((attempt) => [attempt.verdict, figures(attempt)]),
      ],
    ]),
  ];
}

function junitClaims(xml: string): Claim[] {
  const cases = [...xml.matchAll(/<testcase [^>]*>(?:\s*<(failure|error|skipped))?/g)];
  return cases.map(([, tag = 'passed'], index) => [`case ${index + 1}`, tag]);
}

function csvClaims(text: string): Claim[] {
  return parse(text, { bom: true, from: 2 }).flatMap(([id, , verdict, , number, , , own]): Claim[] => [
    ...(id ? [[`requirement ${id}`, verdict] as Claim] : []),
    ...(number ? [[`scenario ${number}`, own] as Claim] : []),
  ]);
}

function pageReading(html: string, summary: Summary, isOptional: Reading['isOptional']): Reading {
  return {
    stated: [...html.matchAll(/ data-of="([^"]*)">([^<]*)</g)].map(([, subject, text]) => [subject!, text]),
    truth: verdictsOf(summary).map(([subject, verdict]) => [escape(subject), verdict]),
    isOptional,
  };
}

function allureReading(folder: string, { scenarios }: Summary): Reading {
  const tests = readdirSync(folder)
    .filter((name) => name.endsWith('-result.json'))
    .map((name) => JSON.parse(read(join(folder, name))) as TestResult);
  const statuses = new Map<string, unknown[]>();
  for (const { labels, status } of tests) {
    const number = labels.find(({ name }) => name === 'scenario')?.value;
    if (number)
      statuses.set(`scenario ${number}`, [...(statuses.get(`scenario ${number}`) ?? []), status].sort());
  }
  const truth = scenarios.flatMap(({ verdict, attempts }, index): Claim[] => {
    const all = [...attempts.slice(0, -1), { verdict }].map((one) => STATUSES[one.verdict]);
    return verdict === 'not-applicable' ? [] : [[`scenario ${index + 1}`, all.sort()]];
  });
  return { stated: [...statuses], truth };
}

function flawsOf({ stated, truth, isOptional }: Reading): string[] {
  const [facts, subjects] = [new Map(truth), new Set(stated.map(([subject]) => subject))];
  const shown = (value: unknown): string => JSON.stringify(value ?? 'nothing').slice(0, 120);
  const flaws = [
    ...stated
      .filter(([subject, value]) => !isDeepStrictEqual(value, facts.get(subject)))
      .map(
        ([subject, value]) =>
          `${subject}: it says ${shown(value)}, but the journal gives ${shown(facts.get(subject))}.`,
      ),
    ...truth
      .filter(([subject]) => !subjects.has(subject) && !isOptional?.(subject))
      .map(([subject]) => `${subject}: it is left out.`),
  ];
  return [...new Set(flaws)].slice(0, MOST_FLAWS);
}

/** Only verdicts and figures are compared, so that a later release may word and draw its reports otherwise. */
export function checkClaims(folder: string, results: Results): Problem[] {
  const summary = JSON.parse(JSON.stringify(summarise(results, { format: 1 }))) as Summary;
  const mayLack = new Set(
    verdictsOf(summary).flatMap(([subject, verdict]) =>
      verdict === 'not-applicable' || subject.startsWith('requirement') ? escape(subject) : [],
    ),
  );
  const readers: Partial<Record<keyof typeof RUN_FILES, (file: string) => Reading>> = {
    summary: (file) => ({
      stated: summaryClaims(JSON.parse(read(file)) as Summary),
      truth: summaryClaims(summary),
    }),
    junit: (file) => ({ stated: junitClaims(read(file)), truth: junitClaims(junitXml(results)) }),
    matrix: (file) => ({ stated: csvClaims(read(file)), truth: csvClaims(matrixCsv(results)) }),
    allure: (file) => allureReading(file, summary),
    testReport: (file) => pageReading(read(file), summary, (subject) => mayLack.has(subject)),
    html: (file) => pageReading(read(file), summary, (subject) => subject !== 'run'),
  };
  return Object.entries(readers).flatMap(([key, reader]) => {
    const file = join(folder, RUN_FILES[key as keyof typeof RUN_FILES]);
    if (!existsSync(file)) return key === 'html' ? [] : [{ file, message: 'it is missing.' }];
    try {
      return flawsOf(reader(file)).map((message) => ({ file, message }));
    } catch (error) {
      return [{ file, message: `it is damaged: ${messageOf(error)}.` }];
    }
  });
}
