// Earlier runs on the same devices, for Allure's history and trends.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DeviceRecord } from '../../rig/core/journal/journal.js';
import type { Results } from '../../rig/core/journal/results.js';
import type { Verdict } from '../../rig/core/journal/verdict.js';
import { identitiesOf } from './case.js';
import { RUN_FILES, writeWhole } from '../files.js';
import { readRecord, sittingsOf, type RunRecord } from '../record.js';
import type { Summary } from '../summary.js';

const MOST_RUNS = 20;
const MOST_READ = 100;

export interface PastRun {
  started: string;
  durationMs: number;
  /** By each scenario's identity in Allure. */
  verdicts: Record<string, Verdict>;
}

/** New firmware is still the same device, and is what a history is for. */
const benchOf = (profile: string, devices: readonly DeviceRecord[]): string =>
  JSON.stringify([
    profile,
    devices.map(({ name, kind, emulated, identity: { supplier, model, serial } = {} }) => [
      name,
      kind,
      emulated,
      supplier,
      model,
      serial,
    ]),
  ]);

/** Anything may lie beside a run, and what is no run is passed over. */
function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function findHistory(among: string, results: Results, record: RunRecord): PastRun[] {
  const own = new Set(sittingsOf(record).map(({ id }) => id));
  const candidates = orNothing(() => readdirSync(among))
    .map((name) => join(among, name))
    .flatMap((folder) => orNothing(() => [{ folder, ...readRecord(folder) }]))
    .filter(({ id, started }) => started && started < (record.started ?? '') && !own.has(id))
    .sort((a, b) => b.started!.localeCompare(a.started!));
  const history: PastRun[] = [];
  for (const { folder, started, ended = started } of candidates.slice(0, MOST_READ)) {
    if (history.length === MOST_RUNS) break;
    const found = orNothing(() => {
      const { profile, devices, scenarios, durationMs } = JSON.parse(
        readFileSync(join(folder, RUN_FILES.summary), 'utf8'),
      ) as Summary;
      if (benchOf(profile, devices) !== benchOf(results.run.profile, results.devices)) return [];
      const verdicts = identitiesOf(scenarios)
        .map(({ id }, index) => [id, scenarios[index]!.verdict] as const)
        .filter(([, verdict]) => verdict !== 'not-applicable');
      // Allure's trend is of the time that runs took, and a virtual one takes less than it covers.
      const tookMs = Math.min(durationMs, Date.parse(ended!) - Date.parse(started!));
      return [{ started: started!, durationMs: tookMs, verdicts: Object.fromEntries(verdicts) }];
    });
    history.push(...found);
  }
  return history;
}

/** Newest first. It is looked for among the runs in `among`, and kept, so that the folder needs no others. */
export function historyOf(
  folder: string,
  among: string | undefined,
  results: Results,
  record: RunRecord,
): PastRun[] {
  const file = join(folder, RUN_FILES.history);
  if (existsSync(file)) return orNothing(() => [...(JSON.parse(readFileSync(file, 'utf8')) as PastRun[])]);
  const history = among === undefined ? [] : findHistory(among, results, record);
  if (history.length > 0) writeWhole(file, JSON.stringify(history));
  return history;
}
