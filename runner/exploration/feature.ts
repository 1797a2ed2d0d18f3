// Writes a walk as a feature.
import { kindsNamed } from '../../rig/device/kinds.js';
import type { Script } from './script.js';

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

/** What is random in a scenario follows from its file's name and its line, so every form of a walk has the same. */
export function featureName({ target, seed }: Script): string {
  return `${target.device.name.replace(/[^\p{L}\d_-]/gu, (odd) => `%${odd.codePointAt(0)!.toString(16)}`)}-${seed}.feature`;
}

export function featureText(
  { target, seed, steps }: Script,
  breach?: { rule?: string; message: string },
): string {
  const { device, model } = target;
  const needs = model.needs ?? device.kind!;
  const others = kindsNamed(needs).filter((name) => name !== device.kind);
  const lines = steps.map(({ keyword, text }, index) => {
    const word = keyword === steps[index - 1]?.keyword ? 'And' : keyword;
    return `    ${word} ${text}`;
  });
  return [
    [`@needs:${needs}`, ...others.map((name) => `@not:${name}`)].join(' '),
    `Feature: Exploration of ${oneLine(device.name)} ${model.setting}`,
    `  From the walk with the seed ${seed}.`,
    '',
    `  Scenario: ${breach?.rule ?? 'A walk'}`,
    ...lines,
    ...(breach ? ['', `# ${oneLine(breach.message)}`] : []),
    '',
  ].join('\n');
}
