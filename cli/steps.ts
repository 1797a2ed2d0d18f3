import { loadProfile } from '../hardware-profiles/profile.js';
import { printable } from '../reports/markup.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { RunController } from '../runner/run-controller.js';
import { Engine } from '../runner/engine.js';
import { placeOfDefinition } from '../runner/step-index.js';
import { featurePaths, findStepFiles } from '../runner/selection.js';
import { parameterTypes } from '../steps/parameter-types.js';
import { vocabulary, wordingOf } from '../steps/define.js';

const OWN = 'Your own';

export default async function steps(features: string[]): Promise<number> {
  const engine = await Engine.load(findStepFiles(featurePaths({ features })));
  const controller = new RunController({ profile: await loadProfile('emulated'), seed: 1, out: false });
  await engine.match(controller);

  const plain = [...controller.stepIndex.definitions.values()]
    .filter(({ pattern }) => vocabulary.every((step) => step.pattern !== pattern.source))
    .map((definition) => ({
      pattern: definition.pattern.source,
      about: Object.values(placeOfDefinition(definition)).join(':'),
    }));
  const all: { pattern: string; about?: string; keyword?: string; group?: string }[] = [
    ...vocabulary,
    ...plain,
  ];
  const sections = [...new Set(all.map(({ group = OWN }) => group))].map((heading) => {
    const own = all.filter(({ group = OWN }) => group === heading);
    return [
      heading,
      ...own.map(
        ({ keyword = '*', pattern, about }) =>
          `  ${keyword} ${wordingOf(pattern)}${about ? `\n      ${about}` : ''}`,
      ),
    ];
  });
  const types = ['Arguments', ...parameterTypes.map(({ name, about }) => `  {${name}}\n      ${about}`)];
  console.log(printable([...sections, types].map((lines) => lines.join('\n')).join('\n\n')));
  return EXIT.pass;
}
