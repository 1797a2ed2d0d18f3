// The CRCs that a layout can name.
import { z } from 'zod';
import { InputError, unknown } from '../core/input-error.js';
import { strict } from '../core/files/keys.js';
import { compileCrc, type Crc, type CrcModel } from './crc.js';

type Row = [names: string, width: number, poly: number, init: number, isReflected: boolean, xorout: number];

// Names and parameters as in Greg Cook's "Catalogue of parametrised CRC algorithms".
const ROWS: Row[] = [
  ['CRC-8/SMBUS CRC-8', 8, 0x07, 0, false, 0],
  ['CRC-8/SAE-J1850', 8, 0x1d, 0xff, false, 0xff],
  ['CRC-8/AUTOSAR', 8, 0x2f, 0xff, false, 0xff],
  ['CRC-8/MAXIM-DOW CRC-8/MAXIM', 8, 0x31, 0, true, 0],
  ['CRC-15/CAN', 15, 0x4599, 0, false, 0],
  ['CRC-16/ARC', 16, 0x8005, 0, true, 0],
  ['CRC-16/MODBUS', 16, 0x8005, 0xffff, true, 0],
  ['CRC-16/USB', 16, 0x8005, 0xffff, true, 0xffff],
  ['CRC-16/UMTS CRC-16/BUYPASS', 16, 0x8005, 0, false, 0],
  ['CRC-16/IBM-3740 CRC-16/CCITT-FALSE', 16, 0x1021, 0xffff, false, 0],
  ['CRC-16/IBM-SDLC CRC-16/X-25 CRC-16/ISO-HDLC', 16, 0x1021, 0xffff, true, 0xffff],
  ['CRC-16/KERMIT', 16, 0x1021, 0, true, 0],
  ['CRC-16/XMODEM', 16, 0x1021, 0, false, 0],
  ['CRC-16/MCRF4XX', 16, 0x1021, 0xffff, true, 0],
  ['CRC-16/GENIBUS', 16, 0x1021, 0xffff, false, 0xffff],
  ['CRC-16/DNP', 16, 0x3d65, 0, true, 0xffff],
  ['CRC-16/EN-13757', 16, 0x3d65, 0, false, 0xffff],
  ['CRC-24/OPENPGP', 24, 0x864cfb, 0xb704ce, false, 0],
  ['CRC-32/ISO-HDLC CRC-32', 32, 0x04c11db7, 0xffffffff, true, 0xffffffff],
  ['CRC-32/BZIP2', 32, 0x04c11db7, 0xffffffff, false, 0xffffffff],
  ['CRC-32/MPEG-2', 32, 0x04c11db7, 0xffffffff, false, 0],
  ['CRC-32/ISCSI CRC-32C', 32, 0x1edc6f41, 0xffffffff, true, 0xffffffff],
  ['CRC-32/AUTOSAR', 32, 0xf4acfb13, 0xffffffff, true, 0xffffffff],
  // The parity of each bit position is the CRC of x^8 + 1.
  ['XOR-8', 8, 0x01, 0, false, 0],
];

const MODELS = new Map<string, CrcModel>(
  ROWS.flatMap(([names, width, poly, init, refin, xorout]) =>
    names.split(' ').map((name) => [name, { width, poly, init, refin, refout: refin, xorout }] as const),
  ),
);

export const CRC_NAMES = [...MODELS.keys(), 'SUM-8'];

const word = z.int().min(0).max(0xffffffff);

export const crcKey = z.union([
  z.string(),
  strict({
    width: z.int().min(1).max(32),
    poly: word,
    init: word,
    refin: z.boolean(),
    refout: z.boolean(),
    xorout: word,
  }),
]);

export function crcOf(written: z.output<typeof crcKey>): { width: number; compute: Crc } {
  if (typeof written !== 'string') {
    const wide = (['poly', 'init', 'xorout'] as const).find((key) => written[key] >= 2 ** written.width);
    if (wide)
      throw new InputError(
        `"${wide}" does not fit in ${written.width} bits. A polynomial is written without its top bit.`,
      );
    return { width: written.width, compute: compileCrc(written) };
  }
  const name = written.toUpperCase();
  if (name === 'SUM-8')
    return {
      width: 8,
      compute: (bytes, start, end) => bytes.subarray(start, end).reduce((sum, byte) => sum + byte, 0) & 0xff,
    };
  if (/^CRC-?16$|CCITT$/.test(name)) {
    throw new InputError(
      `"${written}" is ambiguous: data sheets use it for several CRCs, such as CRC-16/ARC, /MODBUS, /KERMIT, /XMODEM and /IBM-3740.`,
    );
  }
  const model = MODELS.get(name);
  if (!model) throw new InputError(unknown('CRC', written, CRC_NAMES));
  return crcOf(model);
}
