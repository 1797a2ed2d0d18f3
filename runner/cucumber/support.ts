// Cucumber's one support file: the hooks, the users' modules, and the steps of the vocabulary.
import {
  After,
  Before,
  BeforeAll,
  defineParameterType,
  defineStep,
  setDefaultTimeout,
  supportCodeLibraryBuilder,
  type DataTable,
} from '@cucumber/cucumber';
import { importUserModule } from '../../hardware-profiles/user-module.js';
import { findingOfScenario } from '../../rig/core/journal/attempt.js';
import { parameterTypes } from '../../steps/parameter-types.js';
import '../../steps/generic.js';
import { act, fixedWordsOf, vocabulary, type Step } from '../../steps/define.js';
import type { World } from '../../steps/world.js';
import { RunController, OWN_HOOK } from '../run-controller.js';
import { engagement, ONE_AT_A_TIME } from './engagement.js';

const USER_STEP_TIMEOUT_MS = 60_000;
const NO_TIMEOUT = -1;
const own = { name: OWN_HOOK, timeout: NO_TIMEOUT };

setDefaultTimeout(USER_STEP_TIMEOUT_MS);
for (const { name, source, transform } of parameterTypes) {
  defineParameterType({ name, regexp: source, transformer: transform ?? String, useForSnippets: false });
}

// These are defined before any of the user's, so they run first and last.
BeforeAll(own, () => {
  if (!RunController.current) throw new Error(ONE_AT_A_TIME);
});

Before(own, async function (this: World, { pickle }) {
  await engagement.open();
  const rig = await RunController.current!.begin(pickle);
  if (!rig) return 'skipped';
  this.rig = rig;
  return undefined;
});

After(own, async ({ result }) => {
  const finished = await RunController.current!.finish();
  const finding = finished && findingOfScenario(finished);
  // Cucumber's own formatters must not call it passed either.
  if (finding && finding.verdict !== 'pass' && String(result?.status) !== 'FAILED')
    throw new Error(finding.message);
});

for (const file of engagement.stepFiles) await importUserModule(file);

/** Cucumber tries each step that it has on each line, so it gets none that cannot match. */
function mayBeUsed({ pattern }: Step): boolean {
  const words = fixedWordsOf(pattern);
  return engagement.stepTexts?.some((text) => words.every((word) => text.includes(word))) ?? true;
}

const wordsOf = (pattern: string | RegExp): string =>
  String(pattern)
    .replace(/\{[^}]*\}|\([^)]*\)/g, '')
    .match(/[a-z]{2,}/gi)
    ?.join(' ') ?? '';
// Cucumber has no public way to list the plain steps that it has been given.
const { stepDefinitionConfigs: plain = [] } = supportCodeLibraryBuilder as unknown as {
  stepDefinitionConfigs?: { pattern: string | RegExp }[];
};
const usersWords = new Set(
  [...plain, ...vocabulary.filter(({ system }) => !system)].map(({ pattern }) => wordsOf(pattern)),
);
for (const step of vocabulary.filter(({ givesWay, pattern }) => givesWay && usersWords.has(wordsOf(pattern))))
  vocabulary.splice(vocabulary.indexOf(step), 1);

for (const step of vocabulary.filter(mayBeUsed)) {
  const { pattern, expression, takesTable, timeoutMs } = step;
  const count = expression.ast.nodes!.filter(({ type }) => String(type) === 'PARAMETER_NODE').length;
  async function perform(this: World, ...args: unknown[]): Promise<unknown> {
    const rows = takesTable ? [(args[count] as DataTable).raw()] : [];
    return await act(step, this.rig, [...args.slice(0, count), ...rows]);
  }
  // Cucumber counts a function's parameters to tell whether it takes a callback.
  Object.defineProperty(perform, 'length', { value: count + Number(takesTable) });
  defineStep(pattern, { timeout: timeoutMs === Infinity ? NO_TIMEOUT : timeoutMs }, perform);
}
