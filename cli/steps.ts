// Lists the steps that features can use, by system.
import { loadExtensions, loadProfile } from '../hardware-profiles/profile.js';
import { printable } from '../reports/markup.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { RunController } from '../runner/run-controller.js';
import { Engine } from '../runner/cucumber/engine.js';
import { placeOfDefinition } from '../runner/step-index.js';
import { defaultProfile, featurePaths, findStepFiles } from '../runner/selection.js';
import { parameterTypes } from '../steps/parameter-types.js';
import { listSteps, vocabulary, wordingOf, type Step } from '../steps/define.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import type { ListedStep } from '../rig/core/shipped-systems.js';

export default async function steps(features: string[], { system }: { system?: string }): Promise<number> {
  await loadExtensions(defaultProfile());
  const engine = await Engine.load(findStepFiles(featurePaths({ features })));
  const controller = new RunController({ profile: await loadProfile('emulated'), seed: 1, out: false });
  await engine.match(controller);

  const plain = [...controller.stepIndex.definitions.values()]
    .filter(({ pattern }) => vocabulary.every((step) => step.pattern !== pattern.source))
    .map((definition) => ({
      pattern: definition.pattern.source,
      about: Object.values(placeOfDefinition(definition)).join(':'),
    }));
  const all: (ListedStep & Pick<Step, 'system'>)[] = [...vocabulary, ...plain];
  const chosen = all.filter((step) => system === undefined || step.system?.name === system);
  if (chosen.length === 0)
    throw new InputError(unknown('system', system!, new Set(all.flatMap((step) => step.system?.name ?? []))));
  const sections = listSteps(chosen).flatMap(([title, groups]) =>
    groups.map(([heading, own]) => [
      heading === title ? title : `${title}: ${heading}`,
      ...own.map(
        ({ keyword = '*', pattern, about }) =>
          `  ${keyword} ${wordingOf(pattern)}${about ? `\n      ${about}` : ''}`,
      ),
    ]),
  );
  const types = ['Arguments', ...parameterTypes.map(({ name, about }) => `  {${name}}\n      ${about}`)];
  console.log(printable([...sections, types].map((lines) => lines.join('\n')).join('\n\n')));
  return EXIT.pass;
}
