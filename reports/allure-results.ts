import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Status, type TestResult } from 'allure-js-commons';
import { stringifyEnvInfo } from 'allure-js-commons/sdk/reporter';
import type { DeviceRecord } from '../rig/core/journal.js';
import { findingOfAttempt, findingOfScenario, type Attempt, type Results } from '../rig/core/results.js';
import { allureCase, digest, executable, identitiesOf, INCONCLUSIVE } from './allure-case.js';
import { writeAllureHistory } from './allure-history.js';
import { FAILURE_KINDS, failureKindOf } from './failure-kinds.js';
import { RUN_FILES } from './files.js';
import type { PastRun } from './history.js';
import { findingOfRun, WHOLE_RUN } from './junit.js';
import { describeTiming } from './readings.js';
import { calibrationFlaw, sittingsOf, type RunRecord } from './record.js';

/** How much of its charts the one page holds, and still opens promptly. */
const CHART_BYTES = 16 * 1024 * 1024;

const CATEGORIES = [
  ...Object.entries(FAILURE_KINDS).map(([kind, meaning]) => ({
    name: `${kind}: ${meaning}`,
    matchedStatuses: [Status.FAILED],
    traceRegex: `^${kind}$`,
  })),
  {
    name: 'Inconclusive: the rig cannot tell',
    matchedStatuses: [Status.BROKEN],
    messageRegex: `${INCONCLUSIVE}[\\s\\S]*`,
  },
  {
    name: 'Error: the rig, a link or the scenario is at fault',
    matchedStatuses: [Status.BROKEN],
    messageRegex: `^(?!${INCONCLUSIVE})[\\s\\S]*`,
  },
  { name: 'Not run', matchedStatuses: [Status.SKIPPED] },
];

export function describeDevice({ kind, emulated, defect, identity = {}, parameters }: DeviceRecord): string {
  const limits = Object.entries(parameters).filter(
    ([, parameter]) => !kind || parameter.default !== undefined,
  );
  return [
    `${emulated ? 'emulated' : 'real'} ${kind ?? 'device'}`,
    ...(defect ? [`seeded defect ${defect}`] : []),
    ...Object.entries(identity).map(([key, value]) => `${key} ${value}`),
    ...limits.map(
      ([name, parameter]) =>
        `${name} ${parameter.value}${parameter.default ? ` (the default is ${parameter.default})` : ''}`,
    ),
  ].join('; ');
}

function environmentOf(results: Results, record: RunRecord): Record<string, string> {
  const { run } = results;
  const each = (pick: (sitting: RunRecord) => string | undefined): string =>
    [...new Set(sittingsOf(record).map((sitting) => pick(sitting) ?? 'not recorded'))].join(', ');
  const instruments = sittingsOf(record).flatMap((sitting) =>
    (sitting.instruments ?? []).map((one): [string, string] => [
      `Instrument ${one.name}`,
      `${one.description ?? 'It'} ${calibrationFlaw(one, sitting) ?? `is in calibration until ${one.due}`}`,
    ]),
  );
  return {
    Verdict: results.verdict,
    ...Object.fromEntries(results.devices.map((device) => [`Device ${device.name}`, describeDevice(device)])),
    ...Object.fromEntries(instruments),
    Profile: run.profile,
    Operator: each(({ operator }) => operator),
    Computer: each(({ host }) => host),
    Time: `${run.time}. ${describeTiming(results)}`,
    Seed: String(run.seed),
    Tool: `${run.tool}, on Node ${each(({ node }) => node)}`,
    Run: record.id ?? 'not recorded',
    ...Object.fromEntries(
      run.links.map(({ name, type, address }) => [`Link ${name}`, `${type}, ${address}`]),
    ),
  };
}

/** Writes Allure's results from our own verdicts: its stock formatter passes some scenarios that did not. */
export class AllureResults {
  private readonly extras = new Map<Attempt, Pick<TestResult, 'attachments' | 'links'>>();
  private readonly drafts: [results: string, charts: string];
  private count = 0;
  private bytes = 0;

  constructor(
    folder: string,
    private readonly record: RunRecord,
  ) {
    // Earlier results stay until the whole journal has been read.
    this.drafts = [join(folder, `${RUN_FILES.allure}.part`), join(folder, `${RUN_FILES.charts}.part`)];
    this.discard();
    mkdirSync(this.drafts[0]);
  }

  discard(): void {
    for (const draft of this.drafts) rmSync(draft, { recursive: true, force: true });
  }

  /** Once the page is full, a chart is a file beside it. Those of trouble have more room. */
  attachChart(attempt: Attempt, name: string, svg: string, isTrouble: boolean): void {
    if (!this.extras.has(attempt)) this.extras.set(attempt, { attachments: [], links: [] });
    const { attachments, links } = this.extras.get(attempt)!;
    this.count++;
    if (this.bytes + svg.length > CHART_BYTES * (isTrouble ? 1.5 : 1)) {
      mkdirSync(this.drafts[1], { recursive: true });
      writeFileSync(join(this.drafts[1], `${this.count}.svg`), svg);
      links.push({ name, url: `${RUN_FILES.charts}/${this.count}.svg` });
      return;
    }
    const source = `${digest(this.record.started, this.count)}-attachment.svg`;
    this.bytes += svg.length;
    this.put(source, svg);
    attachments.push({ name, source, type: 'image/svg+xml' });
  }

  write(results: Results, history: readonly PastRun[]): void {
    identitiesOf(results.run.scenarios).forEach((identity, index) =>
      this.writeScenario(results, { index, ...identity }),
    );

    const whole = findingOfRun(results);
    if (whole) {
      const stop = Math.round(this.epochOf(results.part) + results.endMs);
      const identity = {
        uuid: digest(WHOLE_RUN, stop),
        historyId: digest(WHOLE_RUN),
        fullName: WHOLE_RUN,
      };
      this.putResult({
        ...executable(WHOLE_RUN, whole),
        ...identity,
        start: stop,
        stop,
        labels: [{ name: 'suite', value: WHOLE_RUN }],
        links: [],
      });
    }
    this.put('environment.properties', stringifyEnvInfo(environmentOf(results, this.record)));
    this.put('categories.json', JSON.stringify(CATEGORIES));
    writeAllureHistory(this.drafts[0], history);
    for (const draft of this.drafts) {
      const name = draft.replace(/\.part$/, '');
      rmSync(name, { recursive: true, force: true });
      if (existsSync(draft)) renameSync(draft, name);
    }
  }

  /** Allure's own writer waits for the disk after each of thousands of files, which a draft does not need. */
  private put(name: string, text: string): void {
    writeFileSync(join(this.drafts[0], name), text);
  }

  private putResult(result: TestResult): void {
    this.put(`${result.uuid}-result.json`, JSON.stringify(result));
  }

  private epochOf(part = 0): number {
    return Date.parse(sittingsOf(this.record)[part]?.started ?? '') || 0;
  }

  private writeScenario({ run, scenarios }: Results, identity: Parameters<typeof allureCase>[1]): void {
    const scenario = scenarios[identity.index]!;
    const { plan, attempts } = scenario;
    const finding = findingOfScenario(scenario);
    if (finding.verdict === 'not-applicable') return;
    for (const attempt of attempts.length > 0 ? attempts : [undefined]) {
      // Allure shows the last attempt, so that one carries the verdict of them all.
      const isLast = attempt === attempts.at(-1);
      const own = isLast ? finding : findingOfAttempt(attempt!, plan);
      const result = allureCase(run, identity, attempt, own, this.epochOf(attempt?.part));
      if (own.verdict === 'fail')
        result.statusDetails.trace = failureKindOf(run, plan, isLast ? attempts : [attempt!]);
      const { attachments = [], links = [] } = (attempt && this.extras.get(attempt)) ?? {};
      this.putResult({ ...result, attachments, links: [...result.links, ...links] });
    }
  }
}
