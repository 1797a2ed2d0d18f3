// The vocabulary: every step that a feature can use, and how one is defined and performed.
import { CucumberExpression, ParameterType, ParameterTypeRegistry } from '@cucumber/cucumber-expressions';
import { loadSystem, type ListedStep, type SystemEntry } from '../rig/core/shipped-systems.js';
import { parameterTypes } from './parameter-types.js';
import type { Rig } from './rig.js';

/** A step's arguments follow the rig. A pattern that ends in a colon gets its table's rows last. */
export type StepAction = (rig: Rig, ...args: never[]) => Promise<unknown> | void;

/** Its `pattern` is a Cucumber expression. */
export interface StepDefinition extends ListedStep {
  /** In wall time. The default is a minute. */
  timeoutMs?: number;
  action: StepAction;
}

export interface Step extends StepDefinition {
  readonly expression: CucumberExpression;
  takesTable: boolean;
  /** Absent for one that a user defined alone. */
  system?: Owner;
}

type Owner = Pick<SystemEntry, 'name' | 'title'>;

export const GENERIC: Owner = { name: 'generic', title: 'Any bench' };

const types = new ParameterTypeRegistry();
for (const { name, source, transform } of parameterTypes) {
  types.defineParameterType(new ParameterType(name, source, null, transform ?? String, false));
}

export const vocabulary: Step[] = [];

/** A run uses few of the shipped steps, so an expression is compiled when it is first needed. */
function stepOf(definition: StepDefinition, system?: Owner, compiled?: CucumberExpression): Step {
  const { pattern } = definition;
  return {
    ...definition,
    system,
    get expression() {
      return (compiled ??= new CucumberExpression(pattern, types));
    },
    takesTable: pattern.endsWith(':'),
  };
}

/** They take the place of those that were listed for the system before it was loaded. */
export function addSteps(groups: readonly StepGroup[], owner: Owner): void {
  const steps = groups.flatMap(({ definitions }) => definitions.map((one) => stepOf(one, owner)));
  const isListed = ({ system }: Step): boolean => system?.name === owner.name;
  const first = vocabulary.findIndex(isListed);
  vocabulary.splice(first < 0 ? vocabulary.length : first, vocabulary.filter(isListed).length, ...steps);
}

/** Each loads its system when it is first performed, which is in a dry run. */
export function addUnloadedSteps(system: SystemEntry): void {
  for (const listed of system.steps) {
    const action: StepAction = async (...args) => {
      await loadSystem(system.name);
      step.action = vocabulary.find(({ pattern }) => pattern === listed.pattern)!.action;
      return step.action(...args);
    };
    const step = stepOf({ ...listed, action, timeoutMs: Infinity }, system);
    vocabulary.push(step);
  }
}

/**
 * Adds a step that is dry-run before the run: it is called once with a rig that touches nothing, so
 * that its mistakes are found before any output is driven. It must act only through `rig`.
 */
export function defineStep(definition: StepDefinition): void {
  vocabulary.push(stepOf(definition, undefined, new CucumberExpression(definition.pattern, types)));
}

/** The words that a text must have to match a pattern: those with no parameter, option or alternative. */
export const fixedWordsOf = (pattern: string): string[] =>
  pattern
    .replace(/\\.|\((?:\\.|[^)])*\)/g, '_')
    .split(' ')
    .filter((word) => /^[a-z]+$/i.test(word));

/** A pattern as a feature writes it. */
export const wordingOf = (pattern: string): string => pattern.replaceAll('\\/', '/');

type Define = (
  pattern: string,
  about: string,
  action: StepAction,
  more?: Pick<ListedStep, 'givesWay'>,
) => void;

/** For a shipped step that the first release did not have. */
export const ADDED = { givesWay: true } as const;

export interface StepGroup extends Record<'Given' | 'When' | 'Then', Define> {
  /** Keeps an earlier wording working, without listing it. */
  Formerly: (pattern: string, action: StepAction) => void;
  definitions: StepDefinition[];
}

/** Some steps of a system, under one heading. They have no time-out, so each of their waits needs its own limit. */
export function stepGroup(group: string): StepGroup {
  const definitions: StepDefinition[] = [];
  const add = (step: StepDefinition): void => void definitions.push({ ...step, group, timeoutMs: Infinity });
  const define =
    (keyword: StepDefinition['keyword']): Define =>
    (pattern, about, action, more) =>
      add({ keyword, pattern, about, action, ...more });
  return {
    Given: define('Given'),
    When: define('When'),
    Then: define('Then'),
    Formerly: (pattern, action) => add({ pattern, action, isUnlisted: true }),
    definitions,
  };
}

/** The listed steps by system, and within each by heading. The generic ones come first. */
export function listSteps<T extends ListedStep & Pick<Step, 'system'>>(
  steps: readonly T[],
): [system: string, groups: [heading: string, steps: T[]][]][] {
  const gather = (some: readonly T[], keyOf: (step: T) => string): [string, T[]][] =>
    [...new Set(some.map(keyOf))].map((key) => [key, some.filter((step) => keyOf(step) === key)]);
  const rankOf = ({ system }: T): string => (!system ? '2' : system === GENERIC ? '0' : `1${system.name}`);
  const listed = steps
    .filter(({ isUnlisted }) => !isUnlisted)
    .sort((a, b) => rankOf(a).localeCompare(rankOf(b)));
  return gather(listed, ({ system }) => system?.title ?? system?.name ?? 'Your own').map(([title, own]) => [
    title,
    gather(own, ({ group = title }) => group),
  ]);
}

export async function act({ action }: Step, rig: Rig, args: unknown[]): Promise<unknown> {
  const result = await action(rig, ...(args as never[]));
  // Its author may take this for a failed check. A dry run's reads are dummies, so there it means nothing.
  if (result === false && !rig.isDryRun)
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
