// Dry-runs every scenario before the bench is touched.
import type { PickleStep } from '@cucumber/messages';
import type { BenchPlan } from '../rig/core/bench.js';
import { InputError, messageOf, type Problem } from '../rig/core/input-error.js';
import { DryRun } from '../rig/core/scenario/dry-run.js';
import type { ScenarioResources } from '../rig/core/scenario/scenario.js';
import { isWired } from '../rig/core/signals/signal.js';
import { Rig } from '../steps/rig.js';
import { performStep, type Step } from '../steps/define.js';
import { kindsNamed } from '../rig/device/kinds.js';
import type { State } from '../steps/step-arguments.js';
import type { Case } from './cases.js';
import type { StepIndex } from './step-index.js';
import { findLostText } from './lost-text.js';
import { withStandIns } from './stand-ins.js';
import { systems } from './systems.js';

function rowsOf(step: Step, { argument }: PickleStep): string[][] | undefined {
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value));
  if (step.takesTable && !rows) throw new InputError('this step needs a table below it.');
  if (!step.takesTable && argument) throw new InputError('this step takes no table or text below it.');
  return rows;
}

/** A scenario whose code is not all dry-run may use anything on the bench. */
function resourcesOf(dryRun: DryRun, { binding }: Case, isOpen: boolean): ScenarioResources {
  const { plan, signals } = dryRun;
  const links = new Set([...dryRun.links, ...dryRun.ports]);
  const inputs = (isOpen ? [...plan.signals.values()] : [...signals]).filter(
    ({ direction, link }) => direction === 'from-device' && link,
  );
  const onLinks = [...plan.signals.values()].filter(({ link }) => link !== undefined && links.has(link));
  const devices = isOpen
    ? plan.devices.keys()
    : [...binding.values(), ...[...signals, ...onLinks].map(({ device }) => device)];
  return {
    devices: new Set(devices),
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
  bench: BenchPlan,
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
      problems.push({ ...item.stepPlaces[index], message: messageOf(error) });
      // The steps after a broken one should not be blamed for what it left undone.
      dryRun.isPartial = true;
    }
  }
  foreseeInvariants(dryRun, rig);
  return dryRun;
}

/** Those of each device that the scenario uses, as far as the bench has their wires. */
function foreseeInvariants(dryRun: DryRun, rig: Rig): void {
  const { devices, signals } = dryRun.plan;
  const used = new Set([
    ...rig.chosen.map(({ name }) => name),
    ...[...dryRun.signals].map(({ device }) => device),
  ]);
  dryRun.beginStep(undefined);
  for (const { kind, never } of systems.all().flatMap(({ invariants = [] }) => invariants))
    for (const device of devices.values()) {
      if (
        !(dryRun.isPartial || used.has(device.name)) ||
        !device.kind ||
        !kindsNamed(kind).includes(device.kind)
      )
        continue;
      const [first, second] = never.map(([pin, condition]): State => [`${device.name}.${pin}`, condition]);
      const isSeen = ([name]: State): boolean => !signals.has(name) || isWired(signals.get(name)!);
      if (isSeen(first!) && isSeen(second!)) rig.never(first!, second!);
    }
}

/**
 * Checks every step of every case without touching the bench, and gives what each case uses. A case
 * that needs a wire which the bench lacks is marked as not run.
 */
export async function preflight(
  cases: Case[],
  bench: BenchPlan,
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
  for (const item of cases) {
    const dryRun = await runDry(item, bench, stepIndex, problems);
    const unwired = [...dryRun.signals].filter((signal) => !isWired(signal)).map(({ name }) => name);
    if (unwired.length > 0)
      item.plan.skip ??= { verdict: 'not-run', message: `The bench has no wire for ${unwired.join(', ')}.` };
    const resources = resourcesOf(dryRun, item, dryRun.isPartial || hasUserHooks);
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
