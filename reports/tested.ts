// Which devices a run judged, and what the rig's own simulation answered in their place.
import {
  decidingAttempt,
  isOnlyStated,
  resultsOf,
  type Attempt,
  type CheckResult,
} from '../rig/core/journal/attempt.js';
import type { DeviceRecord } from '../rig/core/journal/journal.js';
import { counted, listed } from '../rig/core/phrases.js';
import type { Results } from '../rig/core/journal/results.js';
import { extentOf } from '../rig/core/journal/coverage.js';
import { describeCounts } from './wording.js';

export interface Tested {
  device: DeviceRecord;
  /** The indexes of the scenarios in which it was judged. */
  scenarios: number[];
  /** Their requirements, or the feature of one that has none. */
  subjects: string[];
}

/** The devices that answered a check that counts, or that broke one. */
export function judgedIn(attempt: Attempt | undefined): string[] {
  if (!attempt) return [];
  const checks = [...attempt.checks.values(), attempt.failedTry ?? []].flat();
  const answers = [
    ...resultsOf(attempt).filter(({ outcome }) => outcome),
    ...checks.filter(({ outcome }) => outcome?.verdict === 'fail'),
    ...attempt.problems,
  ];
  return [...new Set(answers.flatMap(({ by = [] }) => by))];
}

export const simulatedIn = (attempt: Attempt | undefined): CheckResult[] =>
  attempt ? resultsOf(attempt).filter(({ simulated, outcome }) => simulated && outcome) : [];

/** `Answered by K1, and by the simulation (the interlocking).` */
function describeAnswers(attempt: Attempt | undefined): string | undefined {
  const parts = [...new Set(simulatedIn(attempt).map(({ simulated }) => simulated!))];
  const sources = [listed(judgedIn(attempt)), parts.length > 0 && `the simulation (${listed(parts)})`].filter(
    Boolean,
  );
  return sources.length > 0 ? `Answered by ${sources.join(', and by ')}.` : undefined;
}

export const stoppedIn = (attempt: Attempt | undefined): string[] => [
  ...new Set([...(attempt?.stopped.values() ?? [])].flatMap((outputs) => [...outputs])),
];

export const describeStopped = (outputs: Iterable<string>): string =>
  `The scenario's own fault stopped, delayed or changed a write of ${listed([...outputs])}.`;

/** What qualifies a scenario's verdict, in every report. */
export function caveatsOfAttempt(attempt: Attempt | undefined): string[] {
  return [
    stoppedIn(attempt).length > 0 && describeStopped(stoppedIn(attempt)),
    isOnlyStated(attempt) && 'It rests on what its steps stated, which cannot be judged again from samples.',
  ].filter((caveat) => caveat !== false);
}

export const notesOf = (attempt: Attempt | undefined): string =>
  [describeAnswers(attempt) ?? [], caveatsOfAttempt(attempt)].flat().join(' ');

export function statedNotice({ scenarios }: Results): string | undefined {
  const numbers = scenarios.flatMap((one, index) =>
    isOnlyStated(decidingAttempt(one)) ? `S${index + 1}` : [],
  );
  if (numbers.length === 0) return undefined;
  return `The results of ${listed(numbers, 40)} were stated by steps, and cannot be judged again from samples.`;
}

export function testedOf({ devices, scenarios, hasRealDevice }: Results): Tested[] {
  const judged = scenarios.map((scenario) => judgedIn(decidingAttempt(scenario)));
  return devices.flatMap((device) => {
    const own = judged.flatMap((names, index) => (names.includes(device.name) ? index : []));
    const subjects = own.flatMap((index) => {
      const { requirements, feature, file } = scenarios[index]!.plan;
      const isCredited =
        requirements.length > 0 && extentOf(scenarios[index]!, hasRealDevice) !== 'simulated';
      return isCredited ? requirements : `"${feature || file}"`;
    });
    return own.length === 0 ? [] : { device, scenarios: own, subjects: [...new Set(subjects)].sort() };
  });
}

/** The devices that were on the bench, and were not judged. */
export function equipmentOf(results: Results): DeviceRecord[] {
  const tested = testedOf(results).map(({ device }) => device);
  return results.devices.filter((device) => !tested.includes(device));
}

/** `K1 (Acme, R-2, serial 0042)` */
export function nameDevice({ name, kind, emulated, identity = {} }: DeviceRecord): string {
  const { supplier, model = kind, serial, firmware } = identity;
  const words = [
    emulated && 'emulated',
    supplier,
    model,
    serial && `serial ${serial}`,
    firmware && `firmware ${firmware}`,
  ];
  return words.some(Boolean) ? `${name} (${words.filter(Boolean).join(', ')})` : name;
}

/** `for R1, R2 (3 passed, 1 failed)` */
export function describeTests(results: Results, { scenarios, subjects }: Tested, most = 20): string {
  const counts = describeCounts({ scenarios: scenarios.map((index) => results.scenarios[index]!) });
  return `for ${listed(subjects, most)} (${counts})`;
}

/** A line for beside the verdict. Real devices come first, and only a few are given in full. */
export function describeTested(results: Results): string {
  const devices = testedOf(results)
    .map(({ device }) => device)
    .sort((a, b) => Number(a.emulated) - Number(b.emulated));
  if (devices.length === 0) return 'No device was tested.';
  return `Tested: ${listed(devices.map((device) => (devices.length > 3 && device.emulated ? device.name : nameDevice(device))))}.`;
}

export function simulationNotice({ scenarios, hasRealDevice }: Results): string | undefined {
  const answers = scenarios.map((scenario) => simulatedIn(decidingAttempt(scenario)));
  const numbers = answers.flatMap((own, index) => (own.length > 0 ? `S${index + 1}` : []));
  if (numbers.length === 0) return undefined;
  const parts = listed([...new Set(answers.flat().map(({ simulated }) => simulated!))]);
  const credit = hasRealDevice ? 'No device or requirement' : 'No device';
  return `Safeside's own simulation (${parts}) answered ${counted(answers.flat().length, 'check')}, in ${listed(numbers)}. ${credit} is credited with those.`;
}
