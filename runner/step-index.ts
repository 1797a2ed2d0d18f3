// What Cucumber has said of its steps and hooks, and of how each scenario matches them.
import { resolve } from 'node:path';
import { CucumberExpression, ParameterTypeRegistry } from '@cucumber/cucumber-expressions';
import type { Envelope, Pickle, StepDefinition, TestCase } from '@cucumber/messages';
import { distance } from 'fastest-levenshtein';
import { InputError, type Place } from '../rig/core/input-error.js';
import { NUMBER_PATTERN } from '../rig/core/signals/units.js';
import { fixedWordsOf, vocabulary, type Step } from '../steps/define.js';
import { engagement } from './cucumber/engagement.js';
import { shownPath } from './features.js';

const ARGUMENT = new RegExp(
  String.raw`\{[^}]*\}|"[^"]*"|${NUMBER_PATTERN}(?: ?[a-zA-Z/]{1,4}\b)?|\b(?:true|false|normal|reverse)\b`,
  'g',
);

/** By pattern, since each line of every description is held against them all. */
const fixedWords = new Map<string, string[]>();

/** A step's words without its arguments, by which the nearest known step is found. */
const outline = (text: string): string => text.replace(ARGUMENT, '_').toLowerCase();

/** A user's own parameter types are not known here, so each stands for any text. */
function regexpOf({ type, source }: StepDefinition['pattern']): RegExp {
  if (String(type) === 'REGULAR_EXPRESSION') return new RegExp(`^(?:${source})$`);
  return new CucumberExpression(source.replace(/(?<!\\)\{[^}]*\}/g, '{}'), new ParameterTypeRegistry())
    .regexp;
}

export function placeOfDefinition({ sourceReference }: Pick<StepDefinition, 'sourceReference'>): Place {
  return {
    file: shownPath(resolve(engagement.cwd, sourceReference.uri ?? '')),
    line: sourceReference.location?.line,
  };
}

export class StepIndex {
  readonly definitions = new Map<string, StepDefinition>();
  readonly hooks = new Map<string, NonNullable<Envelope['hook']>>();
  readonly testCases = new Map<string, TestCase>();
  readonly unknownTypes: string[] = [];
  private readonly byPickle = new Map<string, TestCase>();

  hear({ stepDefinition, hook, testCase, undefinedParameterType }: Envelope): void {
    if (stepDefinition) this.definitions.set(stepDefinition.id, stepDefinition);
    if (hook) this.hooks.set(hook.id, hook);
    if (testCase) this.testCases.set(testCase.id, testCase);
    if (testCase) this.byPickle.set(testCase.pickleId, testCase);
    if (undefinedParameterType)
      this.unknownTypes.push(
        `the step "${undefinedParameterType.expression}" uses {${undefinedParameterType.name}}, which is not defined.`,
      );
  }

  /** Whether any step, shipped or a user's, would match this text. */
  isStep(text: string): boolean {
    const known = new Set(vocabulary.map(({ pattern }) => pattern));
    const plain = [...this.definitions.values()]
      .map(({ pattern }) => pattern)
      .filter(({ source }) => !known.has(source));
    const hasWordsOf = (pattern: string): boolean =>
      fixedWords.getOrInsertComputed(pattern, fixedWordsOf).every((word) => text.includes(word));
    return (
      vocabulary.some((step) => hasWordsOf(step.pattern) && step.expression.match(text)) ||
      plain.some((pattern) => regexpOf(pattern).test(text))
    );
  }

  /** Undefined for a plain Cucumber step, which cannot be dry-run. Throws unless exactly one matches. */
  match(pickle: Pickle, index: number): Step | undefined {
    const { id, text } = pickle.steps[index]!;
    const { stepDefinitionIds = [] } = this.byPickle
      .get(pickle.id)!
      .testSteps.find(({ pickleStepId }) => pickleStepId === id)!;
    const matches = stepDefinitionIds.map((definition) => this.definitions.get(definition)!);
    const stepOf = ({ pattern }: StepDefinition): Step | undefined =>
      vocabulary.find((step) => step.pattern === pattern.source);
    if (matches.length === 1) return stepOf(matches[0]!);
    if (matches.length > 1) {
      const names = matches.map((match) => {
        const { file, line } = placeOfDefinition(match);
        return `"${match.pattern.source}"${stepOf(match) ? '' : ` (${file}:${line})`}`;
      });
      throw new InputError(`the step "${text}" is ambiguous: it matches ${names.join(' and ')}.`);
    }
    const unlisted = new Set(vocabulary.filter((step) => step.isUnlisted).map(({ pattern }) => pattern));
    const score = (pattern: string): number => distance(outline(text), outline(pattern));
    const [best] = [
      ...[...this.definitions.values()].map(({ pattern }) => pattern.source),
      ...vocabulary.map(({ pattern }) => pattern),
    ]
      .filter((pattern) => !unlisted.has(pattern))
      .sort((a, b) => score(a) - score(b));
    const guess = score(best!) <= outline(text).length / 2 ? ` Did you mean: ${best}?` : '';
    throw new InputError(`unknown step: ${text}.${guess} "safeside steps" lists them all.`);
  }
}
