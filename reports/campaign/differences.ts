// Says whether runs can be merged.
import type { DeviceRecord } from '../../rig/core/journal/journal.js';
import { keyOf, planOf, type Part } from './parts.js';

function factsOf({ kind, emulated, defect, identity = {}, parameters }: DeviceRecord): Map<string, string> {
  return new Map([
    ['kind', kind ?? 'none'],
    ['emulated', String(emulated)],
    ['defect', defect ?? 'none'],
    ...Object.entries(identity),
    ...Object.entries(parameters).map(([name, { value }]) => [`parameter ${name}`, value] as const),
  ]);
}

function deviceDifferences(a: Part, b: Part): string[] {
  return [...new Set([...a.devices, ...b.devices].map(({ name }) => name))].flatMap((name) => {
    const [one, other] = [a, b].map(({ devices }) => devices.find((device) => device.name === name));
    if (!one || !other) return `only one has the device ${name}`;
    const [these, those] = [factsOf(one), factsOf(other)];
    // A run that tested nothing may not have found its device, and has no result to mix with another's.
    const isKnown = (fact: string): boolean =>
      (a.hasTested && b.hasTested) || !(fact in { ...one.identity, ...other.identity });
    return [...new Set([...these.keys(), ...those.keys()])]
      .filter((fact) => these.get(fact) !== those.get(fact) && isKnown(fact))
      .map(
        (fact) =>
          `${name}'s ${fact} is "${these.get(fact) ?? ''}" in one and "${those.get(fact) ?? ''}" in the other`,
      );
  });
}

function inputDifferences(a: Part, b: Part): string[] {
  const [these, those] = [a.record.inputs ?? [], b.record.inputs ?? []];
  const changed = these.filter(
    ({ file, sha256, isProfile }) =>
      !isProfile && those.some((other) => other.file === file && other.sha256 !== sha256),
  );
  const profiles = new Set([these, those].map((inputs) => inputs.find(({ isProfile }) => isProfile)?.sha256));
  // Ports may move between sittings, where serial numbers show that the devices have not.
  const isIdentified = a.devices.every(({ emulated, identity }) => emulated || identity?.serial);
  return [
    ...changed.map(({ file }) => `${file.replace(/^inputs\/\w+\//, '')} is not the same file`),
    ...(profiles.size > 1 && !isIdentified
      ? ['the profiles differ, and not every real device has a serial number']
      : []),
  ];
}

function differencesOf(a: Part, b: Part): string[] {
  const idsOf = ({ run }: Part): string => JSON.stringify(run.requirements.map(({ id }) => id));
  return [
    ...(a.run.tool === b.run.tool ? [] : [`one was run by ${a.run.tool} and the other by ${b.run.tool}`]),
    ...(a.run.time === b.run.time ? [] : ['one was in real time and the other in virtual time']),
    ...deviceDifferences(a, b),
    ...inputDifferences(a, b),
    ...(idsOf(a) === idsOf(b) ? [] : ['their catalogues have different requirements']),
  ];
}

/** Why these are not runs of the same features on the same devices. Undefined when they are. */
export function whyApart(parts: readonly Part[]): string | undefined {
  for (const [index, b] of parts.entries())
    for (const a of parts.slice(0, index)) {
      const differences = differencesOf(a, b);
      if (differences.length > 0)
        return `${a.folder} and ${b.folder} differ: ${differences.slice(0, 8).join('; ')}.`;
    }
  const plan = planOf(parts);
  const planned = new Set((plan.shard ?? plan).scenarios.map(keyOf));
  for (const { folder, run } of parts) {
    const stray = (run.shard ?? run).scenarios.find((scenario) => !planned.has(keyOf(scenario)));
    if (stray)
      return `The runs differ in their features: ${folder} has ${stray.file}:${stray.line}, which the largest of them has not.`;
  }
  return undefined;
}
