// Reads a RaSTA datagram whose options are not known.
import { CHECK_CODES, decodePdu, SAFETY_BYTES, unwrap, type Codes, type Pdu } from './pdu.js';

export interface Identified {
  codes: Codes;
  number: number;
  pdu: Pdu;
  /** Whether both its codes hold. */
  isVerified: boolean;
}

/** Reads a datagram whose options are not known. Its lengths show how long its codes are, and the rest is tried. */
export function identify(datagram: Buffer, words: readonly number[]): Identified | undefined {
  const readings = (Object.keys(CHECK_CODES) as Codes['checkCode'][]).flatMap((checkCode) =>
    (Object.keys(SAFETY_BYTES) as Codes['safetyCode'][]).reverse().flatMap((safetyCode) => {
      const codes = { checkCode, safetyCode, words };
      const outer = unwrap(datagram, codes);
      const pdu = outer && decodePdu(outer.safetyPdu, codes);
      return pdu
        ? [{ codes, number: outer.number, pdu, score: Number(outer.isIntact) + Number(pdu.isIntact) }]
        : [];
    }),
  );
  const [best] = readings.sort((a, b) => b.score - a.score);
  return best && { ...best, isVerified: best.score === 2 };
}
