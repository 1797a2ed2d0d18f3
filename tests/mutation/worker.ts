// A long-lived process that runs one scenario at a time against a copy of the reference devices.
import { Worker } from 'node:worker_threads';
import { findingOfScenario, worstFinding } from '../../dist/rig/core/journal/attempt.js';
import { kinds } from '../../dist/rig/device/kinds.js';
import { RunController } from '../../dist/runner/run-controller.js';
import { Engine } from '../../dist/runner/cucumber/engine.js';
import { DeviceCopy } from './device-copy.js';
import type { Code, Mutant } from './mutants.js';
import { profile, scenarios } from './scenarios.js';
import type { System } from './systems.js';

export interface Trial {
  system: System;
  /** Sent once to each worker. */
  code?: Code;
  scenario: string;
  /** Without one the device is unmutated. */
  mutant?: Mutant;
  /** Notes the mutants that the scenario reaches. */
  traces?: boolean;
  limitMs: number;
}

export interface Outcome {
  /** The scenario's verdict, or `hang` or `crash`. */
  verdict: string;
  message: string;
  cpuMs: number;
  reached: string[];
}

/** Stryker's switches read the mutant from here, and count here what they pass. */
const stryker = (globalThis.__stryker__ = {
  activeMutant: undefined as string | undefined,
  mutantCoverage: { static: {}, perTest: {} },
});

const cpuMs = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
const deadlineMs = new Float64Array(new SharedArrayBuffer(8)).fill(Infinity);
new Worker(new URL('watchdog.js', import.meta.url), { workerData: deadlineMs, execArgv: [] }).unref();

const engine = await Engine.load([]);
const copies = new Map<string, DeviceCopy>();
let loaded: { name: string; classes: Map<string, unknown> } | undefined;

function fitDevices({ system, mutant, traces }: Trial): void {
  stryker.activeMutant = mutant?.id;
  const name = `${system.name} ${mutant?.id} ${traces}`;
  const switched = traces ? system.files : mutant ? [mutant.file] : [];
  // A trace loads anew, since every scenario reaches what runs as a module loads.
  if (loaded?.name !== name || traces) loaded = { name, classes: copies.get(system.name)!.load(switched) };
  for (const device of profile.devices.values())
    device.emulation = loaded.classes.get(device.kind) ?? kinds.get(device.kind).reference;
}

async function attempt(trial: Trial): Promise<{ verdict: string; message: string }> {
  try {
    fitDevices(trial);
  } catch (error) {
    return { verdict: 'crash', message: `The device does not load: ${error}` };
  }
  const controller = new RunController({ profile, seed: 1, out: false });
  controller.cases = [scenarios.find(({ key }) => key === trial.scenario)!.item];
  const { problems, scenarios: results } = await engine.perform(controller);
  return worstFinding([findingOfScenario(results[0]), ...problems]);
}

async function perform(trial: Trial): Promise<Outcome> {
  if (trial.code) copies.set(trial.system.name, await DeviceCopy.of(trial.system, trial.code));
  stryker.mutantCoverage.static = {};
  const startMs = cpuMs();
  deadlineMs[0] = startMs + trial.limitMs;
  const { verdict, message } = await attempt(trial);
  deadlineMs[0] = Infinity;
  const reached = trial.traces ? Object.keys(stryker.mutantCoverage.static) : [];
  return { verdict, message, cpuMs: cpuMs() - startMs, reached };
}

process.on('message', async (trial: Trial) => process.send!(await perform(trial)));
process.on('disconnect', () => process.exit());
process.send!('ready');
