// Dry-runs every scenario before the bench is touched.
import type { PickleStep } from '@cucumber/messages';
import type { Profile } from '../hardware-profiles/profile.js';
import { InputError, type Problem } from '../rig/core/input-error.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { DryRun, Skipped } from '../rig/core/scenario/dry-run.js';
import type { ScenarioResources } from '../rig/core/scenario/scenario.js';
import { isWired } from '../rig/core/signals/signal.js';
import { Rig } from '../steps/rig.js';
import { performStep, type Step } from '../steps/define.js';
import { rulesOf } from '../steps/invariants.js';
import type { DeclaredRules } from '../rig/core/invariants/invariant.js';
import type { Case } from './cases.js';
import type { StepIndex } from './step-index.js';
import { findLostText } from './lost-text.js';
import { mistakeOf } from './mistakes.js';
import { withStandIns } from './stand-ins.js';
import { invariantsOf, watchersOf } from './systems.js';

function rowsOf(step: Step, { argument }: PickleStep): string[][] | undefined {
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value));
  if (step.takesTable && !rows) throw new InputError('this step needs a table below it.');
  if (!step.takesTable && argument) throw new InputError('this step takes no table or text below it.');
  return rows;
}

function startWatchers(context: ScenarioContext, device: string): void {
  for (const watch of watchersOf(context.plan.devices.get(device)?.kind))
    watch(new Rig(context, new Map()), context.simulation, device);
}

/** A scenario whose code is not all dry-run may use anything on the bench. */
function resourcesOf(
  dryRun: DryRun,
  { binding }: Case,
  isOpen: boolean,
  rules: readonly DeclaredRules[],
): ScenarioResources {
  const { plan, signals } = dryRun;
  const links = new Set([...dryRun.links, ...dryRun.ports]);
  const onLinks = [...plan.signals.values()].filter(({ link }) => link !== undefined && links.has(link));
  const used = new Set([...binding.values(), ...[...signals].map(({ device }) => device), ...dryRun.watched]);
  const devices = isOpen
    ? plan.devices.keys()
    : [...used, ...[...onLinks, ...dryRun.invariants].map(({ device }) => device)];
  const invariants = rules.filter(({ device }) => dryRun.isPartial || used.has(device));
  const watched = [...invariants, ...dryRun.invariants].flatMap(({ outages }) =>
    Object.keys(outages).flatMap((name) => plan.signals.get(name) ?? []),
  );
  const inputs = (isOpen ? [...plan.signals.values()] : [...signals, ...watched]).filter(
    ({ direction, link }) => direction === 'from-device' && link,
  );
  return {
    devices: new Set(devices),
    invariants,
    startWatchers: (context) => invariants.forEach(({ device }) => startWatchers(context, device)),
    lengthMs: dryRun.lengthMs,
    observed: new Set(inputs.map(({ name }) => name)),
    awaited: new Set(inputs.filter(({ isSparse }) => !isSparse).map(({ name }) => name)),
    manual: [...signals].filter(({ manual }) => manual !== undefined),
    foreseen: dryRun.foreseen,
    followed: [...dryRun.followed],
    timed: dryRun.isPartial ? undefined : dryRun.timed,
  };
}

async function runDry(
  item: Case,
  bench: Profile,
  stepIndex: StepIndex,
  problems: Problem[],
): Promise<DryRun> {
  const dryRun = new DryRun(item.plan.skip ? await withStandIns(bench, item.plan.tags) : bench);
  const rig = new Rig(dryRun, item.binding);
  for (const [index, pickleStep] of item.pickle.steps.entries()) {
    try {
      dryRun.beginStep(index);
      const step = stepIndex.match(item.pickle, index);
      if (step) await performStep(step, rig, pickleStep.text, rowsOf(step, pickleStep));
      else dryRun.isPartial = true;
    } catch (error) {
      if (error instanceof Skipped) {
        item.plan.skip ??= { verdict: error.verdict, message: error.message };
        break;
      }
      problems.push(mistakeOf(error, item.stepPlaces[index]!, pickleStep.text, bench));
      // The steps after a broken one should not be blamed for what it left undone.
      dryRun.isPartial = true;
    }
  }
  return dryRun;
}

/**
 * Checks every step of every case without touching the bench, and gives what each case uses. A case
 * that needs a wire which the bench lacks is marked as not run.
 */
export async function preflight(
  cases: Case[],
  bench: Profile,
  stepIndex: StepIndex,
  { hasUserHooks, isAttended }: { hasUserHooks: boolean; isAttended: boolean },
): Promise<ScenarioResources[]> {
  if (cases.length === 0) throw new InputError('no scenario is selected, so nothing would be tested.');
  const problems: Problem[] = [
    ...stepIndex.unknownTypes.map((message) => ({ message })),
    ...[...new Set(cases.map(({ gherkinDocument }) => gherkinDocument))].flatMap((document) =>
      findLostText(document, (text) => stepIndex.isStep(text)),
    ),
  ];
  const allResources: ScenarioResources[] = [];
  const rules = [...bench.devices.values()].map((device) => {
    const dryRun = new DryRun(bench);
    startWatchers(dryRun, device.name);
    return rulesOf(bench, device, invariantsOf(device.kind), dryRun.derived);
  });
  for (const item of cases) {
    const dryRun = await runDry(item, bench, stepIndex, problems);
    const unwired = [...dryRun.signals].filter((signal) => !isWired(signal)).map(({ name }) => name);
    if (unwired.length > 0)
      item.plan.skip ??= { verdict: 'not-run', message: `The bench has no wire for ${unwired.join(', ')}.` };
    const resources = resourcesOf(dryRun, item, dryRun.isPartial || hasUserHooks, rules);
    if (resources.manual.length > 0 && !isAttended) {
      item.plan.skip ??= {
        verdict: 'not-run',
        message: `An operator must set ${resources.manual.map(({ name }) => name).join(', ')}, and this run is unattended.`,
      };
    }
    allResources.push(resources);
  }
  if (problems.length > 0) throw new InputError(problems);
  return allResources;
}
