import type { PickleStep } from '@cucumber/messages';
import type { BenchPlan } from '../rig/core/bench.js';
import { InputError, messageOf, type Problem } from '../rig/core/input-error.js';
import { Rehearsal } from '../rig/core/rehearsal.js';
import type { Cast } from '../rig/core/scenario.js';
import { isWired } from '../rig/core/signal.js';
import { Rig } from '../steps/rig.js';
import { performStep, type Step } from '../steps/define.js';
import type { Case } from './cases.js';
import type { Glossary } from './glossary.js';
import { findLostText } from './lost-text.js';
import { withStandIns } from './stand-ins.js';

function rowsOf(step: Step, { argument }: PickleStep): string[][] | undefined {
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value));
  if (step.takesTable && !rows) throw new InputError('this step needs a table below it.');
  if (!step.takesTable && argument) throw new InputError('this step takes no table or text below it.');
  return rows;
}

/** A scenario whose code is not all rehearsed may use anything on the bench. */
function castOf(rehearsal: Rehearsal, { binding }: Case, isOpen: boolean): Cast {
  const { plan, signals, links } = rehearsal;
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
  };
}

async function rehearse(
  item: Case,
  bench: BenchPlan,
  glossary: Glossary,
  problems: Problem[],
): Promise<Rehearsal> {
  const rehearsal = new Rehearsal(item.plan.skip ? withStandIns(bench, item.plan.tags) : bench);
  const rig = new Rig(rehearsal, item.binding);
  for (const [index, pickleStep] of item.pickle.steps.entries()) {
    try {
      const step = glossary.match(item.pickle, index);
      if (step) await performStep(step, rig, pickleStep.text, rowsOf(step, pickleStep));
      else rehearsal.isPartial = true;
    } catch (error) {
      problems.push({ ...item.stepPlaces[index], message: messageOf(error) });
      // The steps after a broken one should not be blamed for what it left undone.
      rehearsal.isPartial = true;
    }
  }
  return rehearsal;
}

/**
 * Checks every step of every case without touching the bench, and gives what each case uses. A case
 * that needs a wire which the bench lacks is marked as not run.
 */
export async function preflight(
  cases: Case[],
  bench: BenchPlan,
  glossary: Glossary,
  { hasUserHooks, isAttended }: { hasUserHooks: boolean; isAttended: boolean },
): Promise<Cast[]> {
  if (cases.length === 0) throw new InputError('no scenario is selected, so nothing would be tested.');
  const problems: Problem[] = [
    ...glossary.unknownTypes.map((message) => ({ message })),
    ...[...new Set(cases.map(({ gherkinDocument }) => gherkinDocument))].flatMap(findLostText),
  ];
  const casts: Cast[] = [];
  for (const item of cases) {
    const rehearsal = await rehearse(item, bench, glossary, problems);
    const unwired = [...rehearsal.signals].filter((signal) => !isWired(signal)).map(({ name }) => name);
    if (unwired.length > 0)
      item.plan.skip ??= { verdict: 'not-run', message: `The bench has no wire for ${unwired.join(', ')}.` };
    const cast = castOf(rehearsal, item, rehearsal.isPartial || hasUserHooks);
    if (cast.manual.length > 0 && !isAttended) {
      item.plan.skip ??= {
        verdict: 'not-run',
        message: `An operator must set ${cast.manual.map(({ name }) => name).join(', ')}, and this run is unattended.`,
      };
    }
    casts.push(cast);
  }
  if (problems.length > 0) throw new InputError(problems);
  return casts;
}
