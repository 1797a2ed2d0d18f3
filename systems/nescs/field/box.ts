// An airtight box as one lump: the heat of its units and of the sun leaves through its fins. The figures are invented.
const HEAT_W = 75;
/** By how many fans run. */
const CONDUCTANCE_W_PER_K = [2.5, 4.3, 5];
/** Each probe's rise over the mean, as a share of it. Stirred air evens them out. */
const SPREAD = [-0.04, -0.02, 0, 0.01, 0.02, 0.03];

export const OUTSIDE_C = 25;

export class Box {
  private riseK = 0;
  private fans = 2;

  constructor(private readonly timeConstantMs: number) {}

  get probesC(): number[] {
    return SPREAD.map((share) => OUTSIDE_C + this.riseK * (1 + share * (3 - this.fans)));
  }

  /** `load` is the heat as a share of the usual. */
  warm(elapsedMs: number, fans: number, load: number): void {
    const steadyK = (load * HEAT_W) / CONDUCTANCE_W_PER_K[(this.fans = fans)]!;
    this.riseK += (steadyK - this.riseK) * (1 - Math.exp(-elapsedMs / this.timeConstantMs));
  }
}
