// Each way in which the run was not a whole and uninterrupted test of real devices to the usual limits.
import { describeGaps, isGap } from '../rig/core/journal/coverage.js';
import { counted } from '../rig/core/phrases.js';
import { findingOfAttempt } from '../rig/core/journal/attempt.js';
import type { Results } from '../rig/core/journal/results.js';
import { requirementsInScope } from './matrix.js';
import { calibrationNotices, type RunRecord } from './record.js';
import { simulationNotice, statedNotice } from './tested.js';
import { emulationNotice, sittingNotice, titleOf } from './wording.js';

function ofDevices({ devices }: Results): string[] {
  return devices.flatMap(({ name, emulated, defect, parameters, identity, identityRead = [] }) => [
    ...(defect ? [`${name} had the seeded defect "${defect}".`] : []),
    ...Object.entries(parameters).flatMap(([key, { value, default: usual }]) =>
      usual === undefined ? [] : `The profile changed ${name}'s ${key} from ${usual} to ${value}.`,
    ),
    ...(emulated || identityRead.includes('serial')
      ? []
      : [
          identity?.serial
            ? `${name}'s serial number is as the profile says, and was not read from the device.`
            : `${name} has no recorded serial number.`,
        ]),
  ]);
}

function ofScenarios({ scenarios }: Results): string[] {
  return scenarios.flatMap(({ plan, attempts }, index) => {
    const name = `S${index + 1}, ${titleOf(plan)}`;
    const earlier = attempts.slice(0, -1).flatMap((attempt, at) => {
      const { verdict, message } = findingOfAttempt(attempt, plan);
      return verdict === 'pass'
        ? []
        : `${name}, was run again after attempt ${at + 1} gave ${verdict}. ${message}`;
    });
    const prompts = attempts.flatMap((attempt) => attempt.prompts);
    const operators = [...new Set(prompts.map(({ by }) => by))].join(', ');
    return [...earlier, ...(operators ? [`${name}, had stimuli made by hand, by ${operators}.`] : [])];
  });
}

const ofSettings = ({ loosened }: Results): string[] =>
  loosened.map(
    ({ owner, key, value, usual, effect }) =>
      `The profile raised ${key} of ${owner} from ${usual} to ${value}, so ${effect}.`,
  );

function ofLinks({ refused }: Results): string[] {
  return [...refused].map(([link, { crc, counter, noise }]) => {
    const counts = [
      crc > 0 && `${counted(crc, 'frame')} with a wrong CRC`,
      counter > 0 && `${counted(counter, 'frame')} whose counter was not new`,
      noise > 0 && `${counted(noise, 'frame')} of noise, or of nothing that the profile describes`,
    ];
    return `On the link "${link}" the rig refused ${counts.filter(Boolean).join('; ')}.`;
  });
}

function ofParts({ interruptions }: Results, { parts = [] }: RunRecord): string[] {
  const profiles = new Set(parts.map(({ inputs }) => inputs?.find(({ isProfile }) => isProfile)?.sha256));
  return [
    ...(parts.length > 0 ? [`The run was made in ${parts.length} parts.`] : []),
    ...(profiles.size > 1 ? ['The profile was changed between them.'] : []),
    ...interruptions.map(({ part, message }) => `Part ${part + 1} ended early. ${message}`),
  ];
}

export function deviationsOf(results: Results, record: RunRecord): string[] {
  const { shard } = results.run;
  return [
    ...results.unsafe.map((message) => `Outputs may not have been set safe. ${message}`),
    sittingNotice(results.run) ?? '',
    emulationNotice(results.run) ?? '',
    simulationNotice(results) ?? '',
    statedNotice(results) ?? '',
    ...calibrationNotices(record),
    shard ? `This is only shard ${shard.index} of ${shard.count}.` : '',
    describeGaps(requirementsInScope(results).filter(isGap), 40),
    ...ofDevices(results),
    ...ofSettings(results),
    ...ofLinks(results),
    ...ofParts(results, record),
    ...ofScenarios(results),
    ...results.notices,
  ].filter(Boolean);
}
