// The keys of a layout file.
import { z } from 'zod';
import { period, strict, type SettingsOf } from '../../core/files/keys.js';
import { crcKey } from '../crc-catalogue.js';
import { MAX_FRAME_BYTES } from './telegram.js';

export const MAX_REPEATS = 256;

const name = z
  .string()
  .regex(/^(?!__proto__$)[^.[\]{}]+$/, 'a name cannot be empty, or hold a dot or a bracket.');
const order = z.enum(['big', 'little']);

export const fieldKeys = {
  name: z.string().min(1).optional().describe('A field without a name is spare: sent as 0 and ignored.'),
  bits: z.int().min(1).max(64).optional().describe('Its size in bits.'),
  bytes: z
    .union([z.int().min(1).max(MAX_FRAME_BYTES), z.literal('variable')])
    .optional()
    .describe('Its size in bytes. One "text" or "hex" field may be "variable".'),
  type: z
    .enum(['unsigned', 'signed', 'bcd', 'float', 'boolean', 'text', 'hex'])
    .optional()
    .describe('The default is unsigned, or boolean for one bit.'),
  order: order.optional().describe("A byte order other than the telegram's, for a field of whole bytes."),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'it cannot be 0.')
    .optional()
    .describe('value = raw × scale + offset'),
  offset: z.number().optional().describe('Added after the scale.'),
  unit: z.string().optional().describe('The unit of the value.'),
  values: z
    .record(z.string().regex(/^-?\d+$/, 'each key must be a whole number.'), z.coerce.string())
    .optional()
    .describe('Names by raw value.'),
  words: z
    .array(z.coerce.string())
    .min(1)
    .optional()
    .describe('In a text or JSON telegram: the words that it can be. Of a boolean, false comes first.'),
  decimals: z.int().min(0).max(15).optional().describe('In a text telegram: the decimal places to send.'),
  constant: z
    .union([z.int(), z.string()])
    .optional()
    .describe('A frame with another value here is not this telegram.'),
  sender: z.boolean().optional().describe('This constant says who sent the frame. Masquerade changes it.'),
  sequence: z.boolean().optional().describe('It counts up with each frame, and wraps.'),
  modulus: z
    .int()
    .min(2)
    .optional()
    .describe('For a counter that wraps short of its bits: how many values it has.'),
  length: z.boolean().optional().describe('It holds the number of bytes from "from" to "to", plus "add".'),
  crc: crcKey
    .optional()
    .describe('A catalogue name, or { width, poly, init, refin, refout, xorout }. It covers "from" to "to".'),
  from: z
    .string()
    .optional()
    .describe('The first field of a length or CRC. The default is the first of the telegram.'),
  to: z
    .string()
    .optional()
    .describe('Its last field. The default is the last of the telegram, or the one before a CRC.'),
  add: z.int().optional().describe('Added to a length.'),
  repeat: z
    .union([z.int().min(1).max(MAX_REPEATS), z.string()])
    .optional()
    .describe('Makes it a group of "fields", repeated this often or as an earlier field says.'),
  max: z
    .int()
    .min(1)
    .max(MAX_REPEATS)
    .optional()
    .describe('The most repeats that the earlier field may ask for.'),
  description: z.string().optional().describe('Its meaning, for the generated tables.'),
};

export interface FieldSpec extends SettingsOf<typeof fieldKeys> {
  fields?: FieldSpec[];
}

const field: z.ZodType<FieldSpec> = strict({
  ...fieldKeys,
  fields: z.lazy(() => z.array(field).min(1)).optional(),
});

export const scheduleKeys = {
  every: period.optional().describe('It is sent cyclically, with this period.'),
  'on-change': z
    .boolean()
    .optional()
    .describe('It is sent as soon as a value changes. This is the default without "every".'),
  reply: z.string().optional().describe('The telegram that answers it, which goes the other way.'),
  heartbeat: z
    .string()
    .optional()
    .describe(
      'For a telegram that the device sends only on change: the cyclic one that shows that its values still hold.',
    ),
  response: z
    .record(z.string(), z.string())
    .optional()
    .describe(
      'For a reply: its fields that [echo, or are computed from](#challenge-and-response), those of the request.',
    ),
};

export const telegramKeys = {
  direction: z.enum(['to-device', 'from-device']),
  ...scheduleKeys,
  order: order
    .optional()
    .describe(
      '"big", the default, fills each byte from its top bit and sends high bytes first. "little" does the opposite of both.',
    ),
  fields: z.array(field).default([]).describe('In the order in which they are sent.'),
  text: z.string().optional().describe('Makes it a line of text, such as "V={volts} I={amps}".'),
  pattern: z
    .string()
    .optional()
    .describe('The same as a regular expression with named groups, for lines from the device.'),
  json: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .describe('Makes it a JSON object, known by these constant members.'),
  id: z.int().min(0).max(0x1fffffff).optional().describe('On CAN: its identifier.'),
  extended: z.boolean().optional().describe('On CAN: the identifier has 29 bits.'),
  fd: z.boolean().optional().describe('On CAN: it is an FD frame.'),
  description: z.string().optional().describe('Its purpose, for the generated tables.'),
};

export type TelegramSpec = SettingsOf<typeof telegramKeys>;

export const telegramSpecs = z.record(name, strict(telegramKeys));

export const telegramFile = strict({ version: z.literal(1), telegrams: telegramSpecs });
