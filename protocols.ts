// `safeside/protocols`: codecs and protocol machines that do no I/O.

// Telegrams
export { Counter, isFresh } from './rig/protocols/telegrams/freshness.js';
export { layoutsOf } from './rig/protocols/telegrams/layout-files.js';
export { compileLayout } from './rig/protocols/telegrams/layout.js';
export { telegramFile, type TelegramSpec } from './rig/protocols/telegrams/schema.js';
export { sequenceGuard } from './rig/protocols/telegrams/sequence.js';
export type { Decoded, Field, Raws, TelegramCodec } from './rig/protocols/telegrams/telegram.js';

// RaSTA and SCI
export { Endpoint, type State } from './rig/protocols/rasta/endpoint.js';
export { md4, USUAL_WORDS } from './rig/protocols/rasta/md4.js';
export {
  ahead,
  CHECK_CODES,
  connectionBody,
  connectionIn,
  dataBody,
  decodePdu,
  disconnectionBody,
  encodePdu,
  isBehind,
  MAX_MESSAGE_BYTES,
  messagesIn,
  reasonIn,
  REASONS,
  SAFETY_BYTES,
  unwrap,
  VERSION,
  type Pdu,
  type PduType,
  type Reason,
} from './rig/protocols/rasta/pdu.js';
export type { Redundancy } from './rig/protocols/rasta/redundancy.js';
export { otherEnd, type RastaSettings } from './rig/protocols/rasta/settings.js';
export { describeDatagram } from './rig/protocols/sci/describe.js';
export {
  FieldEnd,
  fieldNameIn,
  InterlockingEnd,
  type Element,
  type Heard,
  type Report,
} from './rig/protocols/sci/ends.js';
export { sciNameOf, sciNamesOf, type LinkSettings } from './rig/protocols/sci/link-settings.js';
export { VARIANTS } from './rig/protocols/sci/variants.js';
export {
  HEADER_BYTES,
  isOfHandshake,
  NAME_BYTES,
  PROTOCOLS,
  SciCodec,
  type Fields,
  type Layout,
  type Protocol,
  type SciTelegram,
} from './rig/protocols/sci/telegrams.js';

// Bits and waveforms
export { packBits, unpackBits } from './rig/protocols/bits.js';
export { crcOf } from './rig/protocols/crc-catalogue.js';
export { digestOf } from './rig/protocols/digest.js';
export { frameBits, framesIn } from './rig/protocols/hdlc-bits.js';
export { demodulate, likeness, modulate, withNoise, type Modem } from './rig/protocols/msk.js';
export { wavOf } from './rig/protocols/wav.js';
