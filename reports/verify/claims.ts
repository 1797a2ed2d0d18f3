// The verdicts, names, reasons and figures that the reports of any release state, held to the journal.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { TestResult } from 'allure-js-commons';
import { parse } from 'csv-parse/sync';
import { messageOf, type Problem } from '../../rig/core/input-error.js';
import type { Results } from '../../rig/core/journal/results.js';
import { readXml } from '../../rig/core/files/xml-file.js';
import { STATUSES } from '../allure/case.js';
import { RUN_FILES } from '../files.js';
import { junitXml } from '../junit.js';
import { escape } from '../markup.js';
import { matrixCsv } from '../matrix.js';
import { summarise, type Summary } from '../summary.js';
import { titleOf } from '../wording.js';
import { describeDifference } from './differences.js';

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
    measurements.map(({ name, unit, value, limits }) => [name, unit, value, limits]);
  const { profile, time, seed, tool, complete, unsafe, links, shard } = summary;
  return [
    ...Object.entries({ profile, time, seed, tool, complete, unsafe, links, shard }),
    ...verdictsOf(summary),
    ['counts', summary.counts],
    ['devices', summary.devices],
    ...summary.requirements.flatMap(({ id, coverage, text }): Claim[] => [
      [`coverage of ${id}`, coverage],
      [`text of ${id}`, text],
    ]),
    ...summary.scenarios.flatMap((scenario, index): Claim[] => [
      ...(['name', 'feature', 'file', 'line', 'devices', 'requirements'] as const).map((key): Claim => [
        `${key} of scenario ${index + 1}`,
        scenario[key],
      ]),
      // Where there are several attempts, releases differ in the one that they show.
      ...(scenario.attempts.length > 1
        ? []
        : ([
            [`reason of scenario ${index + 1}`, scenario.message],
            [`measurements of scenario ${index + 1}`, figures(scenario)],
          ] satisfies Claim[])),
      [
        `attempts of scenario ${index + 1}`,
        scenario.attempts.map((attempt) => [attempt.verdict, attempt.message, figures(attempt)]),
      ],
    ]),
  ];
}

function junitClaims(file: string, xml: string): Claim[] {
  const root = readXml(file, xml);
  const { tests, failures, errors, skipped } = root.attributes;
  const cases = root.all('testsuite', 'testcase').flatMap(({ attributes, children }, index): Claim[] => {
    const finding = children.find(({ name }) => name !== 'system-out');
    return [
      [`case ${index + 1}`, finding?.name ?? 'passed'],
      [`name of case ${index + 1}`, [attributes.classname, attributes.name]],
      [`reason of case ${index + 1}`, finding?.attributes.message],
    ];
  });
  return [...cases, ['totals', [tests, failures, errors, skipped]]];
}

function csvClaims(text: string): Claim[] {
  return parse(text, { bom: true, from: 2 }).flatMap(
    ([id, wording, verdict, , number, name, , own]): Claim[] => [
      ...(id
        ? ([
            [`requirement ${id}`, verdict],
            [`text of ${id}`, wording],
          ] satisfies Claim[])
        : []),
      ...(number
        ? ([
            [`scenario ${number}`, own],
            [`name of scenario ${number}`, name],
          ] satisfies Claim[])
        : []),
    ],
  );
}

function pageReading(html: string, summary: Summary, isOptional: Reading['isOptional']): Reading {
  const shown = html.replace(/<!--[^]*?-->/g, '');
  return {
    stated: [
      ...[...shown.matchAll(/ data-of="([^"]*)">([^<]*)</g)].map(([, subject, text]): Claim => [
        subject!,
        text,
      ]),
      ...[...shown.matchAll(/<b>S(\d+)<\/b> ([^<]*)</g)].map(([, number, title]): Claim => [
        `name of scenario ${number}`,
        title,
      ]),
    ],
    truth: [
      ...verdictsOf(summary).map(([subject, verdict]): Claim => [escape(subject), verdict]),
      ...summary.scenarios.map((one, index): Claim => [
        `name of scenario ${index + 1}`,
        escape(titleOf(one)),
      ]),
    ],
    isOptional: (subject) => isOptional!(subject.replace('name of ', '')),
  };
}

/** The first release gave the last attempt the verdict of them all. */
function allureReading(folder: string, { scenarios }: Summary, isOld: boolean): Reading {
  const tests = readdirSync(folder)
    .filter((name) => name.endsWith('-result.json'))
    .map((name) => JSON.parse(read(join(folder, name))) as TestResult);
  const statuses = new Map<string, unknown[]>();
  const names: Claim[] = [];
  for (const { labels, status, name: title } of tests) {
    const number = labels.find(({ name }) => name === 'scenario')?.value;
    if (number) names.push([`name of scenario ${number}`, title]);
    if (number)
      statuses.set(`scenario ${number}`, [...(statuses.get(`scenario ${number}`) ?? []), status].sort());
  }
  const truth = scenarios.flatMap((scenario, index): Claim[] => {
    const { verdict, attempts } = scenario;
    const all = isOld || attempts.length === 0 ? [...attempts.slice(0, -1), { verdict }] : attempts;
    if (verdict === 'not-applicable') return [];
    return [
      [`scenario ${index + 1}`, all.map((one) => STATUSES[one.verdict]).sort()],
      [`name of scenario ${index + 1}`, titleOf(scenario)],
    ];
  });
  return { stated: [...statuses, ...names], truth };
}

function flawsOf({ stated, truth, isOptional }: Reading): string[] {
  const [facts, subjects] = [new Map(truth), new Set(stated.map(([subject]) => subject))];
  const flaws = [
    ...stated
      .filter(([subject, value]) => !isDeepStrictEqual(value, facts.get(subject)))
      .map(([subject, value]) => describeDifference(subject, value, facts.get(subject))),
    ...truth
      .filter(([subject]) => !subjects.has(subject) && !isOptional?.(subject))
      .map(([subject]) => `${subject}: it is left out.`),
  ];
  return [...new Set(flaws)].slice(0, MOST_FLAWS);
}

export function checkClaims(folder: string, results: Results, isOld: boolean): Problem[] {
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
    junit: (file) => ({ stated: junitClaims(file, read(file)), truth: junitClaims(file, junitXml(results)) }),
    matrix: (file) => ({ stated: csvClaims(read(file)), truth: csvClaims(matrixCsv(results)) }),
    allure: (file) => allureReading(file, summary, isOld),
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
