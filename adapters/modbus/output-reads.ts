// Reads outputs back: to keep a module with a watchdog alive, and on request to notice one that has dropped.
import type { Observer } from '../../rig/core/bench.js';
import type { Timers } from '../../rig/core/time/clock.js';
import { formatValue, type Value } from '../../rig/core/signals/signal.js';
import { groupPoints, readPoint, type Group, type Point, type Table } from './points.js';
import type { Answer } from './requests.js';

const KEEP_ALIVE_MS = 100;
/** A gateway or a PLC may show the old value for a scan after a write. */
const SETTLING_MS = 100;

export interface OutputRead extends Group {
  /** Its values are compared. Otherwise it only keeps its unit alive. */
  isCompared: boolean;
  readMs: number;
}

export class OutputReads {
  /** What each output was confirmed to be. It is undefined where a fault may have changed it. */
  private readonly written = new Map<Point, { value: Value | undefined; atMs: number; isSeen?: boolean }>();
  /** Whether each unit answers a read at all. One that does not is left alone. */
  private readonly answers = new Map<number, boolean>();
  private reads: OutputRead[] = [];

  constructor(
    private readonly timers: Timers,
    private readonly limit: (table: Table) => number,
    private readonly maxGapMs: number,
  ) {}

  note(point: Point, value: Value | undefined): void {
    this.written.set(point, { value, atMs: this.timers.now() });
  }

  /** A module may rightly drop its outputs while the scenario cuts its link or its power. */
  forget(): void {
    for (const entry of this.written.values()) entry.value = undefined;
  }

  /** `polled` are the units whose inputs are read anyway. Gives whether there is anything to read. */
  begin(polled: readonly Group[]): boolean {
    const groups = (readBack: boolean | undefined): OutputRead[] =>
      groupPoints(
        [...this.written.keys()].filter((point) => point.readBack === readBack),
        this.limit,
        readBack === true,
      ).map((group) => ({
        ...group,
        isCompared: readBack === true,
        readMs: readBack ? this.timers.now() : -Infinity,
      }));
    this.reads = groups(true);
    for (const read of groups(undefined))
      if (![...polled, ...this.reads].some(({ unit }) => unit === read.unit)) this.reads.push(read);
    return this.reads.length > 0;
  }

  /** Whether a driven output that is to be compared has not yet been read back as it was written. */
  get hasUnseen(): boolean {
    return [...this.written].some(
      ([{ readBack, wire }, { value = wire.safe, isSeen }]) => readBack && value !== wire.safe && !isSeen,
    );
  }

  /** Those for one round. It has one read that only keeps a unit alive, so that the inputs are not held up. */
  get due(): OutputRead[] {
    const [idlest] = this.reads
      .filter(
        ({ isCompared, unit, readMs }) =>
          !isCompared && this.answers.get(unit) !== false && this.timers.now() - readMs >= KEEP_ALIVE_MS,
      )
      .sort((a, b) => a.readMs - b.readMs);
    return [...this.reads.filter(({ isCompared }) => isCompared), ...(idlest ? [idlest] : [])];
  }

  /** Whether silence in answer to it would be a sign of a lost link. */
  isAnswerDue({ isCompared, unit }: OutputRead): boolean {
    return isCompared || this.answers.has(unit);
  }

  /** For a read that no fault can have touched. */
  hear(read: OutputRead, answer: Answer | undefined, sentMs: number, observer: Observer): void {
    const { isCompared, unit, points } = read;
    if (!this.answers.has(unit)) this.answers.set(unit, answer !== undefined);
    const block = answer && 'block' in answer ? answer.block : undefined;
    if (block || !isCompared) read.readMs = sentMs;
    if (!answer && this.answers.get(unit)) {
      const [driven] =
        [...this.written].find(
          ([{ unit: its, wire }, { value = wire.safe }]) => its === unit && value !== wire.safe,
        ) ?? [];
      if (driven)
        observer.doubt?.(`Unit ${unit} did not answer a read, so ${driven.wire.name} may have dropped.`);
    }
    if (!isCompared) return;
    if (this.timers.now() - read.readMs > this.maxGapMs + SETTLING_MS)
      return observer.doubt?.(`${points[0]!.wire.name} could not be read back, so it may have dropped.`);
    for (const point of block ? points : []) {
      const entry = this.written.get(point)!;
      const { value, atMs } = entry;
      const { name, scaling } = point.wire;
      const found = scaling.decode(readPoint(point, block!, read));
      entry.isSeen ||= found === value;
      if (value !== undefined && found !== value && sentMs - atMs >= SETTLING_MS)
        observer.doubt?.(
          `${name} was set to ${formatValue(value)}, but reads back as ${formatValue(found)}.`,
        );
    }
  }

  /** For a read that a fault may have touched. */
  excuse(read: OutputRead): void {
    read.readMs = this.timers.now();
    this.forget();
  }
}
