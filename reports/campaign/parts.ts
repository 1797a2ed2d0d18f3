// Reads the parts of a resumed or merged run.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DeviceRecord, PlannedScenario, RunEvent } from '../../rig/core/journal/journal.js';
import { readJournal } from '../../rig/core/journal/journal-file.js';
import { RUN_FILES } from '../files.js';
import { readRecord, type RunRecord } from '../record.js';

/** One sitting of a campaign: a whole run, in a folder of its own. */
export interface Part {
  folder: string;
  record: RunRecord;
  run: RunEvent;
  /** With what they said of themselves. */
  devices: DeviceRecord[];
  hasTested: boolean;
}

export const keyOf = ({ file, line, devices }: PlannedScenario): string =>
  JSON.stringify([file, line, devices]);

/** Reads no further than the first scenario. */
export function readPart(folder: string): Part {
  let part!: Part;
  for (const event of readJournal(join(folder, RUN_FILES.journal))) {
    if (event.type === 'run')
      part = { folder, record: readRecord(folder), run: event, devices: event.devices, hasTested: false };
    if (event.type === 'scenario') return { ...part, hasTested: true };
    if (event.type === 'identity')
      part.devices = part.devices.map((device) =>
        device.name === event.device
          ? { ...device, identity: { ...device.identity, ...event.read } }
          : device,
      );
  }
  return part;
}

/** In their order. There are none unless the run was merged or resumed. */
export function partFolders(folder: string): string[] {
  const parts = join(folder, RUN_FILES.parts);
  return (existsSync(parts) ? readdirSync(parts) : [])
    .filter((name) => /^\d+$/.test(name) && existsSync(join(parts, name, RUN_FILES.journal)))
    .sort((a, b) => Number(a) - Number(b))
    .map((name) => join(parts, name));
}

/** A merged run's parts, or else the run itself. */
export function readParts(folder: string): Part[] {
  const folders = partFolders(folder);
  return (folders.length > 0 ? folders : [folder]).map(readPart);
}

/** All the scenarios that some parts set out to run between them. */
export function planOf(parts: readonly Pick<Part, 'run'>[]): Pick<RunEvent, 'scenarios' | 'shard'> {
  const shards = new Set(parts.map(({ run: { shard } }) => shard && `${shard.index}/${shard.count}`));
  const [scenarios] = parts
    .map(({ run }) => (shards.size > 1 && run.shard ? run.shard.scenarios : run.scenarios))
    .sort((a, b) => b.length - a.length);
  // Only the part that dry-run a scenario knows why it cannot run.
  const checked = new Map(parts.flatMap(({ run }) => run.scenarios.map((plan) => [keyOf(plan), plan])));
  return {
    scenarios: scenarios!.map((plan) => checked.get(keyOf(plan)) ?? plan),
    shard: shards.size > 1 ? undefined : parts[0]!.run.shard,
  };
}
