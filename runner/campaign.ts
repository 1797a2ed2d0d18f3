// Runs that take only some of the selected scenarios: a shard, or what an earlier run left open.
import { cpSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile } from '../hardware-profiles/profile.js';
import { whyApart } from '../reports/campaign/differences.js';
import { mergedEvents } from '../reports/campaign/merge.js';
import { keyOf, partFolders, readParts, type Part } from '../reports/campaign/parts.js';
import { RUN_FILES } from '../reports/files.js';
import type { Request, RunRecord } from '../reports/record.js';
import { entriesOf } from '../reports/seal/manifest.js';
import { checkSeal, unseal } from '../reports/seal/seal.js';
import { InputError } from '../rig/core/input-error.js';
import type { RunEvent, Shard } from '../rig/core/journal/journal.js';
import { findingOfScenario, isOpen } from '../rig/core/journal/attempt.js';
import { foldResults, type Results } from '../rig/core/journal/results.js';
import type { Case } from './cases.js';

/** Scenarios are dealt round, so that neighbours of like length go to different shards. */
export function shardOf(cases: readonly Case[], text: string): { cases: Case[]; shard: Shard } {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new InputError(`--shard: write such as 2/5, for the second of five, and not "${text}".`);
  const dealt = cases.filter(({ plan }) => !plan.skip);
  if (dealt.length < count)
    throw new InputError(`--shard: there are only ${dealt.length} scenarios to share among ${count} shards.`);
  const hands = new Map(dealt.map((item, at) => [item, at % count]));
  return {
    cases: cases.filter((item) => (hands.get(item) ?? 0) === index - 1),
    shard: { index, count, scenarios: cases.map(({ plan }) => ({ ...plan })) },
  };
}

/** The parts of a run that is to be built on. One that was killed has no seal, but none may have a broken one. */
export function soundParts(folder: string): Part[] {
  const parts = readParts(folder);
  // Only the seal of the whole shows that a part is missing.
  const sealed = new Set([folder, ...parts.map((part) => part.folder)]);
  const flaws = [...sealed].flatMap((one) => checkSeal(one).flaws);
  if (flaws.length > 0) throw new InputError([{ file: folder, message: 'its seal is broken.' }, ...flaws]);
  return parts;
}

/** An earlier run, which a new part is to go on with. */
export class Resumption {
  readonly parts: Part[];
  readonly results: Results;

  constructor(readonly folder: string) {
    this.parts = soundParts(folder);
    this.results = foldResults(mergedEvents(this.parts));
  }

  /** That of the part which set out to run the most. */
  get request(): Request {
    const sizeOf = ({ run }: Part): number => (run.shard ?? run).scenarios.length;
    const { request } = this.parts.toSorted((a, b) => sizeOf(b) - sizeOf(a))[0]!.record;
    return { ...request, shard: this.results.run.shard && request?.shard };
  }

  /** Holds each device to what it said of itself before. */
  expectSameDevices({ devices }: Profile): void {
    const tested = this.parts.find(({ hasTested }) => hasTested)?.devices ?? [];
    for (const { name, identity } of tested) {
      const device = devices.get(name);
      for (const field of Object.keys(device?.identifiedBy ?? {}))
        if (identity?.[field] !== undefined) device!.identity![field] ??= identity[field];
    }
  }

  /** A fail or an error stands, so its scenario is not run again. */
  remaining(cases: readonly Case[]): Case[] {
    const { scenarios, complete } = this.results;
    const [before, now] = [scenarios, cases].map((all) => new Set(all.map(({ plan }) => keyOf(plan))));
    const stray = [...scenarios, ...cases].find(
      ({ plan }) => before!.has(keyOf(plan)) !== now!.has(keyOf(plan)),
    );
    if (stray)
      this.refuse(`the features or their selection have changed, at ${stray.plan.file}:${stray.plan.line}.`);
    const open = scenarios.filter((scenario) => {
      const { plan, attempts } = scenario;
      if (attempts.length === 0) return findingOfScenario(scenario).verdict === 'not-run';
      return attempts.every((attempt) => isOpen(attempt, plan));
    });
    // A run that was killed after its last scenario still needs a part that ends.
    const last = complete ? [] : [this.results.latest!];
    const keys = new Set((open.length > 0 ? open : last).map(({ plan }) => keyOf(plan)));
    return cases.filter(({ plan }) => keys.has(keyOf(plan)));
  }

  /** Makes what the folder holds into its parts, and gives the folder for the next. */
  makeRoom(run: RunEvent, record: RunRecord): string {
    const next: Part = { folder: 'this run', run, record, devices: run.devices, hasTested: true };
    const apart = whyApart([...this.parts, next]);
    if (apart) this.refuse(apart);
    const folders = partFolders(this.folder);
    if (folders.length === 0) this.moveTo(join(this.folder, RUN_FILES.parts, '1'));
    // All else is made from the parts, and is out of date from now on.
    unseal(this.folder);
    for (const name of Object.values(RUN_FILES))
      if (name !== RUN_FILES.parts) rmSync(join(this.folder, name), { recursive: true, force: true });
    const folder = join(this.folder, RUN_FILES.parts, String(Math.max(folders.length, 1) + 1));
    // One that was killed before it had a journal has nothing to lose.
    if (!existsSync(join(folder, RUN_FILES.journal))) rmSync(folder, { recursive: true, force: true });
    return folder;
  }

  /** The journal goes last, so that a move that is cut short is taken up again. */
  private moveTo(part: string): void {
    const tops = new Set(entriesOf(this.folder).map(([name]) => name.split('/')[0]!));
    mkdirSync(part, { recursive: true });
    for (const name of [...tops, RUN_FILES.manifest, RUN_FILES.signature]) {
      const from = join(this.folder, name);
      if (name !== RUN_FILES.journal && name !== RUN_FILES.parts && existsSync(from))
        cpSync(from, join(part, name), { recursive: true });
    }
    renameSync(join(this.folder, RUN_FILES.journal), join(part, RUN_FILES.journal));
  }

  private refuse(why: string): never {
    throw new InputError(`it cannot be resumed: ${why}`, { file: this.folder });
  }
}
