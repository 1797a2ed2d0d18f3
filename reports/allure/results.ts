// Makes Allure's results from our own verdicts, since its stock formatter passes some scenarios that did not.
import { Status, type TestResult } from 'allure-js-commons';
import { stringifyEnvInfo } from 'allure-js-commons/sdk/reporter';
import type { DeviceRecord } from '../../rig/core/journal/journal.js';
import {
  decidingAttempt,
  findingOfAttempt,
  findingOfScenario,
  type Attempt,
} from '../../rig/core/journal/attempt.js';
import type { Results } from '../../rig/core/journal/results.js';
import { allureCase, digest, executable, identitiesOf, INCONCLUSIVE, type Calendar } from './case.js';
import { writeAllureHistory } from './trends.js';
import type { Chart } from '../charts/attempt-charts.js';
import { FAILURE_KINDS, failureKindOf } from '../failure-kinds.js';
import { RUN_FILES, type Put } from '../files.js';
import type { PastRun } from './history.js';
import { findingOfRun, WHOLE_RUN } from '../junit.js';
import { describeTiming } from '../readings.js';
import { calibrationFlaw, sittingsOf, type RunRecord } from '../record.js';
import { withLinkBelow } from '../charts/svg.js';
import { equipmentOf, testedOf } from '../tested.js';

/** How much of its charts the one page holds, and still opens promptly. */
const CHART_BYTES = 16 * 1024 * 1024;

const CATEGORIES = [
  ...Object.entries(FAILURE_KINDS).map(([kind, meaning]) => ({
    name: kind,
    description: meaning,
    matchedStatuses: [Status.FAILED],
    traceRegex: `^${kind}$`,
  })),
  {
    name: 'Inconclusive',
    description: 'the rig cannot tell',
    matchedStatuses: [Status.BROKEN],
    messageRegex: `${INCONCLUSIVE}[\\s\\S]*`,
  },
  {
    name: 'Error',
    description: 'the rig, a link or the scenario is at fault',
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
    ...Object.fromEntries(
      testedOf(results).map(({ device }) => [`Device ${device.name}`, describeDevice(device)]),
    ),
    ...Object.fromEntries(
      equipmentOf(results).map((device) => [
        `Equipment ${device.name}`,
        `not tested; ${describeDevice(device)}`,
      ]),
    ),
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

/** For each part, the date of a moment of its journal. Virtual time is squeezed into the time that it really took. */
function calendarsOf({ run, scenarios, part: last, endMs }: Results, record: RunRecord): Calendar[] {
  const endsMs = [...Array<number>(last).fill(1), endMs || 1];
  for (const { part, endMs } of scenarios.flatMap(({ attempts }) => attempts))
    endsMs[part] = Math.max(endsMs[part]!, endMs);
  return endsMs.map((partMs, part) => {
    const { started = '', ended = started } = sittingsOf(record)[part] ?? {};
    const [startMs, stopMs] = [started, ended].map((time) => Date.parse(time) || 0) as [number, number];
    const share = run.time === 'real' ? 1 : Math.min(1, Math.max(0, stopMs - startMs) / partMs);
    return (timeMs) => Math.round(startMs + share * timeMs);
  });
}

export class AllureResults {
  private readonly extras = new Map<Attempt, Pick<TestResult, 'attachments' | 'links'>>();
  private calendars: Calendar[] = [];
  private count = 0;
  private bytes = 0;

  constructor(
    private readonly putInFolder: Put,
    private readonly record: RunRecord,
  ) {}

  /** Once the page is full, a chart is a file beside it, which leads back to scenario `number`. Those of trouble have more room. */
  attachChart(attempt: Attempt, number: number, [name, svg]: Chart, isTrouble: boolean): void {
    if (!this.extras.has(attempt)) this.extras.set(attempt, { attachments: [], links: [] });
    const { attachments, links } = this.extras.get(attempt)!;
    this.count++;
    if (this.bytes + svg.length > CHART_BYTES * (isTrouble ? 1.5 : 1)) {
      const url = `${RUN_FILES.charts}/${this.count}.svg`;
      const back = `../${RUN_FILES.testReport}#scenario-${number}`;
      this.putInFolder(url, withLinkBelow(svg, `Scenario S${number}, and its requirements`, back));
      links.push({ name, url });
      return;
    }
    const source = `${digest(this.record.started, this.count)}-attachment.svg`;
    this.bytes += svg.length;
    this.put(source, svg);
    attachments.push({ name, source, type: 'image/svg+xml' });
  }

  write(results: Results, history: readonly PastRun[]): void {
    this.calendars = calendarsOf(results, this.record);
    identitiesOf(results.run.scenarios).forEach((identity, index) =>
      this.writeScenario(results, { index, ...identity }),
    );

    const whole = findingOfRun(results);
    if (whole) {
      const stop = this.calendars.at(-1)!(results.endMs);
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
    writeAllureHistory((name, text) => this.put(name, text), history);
  }

  private put(name: string, text: string): void {
    this.putInFolder(`${RUN_FILES.allure}/${name}`, text);
  }

  private putResult(result: TestResult): void {
    this.put(`${result.uuid}-result.json`, JSON.stringify(result));
  }

  private writeScenario({ run, scenarios }: Results, identity: Parameters<typeof allureCase>[1]): void {
    const scenario = scenarios[identity.index]!;
    const { plan, attempts } = scenario;
    const finding = findingOfScenario(scenario);
    if (finding.verdict === 'not-applicable') return;
    const deciding = decidingAttempt(scenario);
    let stop = -Infinity;
    // Allure shows the latest attempt and calls the rest retries, so the one that decided is dated last.
    for (const attempt of [...attempts.filter((one) => one !== deciding), deciding]) {
      const own = attempt ? findingOfAttempt(attempt, plan) : finding;
      const dateOf = this.calendars[attempt?.part ?? 0]!;
      const shiftMs = Math.max(0, stop + 1 - dateOf(attempt?.startMs ?? 0));
      const result = allureCase(run, identity, attempt, own, (timeMs) => dateOf(timeMs) + shiftMs);
      stop = result.stop!;
      if (own.verdict === 'fail') result.statusDetails.trace = failureKindOf(run, plan, attempt!);
      const { attachments = [], links = [] } = (attempt && this.extras.get(attempt)) ?? {};
      this.putResult({ ...result, attachments, links: [...result.links, ...links] });
    }
  }
}
