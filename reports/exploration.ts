// Sums up an exploration, and words its result.
import { counted } from '../rig/core/phrases.js';
import { worst, type Verdict } from '../rig/core/journal/verdict.js';
import { VERDICT_WORDS } from './wording.js';

export const EXPLORATION_FILE = 'exploration.json';
const MOST_DOUBTS = 5;

export interface WalkResult {
  device: string;
  seed: number;
  verdict: Verdict;
  message: string;
  /** Those that held. */
  checks: number;
  met: [fault: string, state: string][];
  breach?: Breach;
  /** Of a walk that did not pass. */
  feature?: { file: string; text: string };
}

export interface Breach {
  rule: string;
  message: string;
  seed: number;
  /** The feature that shows it, in the exploration's folder. */
  file: string;
  steps: number;
  stepsAsFound: number;
  /** Whether it is known that no single move or check can be left out. */
  isMinimal: boolean;
}

export interface DeviceExploration {
  name: string;
  kind: string;
  emulated: boolean;
  /** All that could be made. */
  faults: string[];
  runs: number;
  verdicts: Partial<Record<Verdict, number>>;
  checks: number;
  /** For each fault, how often it met each state. */
  met: Record<string, Record<string, number>>;
  /** `runs` broke the same rule. */
  breaches: (Breach & { runs: number })[];
  /** The first few walks that neither passed nor failed. */
  doubts: (Pick<WalkResult, 'seed' | 'verdict' | 'message'> & { file: string })[];
}

export interface Exploration {
  format: 1;
  tool: string;
  profile: string;
  time: 'virtual' | 'real';
  firstSeed: number;
  verdict: Verdict;
  /** Why it ended before its time. */
  troubles: string[];
  devices: DeviceExploration[];
}

const bySeed = (a: { seed: number }, b: { seed: number }): number => a.seed - b.seed;

const sorted = <T>(record: Record<string, T>): [string, T][] =>
  Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));

/** Adds up one device's walks. The sum does not depend on their order. */
export class Tally {
  runs = 0;
  /** For each rule, the walk with the lowest seed. */
  readonly breaches = new Map<string, WalkResult>();
  private checks = 0;
  private readonly verdicts: Record<string, number> = {};
  private readonly met: DeviceExploration['met'] = {};
  private readonly broken = new Map<string, number>();
  private doubts: WalkResult[] = [];

  constructor(private readonly device: Pick<DeviceExploration, 'name' | 'kind' | 'emulated' | 'faults'>) {}

  /** Those that the sum names. */
  get features(): NonNullable<WalkResult['feature']>[] {
    return [...this.breaches.values(), ...this.doubts].map(({ feature }) => feature!);
  }

  add(walk: WalkResult): void {
    const { seed, verdict, breach } = walk;
    this.runs++;
    this.checks += walk.checks;
    this.verdicts[verdict] = (this.verdicts[verdict] ?? 0) + 1;
    for (const [fault, state] of walk.met)
      (this.met[fault] ??= {})[state] = (this.met[fault][state] ?? 0) + 1;
    if (breach) {
      this.broken.set(breach.rule, (this.broken.get(breach.rule) ?? 0) + 1);
      if (seed < (this.breaches.get(breach.rule)?.seed ?? Infinity)) this.breaches.set(breach.rule, walk);
    } else if (verdict !== 'pass') {
      this.doubts = [...this.doubts, walk].sort(bySeed).slice(0, MOST_DOUBTS);
    }
  }

  /** In real time a walk need not fail twice alike. It then stays as it was found. */
  shorten(walk: WalkResult): void {
    const rule = walk.breach?.rule ?? '';
    if (this.breaches.get(rule)?.seed === walk.seed) this.breaches.set(rule, walk);
  }

  sum(): DeviceExploration {
    return {
      ...this.device,
      runs: this.runs,
      verdicts: Object.fromEntries(sorted(this.verdicts)),
      checks: this.checks,
      met: Object.fromEntries(
        sorted(this.met).map(([fault, states]) => [fault, Object.fromEntries(sorted(states))]),
      ),
      breaches: [...this.breaches]
        .map(([rule, { breach }]) => ({ ...breach!, runs: this.broken.get(rule)! }))
        .sort(bySeed),
      doubts: this.doubts.map(({ seed, verdict, message, feature }) => ({
        seed,
        verdict,
        message,
        file: feature!.file,
      })),
    };
  }
}

/** A device with no walk, or an exploration that was cut short, is no pass. */
export function verdictOfExploration({
  devices,
  troubles,
}: Pick<Exploration, 'devices' | 'troubles'>): Verdict {
  const isShort = troubles.length > 0 || devices.some(({ runs }) => runs === 0);
  const verdicts = devices.flatMap(({ verdicts }) => Object.keys(verdicts) as Verdict[]);
  return worst([...verdicts, ...(isShort ? (['not-run'] as const) : [])]);
}

/** Faults down the side, and states across. */
function meetings({ faults, met }: DeviceExploration): string[] {
  const states = [...new Set(Object.values(met).flatMap(Object.keys))].sort();
  if (states.length === 0) return [];
  const side = Math.max(...faults.map((fault) => fault.length), 'fault'.length);
  const row = (first: string, cell: (state: string) => string): string =>
    `  ${first.padEnd(side)}${states.map((state) => cell(state).padStart(Math.max(state.length, 5) + 2)).join('')}`;
  return [
    row('fault', (state) => state),
    ...faults.map((fault) => row(fault, (state) => String(met[fault]?.[state] ?? '-'))),
  ];
}

function describeDevice(device: DeviceExploration, pathOf: (file: string) => string): string[] {
  const { name, kind, runs, checks, verdicts, breaches, doubts } = device;
  const counts = Object.entries(verdicts).map(
    ([verdict, count]) => `, ${count} ${VERDICT_WORDS[verdict as Verdict]}`,
  );
  return [
    '',
    `${name} (${kind}): ${counted(runs, 'run')}${counts.join('')}. ${counted(checks, 'check')} held.`,
    ...meetings(device),
    ...doubts.map(({ file, verdict, message }) => `  ${pathOf(file)}, ${verdict}: ${message}`),
    ...breaches.flatMap(({ rule, message, runs, file, steps, stepsAsFound, isMinimal }) => [
      `  BREACH in ${counted(runs, 'run')}: ${rule}.`,
      `    ${message}`,
      `    ${pathOf(file)}: ${counted(steps, 'step')}, from ${stepsAsFound}${isMinimal ? '' : '. There may be a shorter one'}.`,
    ]),
  ];
}

export function describeExploration(exploration: Exploration, pathOf: (file: string) => string): string[] {
  const { devices, troubles, verdict } = exploration;
  const breaches = devices.flatMap((device) => device.breaches).length;
  const runs = devices.reduce((sum, device) => sum + device.runs, 0);
  const found = breaches === 0 ? 'no breach' : breaches === 1 ? '1 breach' : `${breaches} breaches`;
  return [
    ...devices.flatMap((device) => describeDevice(device, pathOf)),
    '',
    ...troubles,
    `Verdict: ${verdict} (${found} in ${counted(runs, 'run')})`,
    ...(breaches === 0
      ? ['An exploration can only find faults. It is no evidence that a device is good.']
      : []),
  ];
}
