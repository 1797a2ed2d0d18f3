import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { Status, type TestResult } from 'allure-js-commons';
import { FileSystemWriter } from 'allure-js-commons/sdk/reporter';
import type { DeviceRecord } from '../rig/core/journal.js';
import { findingOfAttempt, findingOfScenario, type Attempt, type Results } from '../rig/core/results.js';
import { allureCase, digest, executable, INCONCLUSIVE } from './allure-case.js';
import { findingOfRun, WHOLE_RUN } from './junit.js';

const CATEGORIES = [
  { name: 'Fail: a limit was broken, or a monitor tripped', matchedStatuses: [Status.FAILED] },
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

function environmentOf({ run, stalls, verdict }: Results): Record<string, string> {
  return {
    Verdict: verdict,
    ...Object.fromEntries(run.devices.map((device) => [`Device ${device.name}`, describeDevice(device)])),
    Profile: run.profile,
    Time:
      run.time === 'virtual'
        ? 'virtual'
        : `real; stalls of the rig: ${stalls.count}${stalls.count > 0 ? `, the longest ${Math.ceil(stalls.longestMs)} ms` : ''}`,
    Seed: String(run.seed),
    Tool: run.tool,
    ...Object.fromEntries(
      run.links.map(({ name, type, address }) => [`Link ${name}`, `${type}, ${address}`]),
    ),
  };
}

/** Writes Allure's results from our own verdicts: its stock formatter passes some scenarios that did not. */
export class AllureResults {
  private readonly writer: FileSystemWriter;
  private readonly attachments = new Map<Attempt, TestResult['attachments']>();
  private readonly draft: string;
  private count = 0;

  constructor(
    private readonly folder: string,
    private readonly epochMs: number,
  ) {
    // Earlier results stay until the whole journal has been read.
    this.draft = `${folder}.part`;
    this.discard();
    mkdirSync(this.draft);
    this.writer = new FileSystemWriter({ resultsDir: this.draft });
  }

  discard(): void {
    rmSync(this.draft, { recursive: true, force: true });
  }

  attachChart(attempt: Attempt, name: string, svg: string): void {
    const source = `${digest(this.epochMs, this.count++)}-attachment.svg`;
    this.writer.writeAttachment(source, Buffer.from(svg));
    this.attachments.set(attempt, [
      ...(this.attachments.get(attempt) ?? []),
      { name, source, type: 'image/svg+xml' },
    ]);
  }

  write(results: Results): void {
    const { run } = results;
    results.scenarios.forEach((scenario, index) => {
      const finding = findingOfScenario(scenario);
      if (finding.verdict === 'not-applicable') return;
      if (scenario.attempts.length === 0)
        this.writer.writeResult(allureCase(run, index, undefined, finding, this.epochMs));
      for (const attempt of scenario.attempts) {
        const own = attempt === scenario.attempts.at(-1) ? finding : findingOfAttempt(attempt, scenario.plan);
        this.writer.writeResult({
          ...allureCase(run, index, attempt, own, this.epochMs),
          attachments: this.attachments.get(attempt) ?? [],
        });
      }
    });

    const whole = findingOfRun(results);
    if (whole) {
      const stop = Math.round(this.epochMs + results.endMs);
      const identity = {
        uuid: digest(WHOLE_RUN, this.epochMs),
        historyId: digest(WHOLE_RUN),
        fullName: WHOLE_RUN,
      };
      this.writer.writeResult({
        ...executable(WHOLE_RUN, whole),
        ...identity,
        start: stop,
        stop,
        labels: [{ name: 'suite', value: WHOLE_RUN }],
        links: [],
      });
    }
    this.writer.writeEnvironmentInfo(environmentOf(results));
    this.writer.writeCategoriesDefinitions(CATEGORIES);
    rmSync(this.folder, { recursive: true, force: true });
    renameSync(this.draft, this.folder);
  }
}
