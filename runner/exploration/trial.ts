// Runs one walk.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { JournalEvent } from '../../rig/core/journal/journal.js';
import { findingOfScenario, worstFinding, type Finding } from '../../rig/core/journal/attempt.js';
import type { Results } from '../../rig/core/journal/results.js';
import type { Value } from '../../rig/core/signals/signal.js';
import { RunController } from '../run-controller.js';
import type { Engine } from '../cucumber/engine.js';
import { readFeatures, type Source } from '../features.js';
import { featureName, featureText } from './feature.js';
import type { Script, ScriptStep } from './script.js';

export interface Trial extends Finding {
  /** What a failed walk broke. Two walks with the same rule fail the same way. */
  rule?: string;
  /** The last step that began. */
  lastStep: number;
  checks: number;
  met: [fault: string, state: string][];
  /** Why the bench can be used no further. */
  trouble?: string;
}

/** The walk is run from a file, exactly as a user will run it. */
function sourcesOf(script: Script): Source[] {
  const folder = mkdtempSync(join(tmpdir(), 'safeside-walk-'));
  try {
    writeFileSync(join(folder, featureName(script)), featureText(script));
    const sources = readFeatures([join(folder, featureName(script))]);
    // Messages must name the file that the user will get, and be the same in every process.
    for (const { pickle } of sources) pickle.uri = featureName(script);
    return sources;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function ruleOf({ turn, text }: ScriptStep): string {
  if (!turn) return `It does not get as far as: ${text}`;
  return turn.sort === 'move' ? `It responds as it must to ${turn.name}` : turn.name;
}

function troubleOf({ unsafe, problems }: Results): string | undefined {
  if (unsafe.length > 0) return `WARNING: OUTPUTS MAY NOT BE SAFE. ${unsafe.join(' ')}`;
  return problems[0]?.message;
}

export async function tryScript(engine: Engine, script: Script): Promise<Trial> {
  const { profile, device, model } = script.target;
  const seen: Record<string, Value> = {};
  const met: Trial['met'] = [];
  const tripped: string[] = [];
  let lastStep = 0;
  const hear = (event: JournalEvent): void => {
    if (event.type === 'look') Object.assign(seen, event.values);
    if (event.type === 'breach') tripped.push(event.monitor);
    if (event.type !== 'step') return;
    const { fault } = script.steps[(lastStep = event.step)]!;
    if (fault) met.push([fault, model.stateOf((pin) => seen[`${device.name}.${pin}`]) ?? 'not seen']);
  };

  const controller = new RunController({
    profile,
    seed: 1,
    out: false,
    onStart: (run) => void (run.onEvent = hear),
  });
  controller.plan(sourcesOf(script));
  controller.cases = controller.cases.filter(({ plan }) => plan.devices.includes(device.name));
  const results = await engine.perform(controller);

  const finding = worstFinding([...results.problems, findingOfScenario(results.scenarios[0]!)]);
  const checks = [...(results.scenarios[0]!.attempts[0]?.checks.values() ?? [])];
  const failed = checks.find(({ outcome }) => outcome?.verdict === 'fail');
  const [monitor] = tripped;
  const step = script.steps[failed?.step ?? lastStep]!;
  const broken = results.scenarios[0]!.attempts[0]?.problems.find(({ invariant }) => invariant)?.invariant;
  const rule = monitor
    ? `The ${monitor} monitor does not trip`
    : broken && !failed
      ? broken.name
      : ruleOf(step);
  return {
    ...finding,
    rule: finding.verdict === 'fail' ? rule : undefined,
    lastStep,
    checks: checks.filter(({ role, outcome }) => role === 'proof' && outcome?.verdict === 'pass').length,
    met,
    trouble: troubleOf(results),
  };
}
