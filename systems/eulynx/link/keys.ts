// The keys of a `rasta` link.
import { InputError, period, z, type SettingsOf } from 'safeside';
import { NAME_BYTES, USUAL_WORDS, VARIANTS, type LinkSettings } from 'safeside/protocols';

const word = z.int().min(0).max(0xffffffff);
const name = z
  .string()
  .max(NAME_BYTES)
  .regex(/^[ -\xff]*[ -^`-\xff]$/, 'an SCI name is in Latin-1, and does not end in an underscore.');

export const keys = {
  id: word.default(0x62).describe("The device's RaSTA id."),
  'rig-id': word.default(0x61).describe("The rig's."),
  role: z
    .enum(['client', 'server'])
    .optional()
    .describe("The rig's. By default the end with the lower id is the client."),
  'safety-code': z.enum(['none', 'half', 'full']).default('half').describe('How much of MD4 is sent.'),
  'md4-words': z
    .array(word)
    .length(4)
    .optional()
    .describe("MD4's starting words, A to D, if they are not the usual ones."),
  'check-code': z.enum(['A', 'B', 'C', 'D', 'E']).default('A').describe('That of the redundancy layer.'),
  't-max': period.prefault('1800 ms').describe('The greatest age of a message.'),
  't-h': period.prefault('300 ms').describe('The longest time without sending.'),
  't-seq': period.prefault('50 ms').describe('How long to wait for a datagram that was overtaken.'),
  'n-send-max': z.int().min(2).max(0xffff).default(20).describe('The receive buffer, in PDUs.'),
  mwa: z.int().min(1).default(10).describe('After so many PDUs, an end confirms them at once.'),
  'n-defer': z.int().min(1).max(100).default(4).describe('How many early datagrams can wait.'),
  interlocking: name.default('IXL').describe("The interlocking's name in SCI."),
  names: z
    .record(z.string(), name)
    .default({})
    .describe('The SCI name of each device or element of a line, where that is not its own.'),
  controllers: z
    .record(z.string(), name)
    .default({})
    .describe(
      "For a device such as a section, the SCI name of the controller that shakes hands for it, where that is not the device's.",
    ),
  'pdi-version': z.int().min(0).max(255).default(1).describe("The version that SCI's handshake checks."),
  'type-order': z.enum(['little', 'big']).default('little').describe("The byte order of SCI's message type."),
  layouts: z
    .enum(['baseline-4', ...VARIANTS])
    .default('baseline-4')
    .describe('Which form of the telegrams on which implementations differ.'),
};

export function cautionsOf({ maxAgeMs, heartbeatMs, deferMs, window }: LinkSettings): string[] {
  return [
    maxAgeMs <= 3 * heartbeatMs &&
      '"t-max" is not more than three times "t-h". A stack that counts a round trip twice will time out, and a sound device can fail the suite.',
    maxAgeMs <= 2 * heartbeatMs + deferMs &&
      'two "t-h" and one "t-seq" do not fit in "t-max", so a lost PDU may close the connection.',
    window <= 3 && '"n-send-max" is not more than 3, so a sound device can fail the suite.',
  ].filter((caution) => caution !== false);
}

/** The rig's end. */
export function settingsOf(given: SettingsOf<typeof keys>, channels: number): LinkSettings {
  if (given.id === given['rig-id']) throw new InputError('"id" and "rig-id" must differ.');
  if (given.mwa > given['n-send-max']) throw new InputError('"mwa" cannot be more than "n-send-max".');
  if (2 * given['t-h'] >= given['t-max'])
    throw new InputError('"t-max" must be more than twice "t-h", or no connection could last.');
  return {
    id: given['rig-id'],
    peerId: given.id,
    isClient: given.role ? given.role === 'client' : given['rig-id'] < given.id,
    safetyCode: given['safety-code'],
    checkCode: given['check-code'],
    words: given['md4-words'] ?? USUAL_WORDS,
    maxAgeMs: given['t-max'],
    heartbeatMs: given['t-h'],
    deferMs: given['t-seq'],
    window: given['n-send-max'],
    confirmAfter: given.mwa,
    deferSlots: given['n-defer'],
    channels,
    interlocking: given.interlocking,
    names: given.names,
    controllers: given.controllers,
    version: given['pdi-version'],
    typeOrder: given['type-order'],
    variant: given.layouts === 'baseline-4' ? undefined : given.layouts,
  };
}
