// What the field's terminals report, for as long as it is fresh, and how the points have been called.
import type { Timers } from 'safeside';
import { idsOf, type Contents } from '../datagrams.js';

export class Field {
  /** The lie, as on the wire, by points. */
  readonly calls = new Map<number, number>();
  protected readonly silenceMs: number = 3000;
  private readonly reports = new Map<string, { content: unknown; atMs: number }>();

  constructor(private readonly timers: Timers) {}

  hear(name: keyof Contents, id: number, content: unknown): void {
    this.reports.set(`${name} ${id}`, { content, atMs: this.timers.now() });
  }

  /** A report from before the call could be of blades that are about to leave. */
  isDetected(points: number, lie: number): boolean {
    const status = this.fresh('points-status', points);
    return status?.detected === lie && status.called === lie;
  }

  allows(crossing: number, train: number): boolean {
    const status = this.fresh('crossing-status', crossing);
    return status?.allows === 1 && idsOf(status).includes(train);
  }

  /** Undefined while the track circuits are not heard. */
  get isClear(): ((block: number) => boolean) | undefined {
    const occupancy = this.fresh('occupancy', 0);
    const bits = occupancy && Buffer.from(occupancy.clear, 'hex');
    return bits && ((block) => ((bits[(block - 1) >> 3] ?? 0) & (1 << ((block - 1) & 7))) !== 0);
  }

  fresh<Name extends keyof Contents>(name: Name, id: number): Contents[Name] | undefined {
    const report = this.reports.get(`${name} ${id}`);
    return report && this.ageOf(report.atMs) <= this.silenceMs
      ? (report.content as Contents[Name])
      : undefined;
  }

  protected ageOf(atMs: number): number {
    return this.timers.now() - atMs;
  }
}
