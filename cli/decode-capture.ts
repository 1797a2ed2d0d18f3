// Decodes the RaSTA datagrams of a packet capture.
import { InputError, problemsOf } from '../rig/core/input-error.js';
import { readBytes } from '../rig/core/files/text-file.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { datagramsIn, type Datagram } from '../rig/protocols/pcap.js';
import { identify } from '../rig/protocols/rasta/identify.js';
import { USUAL_WORDS } from '../rig/protocols/rasta/md4.js';
import { carriesData, connectionIn, messagesIn, reasonIn } from '../rig/protocols/rasta/pdu.js';
import { SciCodec, type Dialect } from '../rig/protocols/sci/telegrams.js';
import { pour, tell } from './output.js';

const MAX_CAPTURE_BYTES = 1024 * 1024 * 1024;

export interface CaptureOptions {
  md4Words?: string;
  typeOrder: Dialect['typeOrder'];
  layouts: Dialect['variant'] | 'baseline-4';
}

function wordsOf(text: string | undefined): readonly number[] {
  const words = text
    ?.split(/[\s,]+/)
    .map((word) => (/^(0x)?[\da-f]{1,8}$/i.test(word) ? parseInt(word, 16) : NaN));
  if (words && (words.length !== 4 || words.some(Number.isNaN)))
    throw new InputError('--md4-words takes four hexadecimal words, with commas between them.');
  return words ?? USUAL_WORDS;
}

function decoded(
  { payload, ...place }: Datagram,
  words: readonly number[],
  sci: SciCodec,
): { verified: boolean } | undefined {
  const read = identify(payload, words);
  if (!read) return undefined;
  const { type, sender, receiver, sn, cs, ts, cts, body } = read.pdu;
  const { safetyCode, checkCode } = read.codes;
  const line = {
    ...{
      ...place,
      number: read.number,
      type,
      sender,
      receiver,
      sn,
      cs,
      ts,
      cts,
      safetyCode,
      checkCode,
      verified: read.isVerified,
    },
    ...(type.startsWith('Conn') && connectionIn(body)),
    ...(type === 'DiscReq' && { reason: reasonIn(body) }),
    ...(carriesData(type) && {
      messages: messagesIn(body)!.map((message) => ({
        hex: message.toString('hex'),
        sci: sci.decode(message),
      })),
    }),
  };
  return line;
}

/** Prints a JSON line for each RaSTA datagram. */
export async function decodeCapture(
  file: string,
  { md4Words, typeOrder, layouts }: CaptureOptions,
): Promise<number> {
  const [words, bytes] = [wordsOf(md4Words), readBytes(file, MAX_CAPTURE_BYTES)];
  const sci = new SciCodec({ typeOrder, variant: layouts === 'baseline-4' ? undefined : layouts });
  const counts = { read: 0, unverified: 0, other: 0 };
  let damage: InputError | undefined;
  function* lines(): Generator<string> {
    try {
      for (const datagram of datagramsIn(bytes)) {
        const line = decoded(datagram, words, sci);
        counts[line ? 'read' : 'other']++;
        counts.unverified += Number(line?.verified === false);
        if (line) yield `${JSON.stringify(line)}\n`;
      }
    } catch (error) {
      // What came before the damage is still printed.
      damage = new InputError(problemsOf(error, { file }));
    }
  }
  await pour(lines(), undefined);
  if (damage) throw damage;
  if (counts.read === 0) throw new InputError('it has no RaSTA datagram.', { file });
  if (counts.other > 0) tell([`${counts.other} UDP datagrams were not RaSTA.`]);
  if (counts.unverified > 0)
    tell([`${counts.unverified} of ${counts.read} had a code that does not hold. Is --md4-words needed?`]);
  return EXIT.pass;
}
