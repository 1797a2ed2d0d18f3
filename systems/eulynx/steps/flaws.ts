// The ways in which the rig spoils a PDU that a device must then drop.
import { CHECK_CODES, md4, SAFETY_BYTES, type Pdu } from 'safeside/protocols';
import type { RastaSimulator } from './simulator.js';

export type Stray = (rasta: RastaSimulator, pdu: Pdu) => void;
type Edit = (bytes: Buffer) => unknown;

/** Counts from the end. */
const flipped = (bytes: Buffer, back: number): Buffer =>
  Buffer.from(bytes.map((byte, at) => (at === bytes.length - back ? byte ^ 1 : byte)));
const ends = (bytes: number): number[] => (bytes > 0 ? [1, bytes] : []);

export const changed =
  (change: (pdu: Pdu, rasta: RastaSimulator) => Partial<Pdu>): Stray =>
  (rasta, pdu) =>
    rasta.prober.sendStray({ ...pdu, ...change(pdu, rasta) });

/** The PDU's bytes are changed, and its safety code made anew. */
const inPdu =
  (edit: Edit): Stray =>
  ({ prober, settings }, pdu) =>
    prober.sendStray(pdu, (bytes) => {
      const end = bytes.length - SAFETY_BYTES[settings.safetyCode];
      edit(bytes);
      md4(bytes.subarray(0, end), settings.words).copy(bytes, end);
      return bytes;
    });

/** The same for the datagram and its check code. It uses up no count. */
export const inDatagram =
  (edit: Edit): Stray =>
  ({ prober, settings }, pdu) => {
    const [datagram, { bytes, crc }] = [prober.draft(pdu), CHECK_CODES[settings.checkCode]];
    const end = datagram.length - bytes;
    edit(datagram);
    if (bytes > 0) datagram.writeUIntLE(crc(datagram, 0, end), end, bytes);
    prober.transmit(datagram);
  };

const lengthBy =
  (step: number): Edit =>
  (bytes) =>
    bytes.writeUInt16LE(bytes.readUInt16LE() + step);
export const countedBy = (step: number): Stray =>
  inDatagram((bytes) => bytes.writeUInt32LE((bytes.readUInt32LE(4) + step) >>> 0, 4));
const anotherId = (id: 'sender' | 'receiver'): Stray[] =>
  [0x100, 1, 0x1000000].map((bit) => changed((pdu) => ({ [id]: pdu[id] ^ bit })));

/** Each is tried in turn. A range is tried at its edge, and beyond. */
export const FLAWS: Record<string, (rasta: RastaSimulator) => Stray[]> = {
  'a wrong bit in a code': ({ settings }) => [
    ...ends(SAFETY_BYTES[settings.safetyCode]).map(
      (back): Stray =>
        ({ prober }, pdu) =>
          prober.sendStray(pdu, (bytes) => flipped(bytes, back)),
    ),
    ...ends(CHECK_CODES[settings.checkCode].bytes).map(
      (back): Stray =>
        ({ prober }, pdu) =>
          prober.transmit(flipped(prober.draft(pdu), back)),
    ),
  ],
  'another sender': () => anotherId('sender'),
  'another receiver': () => anotherId('receiver'),
  'a wrong length': () => [
    changed(({ body }) => ({ body: Buffer.concat([body, Buffer.alloc(2)]) })),
    changed(({ body }) => ({ body: body.length > 0 ? body.subarray(0, -1) : Buffer.alloc(1) })),
    ...[1, -1].flatMap((step) => [inPdu(lengthBy(step)), inDatagram(lengthBy(step))]),
  ],
  'an unknown type': () =>
    [2, 0x100].map((step) => inPdu((bytes) => bytes.writeUInt16LE(bytes.readUInt16LE(2) + step, 2))),
  'a count that has been passed': () => [countedBy(-1), countedBy(-2)],
  'a count far ahead': ({ settings }) => [countedBy(10 * settings.deferSlots + 1)],
  'a number that has been used': () => [2, 1].map((step) => changed(({ sn }) => ({ sn: sn - step }))),
  'a number far ahead': ({ settings }) =>
    [10 * settings.window + 1, 2 ** 20].map((step) => changed(({ sn }) => ({ sn: sn + step }))),
  'a confirmation of what was never sent': () =>
    [50, 1].map((step) => changed(({ cs }) => ({ cs: cs + step }))),
  'a confirmation that goes back': () => [changed((_, { prober }) => ({ cs: prober.last!.cs - 1 }))],
  'a time stamp that goes back': () =>
    [100, 1].map((stepMs) => changed((_, { prober }) => ({ ts: prober.last!.ts - stepMs }))),
  'a time stamp Tmax ahead': ({ settings }) => [changed(({ ts }) => ({ ts: ts + settings.maxAgeMs }))],
};
