// The area that the ground devices under test are set up for.
import { InputError, packageFile, type KindSignal, type Settings, type Values } from 'safeside';
import { loadLine } from 'safeside/line';
import { circuitsOf, type Circuit } from './circuits.js';

/** The ground devices are set up for this logic unit of the trial line. */
export const SITE = { line: 'atc-trial', unit: 2, version: 1 };

/** The numbers of its circuits. */
export const NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8];

export const SIDES = ['a', 'b'] as const;

/** A telegram that has come on neither side for this long says nothing any more. */
export const LAN_TIMEOUT_MS = 1000;

export const siteIn = (circuits: Circuit[]): Circuit[] =>
  circuits.filter(({ code }) => Math.floor(code / 100) === SITE.unit);

let own: Circuit[] | undefined;

export const siteCircuits = (): Circuit[] =>
  (own ??= siteIn(circuitsOf(loadLine(packageFile('lines', `${SITE.line}.yaml`)).line)));

export function checkSite(lineName: string): void {
  if (lineName !== SITE.line)
    throw new InputError(`the ground devices are set up for the line "${SITE.line}".`);
}

/** An entry for each circuit: level-1, level-2 and so on. */
export function perCircuit<T>(name: string, entry: (number: number) => T): Record<string, T> {
  return Object.fromEntries(NUMBERS.map((number) => [`${name}-${number}`, entry(number)]));
}

/** Each entry twice, once for each side of the network: a-route and b-route. */
export function onSides<T extends Values[string] | Settings>(
  entries: Readonly<Record<string, T>>,
): Record<string, T> {
  return Object.fromEntries(
    SIDES.flatMap((side) => Object.entries(entries).map(([name, entry]) => [`${side}-${name}`, entry])),
  );
}

/** Side a is the device's own link, and side b its port `lan-b`. */
export function lanSignals(signals: Record<string, KindSignal>): Record<string, KindSignal> {
  return Object.fromEntries(
    SIDES.flatMap((side) =>
      Object.entries(signals).map(([name, signal]) => [
        `${side}-${name}`,
        side === 'a' ? signal : { ...signal, port: 'lan-b' },
      ]),
    ),
  );
}
