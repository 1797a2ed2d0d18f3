// The data that a maintenance terminal loads: a version, a byte of flags, the supplier's own bytes, and a CRC.
import { compileLayout } from 'safeside/protocols';

export interface SiteData {
  version: number;
  /** The unit then keeps to the safe side. */
  isOutOfUse: boolean;
}

const codec = compileLayout([
  { name: 'version', bytes: 2 },
  { bits: 7 },
  { name: 'out-of-use', bits: 1 },
  { name: 'own', bytes: 'variable', type: 'hex' },
  { name: 'crc', crc: 'CRC-32/ISO-HDLC' },
]);

export const imageOf = ({ version, isOutOfUse }: SiteData): Buffer =>
  codec.encode({ version, 'out-of-use': Number(isOutOfUse) });

/** Undefined for what is too short to be an image. */
export function readImage(image: Buffer): (SiteData & { isSound: boolean }) | undefined {
  const { raws, flaw } = codec.decode(image) ?? {};
  return raws && { version: Number(raws.version), isOutOfUse: raws['out-of-use'] === 1, isSound: !flaw };
}
