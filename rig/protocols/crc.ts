/** A CRC in the usual six parameters. */
export interface CrcModel {
  width: number;
  poly: number;
  init: number;
  refin: boolean;
  refout: boolean;
  xorout: number;
}

export type Crc = (bytes: Uint8Array, start?: number, end?: number) => number;

function reflect(value: number, width: number): number {
  let reflected = 0;
  for (let bit = 0; bit < width; bit++) reflected = (reflected << 1) | ((value >>> bit) & 1);
  return reflected >>> 0;
}

/** Compiles a table-driven CRC of 1 to 32 bits. */
export function compileCrc({ width, poly, init, refin, refout, xorout }: CrcModel): Crc {
  // The register sits at the low end of 32 bits when reflected, and at the high end when not.
  const shift = 32 - width;
  const divisor = refin ? reflect(poly, width) : poly << shift;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = refin ? byte : byte << 24;
    for (let bit = 0; bit < 8; bit++) {
      register = refin
        ? (register >>> 1) ^ (register & 1 ? divisor : 0)
        : (register << 1) ^ (register < 0 ? divisor : 0);
    }
    return register;
  });
  const first = refin ? reflect(init, width) : init << shift;

  return (bytes, start = 0, end = bytes.length) => {
    let register = first;
    if (refin)
      for (let i = start; i < end; i++) register = (register >>> 8) ^ table[(register ^ bytes[i]!) & 0xff]!;
    else for (let i = start; i < end; i++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[i]!]!;
    const value = refin ? register : register >>> shift;
    return ((refin === refout ? value : reflect(value, width)) ^ xorout) >>> 0;
  };
}
