// Makes a case of each scenario for each device that it is to run on.
import { relative, resolve, sep } from 'node:path';
import { EN_50159 } from '../reports/threats.js';
import type { BenchPlan } from '../rig/core/bench.js';
import { collectProblems, InputError, unknown, type Place } from '../rig/core/input-error.js';
import type { PlannedScenario } from '../rig/core/journal/journal.js';
import { packageFile } from '../rig/core/files/package-files.js';
import { kindsNamed } from '../rig/device/kinds.js';
import type { Binding } from '../steps/names.js';
import { tagFor, type Requirement } from './catalogue.js';
import { nodesOf, type Source } from './features.js';

/** A scenario with the devices that it will run for. */
export interface Case extends Source {
  plan: PlannedScenario;
  binding: Binding;
  stepPlaces: Place[];
}

/** Shipped features have the same name in the evidence wherever the package is installed. */
function recordedPath(uri: string): string {
  const isShipped = resolve(uri).startsWith(packageFile('features') + sep);
  return (isShipped ? relative(packageFile(), resolve(uri)) : uri).replaceAll(sep, '/');
}

/** `ids` has each requirement's id by its tag. */
function checkTag(tag: string, ids: ReadonlyMap<string, string>): void {
  const [, prefix = '', value = ''] = /^@([^:]*):(.*)$/.exec(tag) ?? [];
  if (prefix === 'threat') {
    if (!EN_50159.includes(value)) throw new InputError(unknown('threat', value, EN_50159));
  } else if (prefix !== 'req' && prefix !== 'needs' && prefix !== 'not') {
    if (/^(reqs?|needs?|requirement)$/i.test(prefix))
      throw new InputError(unknown('tag', `@${prefix}:`, ['@req:', '@needs:']));
  } else if (value === '') {
    throw new InputError(`"${tag}" needs a name straight after its colon.`);
  } else if (prefix !== 'req') {
    kindsNamed(value);
  } else if (!ids.has(tag)) {
    const known = [...ids.keys()].map((one) => one.slice('@req:'.length));
    throw new InputError(
      `${unknown('requirement', value, known)} Your own go in features/requirements.csv, or a file named by --requirements.`,
    );
  }
}

const valuesOf = (tags: readonly string[], prefix: string): string[] =>
  tags.filter((tag) => tag.startsWith(prefix)).map((tag) => tag.slice(prefix.length));

/** Of a kind or a family, without those that a `@not` or `@only` tag leaves out. */
function devicesOf(kind: string, bench: BenchPlan, tags: readonly string[]): string[] {
  const leftOut = valuesOf(tags, '@not:').flatMap((value) => {
    const names = kindsNamed(value);
    // A family may be named after one of its kinds, and then only that kind is meant.
    return names.includes(value) ? value : names;
  });
  return [...bench.devices.values()]
    .filter((device) => !leftOut.includes(device.kind!))
    .filter((device) => !device.site || !tags.includes('@only:usual-site'))
    .filter((device) => kindsNamed(kind).includes(device.kind!))
    .map(({ name }) => name);
}

/** Each way to give every `@needs` tag a device. There is none if the bench lacks a kind. */
export function bindingsOf(tags: readonly string[], bench: BenchPlan): [kind: string, device: string][][] {
  return valuesOf(tags, '@needs:').reduce<[string, string][][]>(
    (partial, kind) =>
      partial.flatMap((pairs) =>
        devicesOf(kind, bench, tags).map((device) => [...pairs, [kind, device] as [string, string]]),
      ),
    [[]],
  );
}

function whyNotApplicable(tags: readonly string[], bench: BenchPlan): string | undefined {
  const missing = valuesOf(tags, '@needs:').find((kind) => devicesOf(kind, bench, tags).length === 0);
  if (missing)
    return `The bench has no ${missing}${devicesOf(missing, bench, []).length > 0 ? ' that this scenario is for' : ''}.`;
  // Its pass would stand in a real device's evidence, and could be the only one there.
  if (tags.includes('@only:emulated') && [...bench.devices.values()].some(({ emulated }) => !emulated))
    return 'It is only a simulation, and the bench has a real device.';
  return undefined;
}

function casesOfSource(source: Source, bench: BenchPlan, ids: ReadonlyMap<string, string>): Case[] {
  const { gherkinDocument, pickle, location } = source;
  const nodes = nodesOf(gherkinDocument);
  const placeOf = (id: string): Place => ({ file: pickle.uri, line: nodes.get(id)?.location?.line });
  collectProblems(pickle.tags, ({ name, astNodeId }) => {
    try {
      checkTag(name, ids);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, placeOf(astNodeId)) : error;
    }
  });

  const tags = [...new Set(pickle.tags.map(({ name }) => name))];
  const why = whyNotApplicable(tags, bench);
  const bindings = why ? [[]] : bindingsOf(tags, bench);
  const stepPlaces = pickle.steps.map(({ astNodeIds }) => placeOf(astNodeIds[0]!));

  return bindings.map((pairs) => ({
    ...source,
    // Cucumber's formatters need the id kept, so the copies are told apart as objects.
    pickle: { ...pickle },
    binding: new Map(pairs),
    stepPlaces,
    plan: {
      name: pickle.name,
      feature: gherkinDocument.feature!.name,
      file: recordedPath(pickle.uri),
      line: location.line,
      tags,
      requirements: tags.flatMap((tag) => ids.get(tag) ?? []),
      devices: pairs.map(([, device]) => device),
      steps: pickle.steps.map(({ astNodeIds, text }) => `${nodes.get(astNodeIds[0]!)?.keyword ?? ''}${text}`),
      stepLines: stepPlaces.map(({ line }) => line!),
      skip: why ? { verdict: 'not-applicable', message: why } : undefined,
    },
  }));
}

/** A scenario tagged `@needs` gives one case for each device of that kind. */
export function casesOf(
  sources: readonly Source[],
  bench: BenchPlan,
  requirements: readonly Requirement[],
): Case[] {
  const ids = new Map(requirements.map(({ id }) => [tagFor(id), id]));
  return collectProblems(sources, (source) => casesOfSource(source, bench, ids)).flat();
}
