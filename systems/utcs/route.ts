// A train's scheduled route: ways in a row, with places counted along them.

const NEAR_M = 1e-4;

export class Route<Way> {
  private readonly startsM: number[];

  constructor(
    readonly ways: readonly Way[],
    lengthOf: (way: Way) => number,
    startM = 0,
  ) {
    let endM = startM;
    this.startsM = [startM, ...ways.map((way) => (endM += lengthOf(way)))];
  }

  get endM(): number {
    return this.startsM.at(-1)!;
  }

  /** Undefined for a way that is not in it. */
  startOf(way: Way): number | undefined {
    return this.startsM[this.ways.indexOf(way)];
  }

  /** The ways that have some of their length between two places. */
  between(fromM: number, toM: number): Part<Way>[] {
    const parts: Part<Way>[] = [];
    this.ways.forEach((way, index) => {
      const [startM, endM] = [this.startsM[index]!, this.startsM[index + 1]!];
      if (endM > fromM + NEAR_M && startM < toM - NEAR_M)
        parts.push({ way, startM, endM, next: this.ways[index + 1] });
    });
    return parts;
  }
}

export interface Part<Way> {
  way: Way;
  startM: number;
  endM: number;
  next: Way | undefined;
}
