import type { Backdrop } from '../rig/core/backdrop.js';
import type { Delivery, Device } from '../rig/core/bench.js';
import type { Origin } from '../rig/core/checks/check.js';
import type { Journal } from '../rig/core/journal.js';
import type { Limits } from '../rig/core/measurement.js';
import type { Stage } from '../rig/core/stage.js';
import { parseAmount } from '../rig/core/units.js';
import type { Words } from './words.js';

/** What a shipped step needs to work with a simulation behind the scenario. */
export class Backstage {
  constructor(
    private readonly stage: Stage,
    private readonly words: Words,
  ) {}

  /** A rehearsal has none. */
  get backdrop(): Backdrop | undefined {
    return this.stage.backdrop;
  }

  get journal(): Journal | undefined {
    return this.stage.backdrop?.journal;
  }

  get isRehearsal(): boolean {
    return this.stage.isRehearsal;
  }

  /** The latest stimulus. */
  get origin(): Origin {
    return this.stage.origin;
  }

  device(name: string): Device {
    return this.words.device(name);
  }

  /** The link of a device, or of `device.port`. */
  link(name: string): string {
    return this.words.link(name);
  }

  /** Has an input observed, and so makes its device part of the scenario. */
  observe(signal: string): void {
    this.words.use(signal, 'from-device');
  }

  /** What its protocol says that steps must know of a link. A rehearsal may have none. */
  settingsOf(link: string): object | undefined {
    return this.stage.plan.links.get(link)?.settings;
  }

  /** As a profile names it, such as `modbus-rtu`. */
  linkType(name: string): string | undefined {
    return this.stage.plan.links.get(this.link(name))?.type;
  }

  /** Later checks count from this event. */
  mark(text: string, delivery?: Delivery): void {
    this.stage.mark(text, delivery);
  }

  /** Ends the scenario as inconclusive. */
  doubt(message: string): void {
    this.stage.doubt(message);
  }

  /** A check of something that the simulation knows for certain. */
  async expect(
    holds: boolean,
    expected: string,
    seen: string,
    role: 'proof' | 'wait' = 'proof',
  ): Promise<void> {
    await this.stage.check({ kind: 'fact', holds, expected, seen }, role);
  }

  /** The same, where `flaw` says what is wrong, if anything is. */
  expectNo(flaw: string | undefined, expected: string, role?: 'proof' | 'wait'): Promise<void> {
    return this.expect(flaw === undefined, expected, flaw ?? 'so it was', role);
  }

  limits(text: string, unit: string): Limits {
    return this.words.limits(text, unit);
  }

  amount(text: string, unit: string): number {
    return parseAmount(this.words.withParameters(text), unit);
  }
}
