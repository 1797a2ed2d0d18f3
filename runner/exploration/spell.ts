/** A time during which a cause stands. After `graceMs` of it, the device must have responded. */
export class Spell {
  /** Infinite while the cause is absent. */
  dueMs = Infinity;
  /** The response was due before the latest move, which took the cause away. */
  hasJustEnded = false;

  constructor(
    private readonly isOn: () => boolean,
    private readonly graceMs: number,
    private readonly clock: { readonly moveMs: number; readonly awakeMs: number },
  ) {}

  /** The response was due before the latest move began. */
  get hasHeld(): boolean {
    return this.dueMs <= this.clock.moveMs;
  }

  /** The cause has come anew. */
  restart(): void {
    this.dueMs = Infinity;
  }

  update(): void {
    const isOn = this.isOn();
    this.hasJustEnded = !isOn && this.hasHeld;
    this.dueMs = isOn
      ? Math.min(this.dueMs, Math.max(this.clock.moveMs, this.clock.awakeMs) + this.graceMs)
      : Infinity;
  }
}
