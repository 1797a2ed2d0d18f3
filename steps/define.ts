import { CucumberExpression, ParameterType, ParameterTypeRegistry } from '@cucumber/cucumber-expressions';
import { parameterTypes } from './parameter-types.js';
import type { Rig } from './rig.js';

/** A step's arguments follow the rig. A pattern that ends in a colon gets its table's rows last. */
export type StepAction = (rig: Rig, ...args: never[]) => Promise<unknown> | void;

export interface StepDefinition {
  /** A Cucumber expression. */
  pattern: string;
  about?: string;
  keyword?: 'Given' | 'When' | 'Then';
  /** The heading under which the step is listed. */
  group?: string;
  /** In wall time. The default is a minute. */
  timeoutMs?: number;
  action: StepAction;
}

export interface Step extends StepDefinition {
  readonly expression: CucumberExpression;
  takesTable: boolean;
}

const types = new ParameterTypeRegistry();
for (const { name, source, transform } of parameterTypes) {
  types.defineParameterType(new ParameterType(name, source, null, transform ?? String, false));
}

export const vocabulary: Step[] = [];

/** A run uses few of the shipped steps, so an expression is compiled when it is first needed. */
function addStep(definition: StepDefinition, compiled?: CucumberExpression): void {
  const { pattern } = definition;
  vocabulary.push({
    ...definition,
    get expression() {
      return (compiled ??= new CucumberExpression(pattern, types));
    },
    takesTable: pattern.endsWith(':'),
  });
}

/**
 * Adds a step that is dry-run before the run: it is called once with a rig that touches nothing, so
 * that its mistakes are found before any output is driven. It must act only through `rig`.
 */
export function defineStep(definition: StepDefinition): void {
  addStep(definition, new CucumberExpression(definition.pattern, types));
}

/** The words that a text must have to match a pattern: those with no parameter, option or alternative. */
export const fixedWordsOf = (pattern: string): string[] =>
  pattern
    .replace(/\\.|\((?:\\.|[^)])*\)/g, '_')
    .split(' ')
    .filter((word) => /^[a-z]+$/i.test(word));

/** A pattern as a feature writes it. */
export const wordingOf = (pattern: string): string => pattern.replaceAll('\\/', '/');

type Define = (pattern: string, about: string, action: StepAction) => void;

/** For shipped steps. Every wait in them has its own limit, so they need no time-out. */
export function stepGroup(group: string): Record<'Given' | 'When' | 'Then', Define> {
  const define =
    (keyword: StepDefinition['keyword']): Define =>
    (pattern, about, action) =>
      addStep({ keyword, group, pattern, about, action, timeoutMs: Infinity });
  return { Given: define('Given'), When: define('When'), Then: define('Then') };
}

export async function act({ action }: Step, rig: Rig, args: unknown[]): Promise<unknown> {
  const result = await action(rig, ...(args as never[]));
  // Its author may take this for a failed check. A dry run's reads are dummies, so there it means nothing.
  if (result === false && !rig.backstage.isDryRun)
    throw new Error('The step returned false, which is no check. Use one of the rig, such as rig.is.');
  return result;
}

export async function performStep(step: Step, rig: Rig, text: string, rows?: string[][]): Promise<unknown> {
  const args = step.expression.match(text)!.map((argument) => argument.getValue<unknown>(null));
  return act(step, rig, [...args, ...(rows ? [rows] : [])]);
}

/** How a kind's steps name a signal of the scenario's device, and one of its parameters inside a limit. */
export function namesOfKind(kind: string): Record<'signal' | 'limit', (name: string) => string> {
  return { signal: (name) => `${kind}.${name}`, limit: (name) => `"${kind}.${name}"` };
}
