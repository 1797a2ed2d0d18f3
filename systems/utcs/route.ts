// A train's scheduled route: ways in a row, with places counted along them.

const NEAR_M = 1e-4;

export class Route<Way> {
  readonly parts: readonly Part<Way>[];
  readonly endM: number;

  constructor(
    readonly ways: readonly Way[],
    lengthOf: (way: Way) => number,
    startM = 0,
  ) {
    let endM = startM;
    this.parts = ways.map((way, index) => ({
      way,
      startM: endM,
      endM: (endM += lengthOf(way)),
      next: ways[index + 1],
    }));
    this.endM = endM;
  }

  /** Undefined for a way that is not in it. */
  startOf(way: Way): number | undefined {
    return this.parts[this.ways.indexOf(way)]?.startM;
  }

  /** The ways that have some of their length between two places. */
  between(fromM: number, toM: number): Part<Way>[] {
    return this.parts.filter(({ startM, endM }) => endM > fromM + NEAR_M && startM < toM - NEAR_M);
  }
}

export interface Part<Way> {
  way: Way;
  startM: number;
  endM: number;
  next: Way | undefined;
}
