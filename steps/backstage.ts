import type { Backdrop } from '../rig/core/scenario/backdrop.js';
import type { Delivery, Device } from '../rig/core/bench.js';
import type { Origin } from '../rig/core/checks/check.js';
import type { Journal } from '../rig/core/journal/journal.js';
import type { Limits } from '../rig/core/checks/measurement.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { parseAmount } from '../rig/core/signals/units.js';
import type { Answering } from './answering.js';
import type { StepArguments } from './step-arguments.js';

/** What a shipped step needs to work with a simulation behind the scenario. */
export class Backstage {
  constructor(
    private readonly context: ScenarioContext,
    private readonly args: StepArguments,
  ) {}

  get answering(): Answering {
    return this.args.answering;
  }

  /** A dry run has none. */
  get backdrop(): Backdrop | undefined {
    return this.context.backdrop;
  }

  get journal(): Journal | undefined {
    return this.context.backdrop?.journal;
  }

  get isDryRun(): boolean {
    return this.context.isDryRun;
  }

  /** The latest stimulus. */
  get origin(): Origin {
    return this.context.origin;
  }

  device(name: string): Device {
    return this.args.device(name);
  }

  /** The link of a device, or of `device.port`. */
  link(name: string): string {
    return this.args.link(name);
  }

  /** Has an input observed, and so makes its device part of the scenario. */
  observe(signal: string): void {
    this.args.use(signal, 'from-device');
  }

  /** What its protocol says that steps must know of a link. A dry run may have none. */
  settingsOf(link: string): object | undefined {
    return this.context.plan.links.get(link)?.settings;
  }

  /** As a profile names it, such as `modbus-rtu`. */
  linkType(name: string): string | undefined {
    return this.context.plan.links.get(this.link(name))?.type;
  }

  /** Later checks count from this event. */
  mark(text: string, delivery?: Delivery): void {
    this.context.mark(text, delivery);
  }

  /** Ends the scenario as inconclusive. */
  doubt(message: string): void {
    this.context.doubt(message);
  }

  /** A check of something that the simulation knows for certain. */
  async expect(
    holds: boolean,
    expected: string,
    seen: string,
    role: 'proof' | 'wait' = 'proof',
  ): Promise<void> {
    await this.context.check({ kind: 'fact', holds, expected, seen }, role, this.answering.answerer);
  }

  /** The same, where `flaw` says what is wrong, if anything is. */
  expectNo(flaw: string | undefined, expected: string, role?: 'proof' | 'wait'): Promise<void> {
    return this.expect(flaw === undefined, expected, flaw ?? 'so it was', role);
  }

  limits(text: string, unit: string): Limits {
    return this.args.limits(text, unit);
  }

  amount(text: string, unit: string): number {
    return parseAmount(this.args.withParameters(text), unit);
  }
}
