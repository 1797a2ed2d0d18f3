// Checks pattern databases by running the train down them.
import { isDeepStrictEqual } from 'node:util';
import { Motion, timeToCover, type Line, type Stock } from 'safeside/line';
import { circuitsOf, type Circuit } from '../circuits.js';
import { approachesTo, waysBehind, type Behind } from './approaches.js';
import { patternsOf, STEP_KMH, type CircuitRecord, type Database, type Pattern } from './database.js';

/** After it crosses a pattern, the train runs on for this long before its brake begins to build up. */
const REACTION_S = 1;

export interface Verification {
  patterns: number;
  runs: number;
  /** The least by which any run met its target. */
  closestM: number;
  problems: string[];
}

/** How far before the circuit's end the line's own physics has the train down to a speed. */
function runDown(path: Behind[], startM: number, fromKmh: number, toKmh: number, stock: Stock): number {
  const train = new Motion(stock);
  train.speedMps = fromKmh / 3.6;
  train.runM = REACTION_S * train.speedMps;
  while (train.speedMps > toKmh / 3.6 + 1e-6 && train.runM < startM) {
    const toGoM = startM - train.runM - 1e-6;
    const { way, nearM } = path.find(({ farM }) => farM > toGoM) ?? path.at(-1)!;
    train.slope = way.slope + way.curve;
    const seconds = train.applyBrake(stock.service.mps2, stock.service);
    const { speedMps, mps2 } = train;
    const untilSlowS = mps2 < 0 ? (speedMps - toKmh / 3.6) / -mps2 : Infinity;
    train.advance(Math.min(seconds, untilSlowS, timeToCover(toGoM - nearM + 1e-3, speedMps, mps2)));
  }
  return startM - train.runM;
}

function verifyPattern(
  { name, fromM, toKmh, distancesM }: Pattern,
  circuit: Circuit,
  stock: Stock,
  result: Verification,
): void {
  result.patterns++;
  for (const path of approachesTo(circuit, fromM + distancesM.at(-1)!)) {
    const topKmh = toKmh + STEP_KMH * (distancesM.length - 1);
    if (topKmh < 3.6 * Math.min(stock.topMps, path.at(-1)!.way.limitMps) - 0.1)
      return void result.problems.push(
        `The pattern ${name} ends at ${topKmh} km/h, and a train may approach it faster.`,
      );
    for (let step = 1; step < distancesM.length; step++) {
      const kmh = toKmh + STEP_KMH * step;
      const spareM = runDown(path, fromM + distancesM[step]!, kmh, toKmh, stock) - fromM;
      result.runs++;
      result.closestM = Math.min(result.closestM, spareM);
      if (spareM <= 0)
        return void result.problems.push(
          `On the pattern ${name}, a train from ${kmh} km/h is not down to ${toKmh} km/h at the target.`,
        );
    }
  }
}

/** What a record says that the line does not. `before` are the records that lead to it. */
function flawOf(
  record: CircuitRecord,
  before: CircuitRecord[],
  circuit: Circuit | undefined,
  stock: Stock,
): string | undefined {
  if (!circuit) return 'is not on the line';
  if (Math.abs(record.lengthM - circuit.lengthM) > 0.1)
    return `is ${record.lengthM} m long, but ${circuit.lengthM} m on the line`;
  if (record.next.join() !== circuit.next.map(({ name }) => name).join())
    return 'leads to other circuits than on the line';
  const { limits } = record;
  const isTooFast = waysBehind(circuit, circuit.lengthM + stock.lengthM).some(({ way, nearM, farM }) =>
    limits.some(
      ({ fromM, kmh }, at) =>
        fromM > nearM - stock.lengthM + 0.1 &&
        (limits[at + 1]?.fromM ?? 0) < farM - 0.1 &&
        kmh > 3.6 * Math.min(way.limitMps, stock.topMps) + 0.1,
    ),
  );
  if (isTooFast || limits[0]!.fromM < record.lengthM) return "permits more than the line's limit";
  const enteringKmh = Math.max(...before.map((other) => other.limits.at(-1)!.kmh));
  const isSudden = limits.some(
    ({ kmh, pattern }, at) => !pattern && kmh < (limits[at - 1]?.kmh ?? enteringKmh),
  );
  return isSudden ? 'has a lower limit with no pattern before it' : undefined;
}

/** Runs the train down every pattern, from each of its speeds and by every approach. */
export function verifyDatabases(databases: readonly Database[], line: Line, stock: Stock): Verification {
  const circuits = new Map(circuitsOf(line).map((circuit) => [circuit.name, circuit]));
  const result: Verification = { patterns: 0, runs: 0, closestM: Infinity, problems: [] };
  const seen = new Set<string>();
  const { tachometer, service } = stock;
  for (const { owner, train } of databases)
    if (
      Math.abs(train.pulseM * tachometer.pulses - Math.PI * tachometer.diameter) > 1e-4 ||
      train.notches !== service.notches
    )
      result.problems.push(
        `The database of ${owner} is for another tachometer or other notches than the train has.`,
      );
  const records = databases.flatMap(({ zones }) => zones.flatMap(({ circuits }) => circuits));
  const before = new Map<string, CircuitRecord[]>();
  for (const record of records)
    for (const name of record.next) before.set(name, [...(before.get(name) ?? []), record]);
  for (const record of records) {
    if (seen.size === seen.add(JSON.stringify(record)).size) continue;
    const circuit = circuits.get(record.name);
    const flaw = flawOf(record, before.get(record.name) ?? [], circuit, stock);
    if (flaw) result.problems.push(`The circuit ${record.name} ${flaw}.`);
    else for (const pattern of patternsOf(record)) verifyPattern(pattern, circuit!, stock, result);
  }
  return result;
}

const DIFFERENCES = {
  lengthM: 'its length',
  next: 'where it leads',
  switches: 'whether a switch is permitted',
  stop: 'its stopping pattern',
  limits: 'its limits',
};

/** Names each circuit that one zone holds for the sake of its trains, and that the zone which owns it holds otherwise. */
export function disagreements(databases: readonly Database[]): string[] {
  const zones = databases.flatMap(({ owner, zones }) =>
    zones.map((zone) => ({ ...zone, title: `"${zone.name}" (${owner}, version ${zone.version})` })),
  );
  return zones.flatMap((zone) =>
    zone.circuits.flatMap((record) =>
      zones
        .filter(({ name }) => name === record.zone && name !== zone.name)
        .flatMap((owning) => {
          const own = owning.circuits.find(({ name }) => name === record.name);
          const differing = Object.entries(DIFFERENCES).filter(
            ([key]) => !isDeepStrictEqual(own?.[key as 'next'], record[key as 'next']),
          );
          const what = own ? differing.map(([, words]) => words).join(' and ') : 'whether it exists';
          return differing.length > 0
            ? `The zones ${zone.title} and ${owning.title} disagree about the circuit ${record.name}: ${what}.`
            : [];
        }),
    ),
  );
}
