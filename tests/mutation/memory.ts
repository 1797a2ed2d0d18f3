// What earlier runs found about one system, for `--incremental`.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

export interface Trace {
  /** A digest of the devices' code, to which the ids in `reached` belong. */
  version: string;
  cpuMs: number;
  reached: string[];
}

/** It holds no kill, only where to look for one, so a stale entry can lower the score but never raise it. */
export class Memory {
  /** By scenario. */
  readonly traces: Record<string, Trace> = {};
  /** By mutant, the scenarios that passed it. */
  readonly passed: Record<string, string[]> = {};
  /** By mutant, the scenario to try first. */
  readonly killers: Record<string, string> = {};
  readonly #file: string;

  constructor(file: string, recalls: boolean) {
    this.#file = file;
    if (recalls && existsSync(file)) Object.assign(this, JSON.parse(readFileSync(file, 'utf8')));
  }

  save(): void {
    mkdirSync(dirname(this.#file), { recursive: true });
    writeFileSync(this.#file, JSON.stringify(this));
  }
}
