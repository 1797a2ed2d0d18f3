// Builds pattern databases from a line and a train.
import { InputError } from 'safeside';
import { describePlace, waysBefore, type Line, type Stock, type Way } from 'safeside/line';
import { delayS, MARGIN_M, patternMps2, REAR_MARGIN_M } from '../../supervision/patterns.js';
import { circuitsOf, type Circuit, type Zone } from '../circuits.js';
import { waysBehind, type Behind } from './approaches.js';
import { DATABASE_FORMAT, STEP_KMH, type CircuitRecord, type Database, type Limit } from './database.js';

const WEAKEST_MPS2 = 0.1;

const toDecimetre = (metres: number): number => Math.round(10 * metres) / 10;

/** Back from a target, taking the worst gradient on any approach that could be under the train. Resistance is not counted on. */
function patternTo(circuit: Circuit, fromM: number, toKmh: number, topKmh: number, stock: Stock): number[] {
  const distancesM: number[] = [];
  let [brakingM, seenM] = [0, 0];
  let behind: Behind[] = [];
  for (let step = 0; step < 2 || toKmh + STEP_KMH * (step - 1) <= topKmh; step++) {
    const speedMps = (toKmh + STEP_KMH * step) / 3.6;
    const gain = step === 0 ? 0 : (speedMps ** 2 - (speedMps - STEP_KMH / 3.6) ** 2) / 2;
    let [mps2, weakest] = [0, patternMps2(stock)];
    // A steeper gradient makes the step longer, and so may bring a still steeper one into it.
    while (mps2 !== weakest) {
      mps2 = weakest;
      const farM = fromM + MARGIN_M + brakingM + gain / mps2 + speedMps * delayS(stock) + stock.lengthM;
      if (farM > seenM) behind = waysBehind(circuit, (seenM = 2 * farM));
      const { way } = behind
        .filter((one) => one.farM > fromM + brakingM && one.nearM < farM)
        .reduce<{ way?: Way }>((worst, one) => (one.way.slope < (worst.way?.slope ?? 0) ? one : worst), {});
      weakest = patternMps2(stock) + (stock.isRegulated ? 0 : stock.gravityMps2 * (way?.slope ?? 0));
      if (weakest < WEAKEST_MPS2)
        throw new InputError(
          `the brakes of "${stock.name}" are too weak for a pattern${way ? ` on the gradient before ${describePlace(way)}` : ''}.`,
        );
    }
    brakingM += gain / mps2;
    distancesM.push(toDecimetre(MARGIN_M + brakingM + speedMps * delayS(stock)));
  }
  return distancesM;
}

function reasonOf(way: Way): Limit['reason'] {
  if (way.trails === 'reverse' || waysBefore(way).some(({ branch }) => branch === way)) return 'turnout';
  return way.curve > 0 ? 'curve' : 'limit';
}

/** The limit for the front of the train, which holds until its rear has left the cause. */
function limitsOf(circuit: Circuit, stock: Stock): Limit[] {
  const tailM = stock.lengthM + REAR_MARGIN_M;
  const behind = waysBehind(circuit, circuit.lengthM + tailM).toReversed();
  const startsM = [circuit.lengthM, ...behind.flatMap(({ nearM, farM }) => [farM, nearM - tailM])]
    .filter((atM) => atM > 0 && atM <= circuit.lengthM)
    .sort((a, b) => b - a);
  const limits: Limit[] = [];
  for (const fromM of startsM) {
    const { way } = behind
      .filter(({ nearM, farM }) => farM >= fromM - 1e-6 && nearM - tailM < fromM - 1e-6)
      .reduce((lowest, one) => (one.way.limitMps < lowest.way.limitMps ? one : lowest));
    const kmh = Math.round(36 * Math.min(way.limitMps, stock.topMps)) / 10;
    if (kmh !== limits.at(-1)?.kmh) limits.push({ fromM: toDecimetre(fromM), kmh, reason: reasonOf(way) });
  }
  return limits;
}

function recordsOf(circuits: Circuit[], stock: Stock): Map<Circuit, CircuitRecord> {
  const limits = new Map(circuits.map((circuit) => [circuit, limitsOf(circuit, stock)]));
  const topKmh = [...limits.values()].flat().reduce((most, { kmh }) => Math.max(most, kmh), 0);
  return new Map(
    circuits.map((circuit) => {
      const own = limits.get(circuit)!;
      const enteringKmh = Math.max(...circuit.before.map((other) => limits.get(other)!.at(-1)!.kmh));
      const record: CircuitRecord = {
        name: circuit.name,
        zone: circuit.zone.name,
        lengthM: toDecimetre(circuit.lengthM),
        next: circuit.next.map(({ name }) => name),
        switches: circuit.next.some(({ zone }) => zone !== circuit.zone),
        stop: patternTo(circuit, 0, 0, topKmh, stock),
        limits: own.map((limit, at) =>
          limit.kmh < (own[at - 1]?.kmh ?? enteringKmh)
            ? { ...limit, pattern: patternTo(circuit, limit.fromM, limit.kmh, topKmh, stock) }
            : limit,
        ),
      };
      return [circuit, record];
    }),
  );
}

/** A zone's own circuits, and all that one of them can have as its stopping point. */
function coverOf(zone: Zone, circuits: Circuit[]): Circuit[] {
  const leftM = new Map(circuits.filter((circuit) => circuit.zone === zone).map((one) => [one, one.reachM]));
  const open = [...leftM.keys()];
  for (const circuit of open) {
    for (const next of leftM.get(circuit)! > 0 ? circuit.next : []) {
      const restM = leftM.get(circuit)! - next.lengthM;
      if (restM <= (leftM.get(next) ?? -Infinity)) continue;
      leftM.set(next, restM);
      open.push(next);
    }
  }
  return circuits.filter((circuit) => leftM.has(circuit));
}

/** One for each company, in the order of their IDs. */
export function buildDatabases(line: Line, stock: Stock): Database[] {
  const circuits = circuitsOf(line);
  const records = recordsOf(circuits, stock);
  const zones = [...new Set(circuits.map(({ zone }) => zone))];
  const { tachometer, service } = stock;
  return [...new Set(zones.map(({ company }) => company))].map((company) => ({
    format: DATABASE_FORMAT,
    line: line.name,
    owner: zones.find((zone) => zone.company === company)!.owner,
    company,
    train: {
      name: stock.name,
      pulseM: Number(((Math.PI * tachometer.diameter) / tachometer.pulses).toFixed(8)),
      notches: service.notches,
      notchMps2: Number((service.mps2 / service.notches).toFixed(5)),
    },
    zones: zones
      .filter((zone) => zone.company === company)
      .map((zone) => ({
        name: zone.name,
        version: zone.version,
        circuits: coverOf(zone, circuits).map((circuit) => records.get(circuit)!),
      })),
  }));
}
