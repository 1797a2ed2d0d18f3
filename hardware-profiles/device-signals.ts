// Checks all the signals of a device, and works out how long each may go unobserved.
import { usualMaxGapMs } from '../adapters/link-type.js';
import type { YamlFile } from '../rig/core/files/yaml-file.js';
import { collectProblems, InputError, problemsOf } from '../rig/core/input-error.js';
import { FRESH_MS, type Signal } from '../rig/core/signals/signal.js';
import { compileSignal, findLink, type DeviceEntry } from './devices.js';
import type { ProfileLink } from './links.js';

export function compileSignals(
  yaml: YamlFile,
  entry: DeviceEntry,
  links: ReadonlyMap<string, ProfileLink>,
): Signal[] {
  const path = ['devices', entry.name];
  for (const [key, { link }] of [
    ['link', entry.own],
    ['fixture', entry.fixture],
  ] as const) {
    if (link !== undefined) yaml.at([...path, key], () => findLink(links, link));
  }
  for (const [port, { link }] of Object.entries(entry.ports))
    if (link !== undefined) yaml.at([...path, 'ports', port], () => findLink(links, link));
  const pins = new Set([
    ...Object.keys(entry.kind?.signals ?? {}),
    ...(entry.listed?.keys() ?? []),
    ...Object.keys(entry.outline.signals),
  ]);
  if (pins.size === 0) {
    const cause = entry.kind
      ? 'its kind needs a signal, if only a count of frames.'
      : 'a device needs a "kind" or "signals".';
    throw new InputError([yaml.problem(path, cause)]);
  }
  if (entry.kind && entry.own.link === undefined && Object.keys(entry.outline.signals).length === 0) {
    throw new InputError([yaml.problem(path, 'it needs a "link", or "emulated: true".')]);
  }
  const isExpression = (pin: string): boolean =>
    Object.hasOwn(Object(entry.outline.signals[pin]) as object, 'expression');
  const wired = new Map<string, Signal>();
  const compile = (pin: string): Signal => {
    const row = Object.hasOwn(entry.outline.signals, pin) ? undefined : entry.listed?.get(pin);
    try {
      return compileSignal(yaml, entry, pin, links, wired);
    } catch (error) {
      if (!row) throw error;
      const inRow = (message: string): string => message.replace(`${path.join('.')}.signals.`, '');
      throw new InputError(
        problemsOf(error).map(({ message }) => ({ file: row.file, line: row.line, message: inRow(message) })),
      );
    }
  };
  collectProblems(
    [...pins].filter((pin) => !isExpression(pin)),
    (pin) => wired.set(pin, compile(pin)),
  );
  return collectProblems([...pins], (pin) => wired.get(pin) ?? compile(pin));
}

export function setAllowedGaps(signals: readonly Signal[], links: ReadonlyMap<string, ProfileLink>): void {
  const wired = signals.filter(
    ({ link, refused, expression }) => link !== undefined && !refused && !expression,
  );
  for (const signal of wired) {
    const { settings, wiring } = links.get(signal.link!)!;
    signal.maxGapMs = settings['max-gap'] ?? wiring.maxGapMs(signal.name);
    if (settings.latency > 0) signal.freshMs = FRESH_MS + settings.latency;
  }
  // A change of an expression over several frames shows only after two rounds.
  for (const signal of signals.filter(({ expression }) => expression)) {
    const operands = wired.filter(({ name }) => signal.expression!.operands.includes(name));
    signal.maxGapMs = Math.min(operands.length, 2) * Math.max(...operands.map(({ maxGapMs }) => maxGapMs));
    signal.freshMs = operands.map(({ freshMs }) => freshMs).find(Boolean);
  }
  // Any frame on its link shows a count of refusals.
  for (const signal of signals.filter(({ refused }) => refused)) {
    const inputs = wired.filter(({ link, direction }) => link === signal.link && direction === 'from-device');
    const cyclic = inputs.filter(({ isSparse }) => !isSparse).map(({ maxGapMs }) => maxGapMs);
    signal.isSparse = cyclic.length === 0;
    signal.maxGapMs = signal.isSparse
      ? (links.get(signal.link!)!.settings['max-gap'] ?? usualMaxGapMs(0, 0))
      : Math.min(...cyclic);
  }
}
