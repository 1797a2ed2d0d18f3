// The forms in which the rig sends an SCI telegram. An element must obey only the first.
import { HEADER_BYTES, NAME_BYTES, PROTOCOLS, type SciCodec, type SciTelegram } from 'safeside/protocols';

type Form = (telegram: SciTelegram, sci: SciCodec) => Buffer[];

const withByte =
  (at: number, valuesOf: (byte: number, ...given: Parameters<Form>) => number[]): Form =>
  (telegram, sci) => {
    const bytes = sci.encode(telegram);
    return valuesOf(bytes[at]!, telegram, sci).map((value) => Buffer.from(bytes.with(at, value)));
  };

/** The name is longer, or differs in the first or the last of its bytes. */
const withName =
  (part: 'sender' | 'receiver'): Form =>
  (telegram, sci) => {
    const name = telegram[part];
    const names = [name, name.padEnd(NAME_BYTES, '_')].map((one) => `${one.slice(0, NAME_BYTES - 1)}~`);
    return [...names, `~${name.slice(1)}`].map((other) => sci.encode({ ...telegram, [part]: other }));
  };

/** Zero, the first that is free, the highest, and the right one with its top bit set. */
function unknownCodes(byte: number, { name }: SciTelegram, sci: SciCodec): number[] {
  const [{ values = {} } = {}] = sci.layouts.get(name)!.codec!.fields.values();
  const free = Array.from({ length: 256 }, (_, code) => code).filter((code) => !(code in values));
  return [...new Set([byte | 0x80, free[0]!, free[1]!, free.at(-1)!])];
}

export const FORMS: Record<string, Form> = {
  'as it should be': (telegram, sci) => [sci.encode(telegram)],
  'from another sender': withName('sender'),
  'for another receiver': withName('receiver'),
  'under another protocol type': withByte(0, (byte) => [
    ...Object.values(PROTOCOLS).filter((code) => code !== byte),
    byte + 1,
  ]),
  'under an unknown message type': (...given) =>
    [2, 1].flatMap((at) => withByte(at, (byte) => [byte ^ 0x40])(...given)),
  'with an unknown code': withByte(HEADER_BYTES, unknownCodes),
  'a byte too short': (telegram, sci) => [sci.encode(telegram).subarray(0, -1)],
  'a byte too long': (telegram, sci) => [Buffer.concat([sci.encode(telegram), Buffer.alloc(1)])],
};
