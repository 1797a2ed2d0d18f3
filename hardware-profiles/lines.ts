// Checks the lines of a profile.
import { dirname, resolve } from 'node:path';
import type { BenchPlan, Allocation } from '../rig/core/bench.js';
import { collectProblems } from '../rig/core/input-error.js';
import type { YamlFile } from '../rig/core/files/yaml-file.js';
import { findFile, loadLine } from '../rig/line/load.js';
import { signalsOf } from '../rig/line/loop/allocation.js';
import { SORTS } from '../rig/line/loop/couplings.js';
import type { ProfileOutline } from './schema.js';

/** Checks each line that the profile names, and each element that it hands to a device. */
export function compileLines(
  yaml: YamlFile,
  lines: ProfileOutline['lines'],
  bench: Pick<BenchPlan, 'devices' | 'signals'>,
): BenchPlan['lines'] {
  const compiled = collectProblems(Object.entries(lines), ([name, entry]) => {
    const file = yaml.at(['lines', name], () => findFile('line', entry.file ?? name, dirname(yaml.file)));
    const { line } = loadLine(file);
    const allocations = SORTS.flatMap((sort) =>
      Object.entries(entry[sort]).map(([element, to]): Allocation => ({ sort, element, to })),
    );
    collectProblems(allocations, (allocation) =>
      yaml.at(['lines', name, allocation.sort, allocation.element], () => signalsOf(allocation, line, bench)),
    );
    return [name, { file: resolve(file), allocations }] as const;
  });
  return new Map(compiled);
}
