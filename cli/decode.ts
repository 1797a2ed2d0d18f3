// `safeside decode`: turns captured frames into JSON.
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { printable } from '../reports/markup.js';
import { scaled } from '../rig/core/signals/units.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { fromCandump } from '../rig/protocols/can/candump.js';
import { describeLeftOut, readDbc, type DbcMessage } from '../rig/protocols/can/dbc.js';
import { compileMessage } from '../rig/protocols/can/dbc-codec.js';
import type { CanAddress } from '../rig/protocols/can/frame.js';
import type { Raws } from '../rig/protocols/telegrams/telegram.js';
import { decodedText } from '../rig/core/files/text-file.js';
import { InputError } from '../rig/core/input-error.js';
import { decodeCapture, type CaptureOptions } from './decode-capture.js';

const keyOf = ({ id, isExtended }: CanAddress): number => (isExtended ? -1 - id : id);

/** Written by hand, because JSON.stringify would round a 64-bit integer. NaN and infinity become null. */
function signalsJson({ signals }: DbcMessage, raws: Raws): string {
  const members = signals.flatMap(({ name, scale, offset, type }) => {
    const raw = raws[name];
    if (raw === undefined) return [];
    const isPlain = scale === 1 && offset === 0;
    const amount = isPlain ? Number(raw) : scaled(Number(raw), scale, offset);
    return `${JSON.stringify(name)}:${isPlain && type !== 'float' ? String(raw) : JSON.stringify(amount)}`;
  });
  return `{${members.join(',')}}`;
}

/** A line that cannot be decoded is reported and the rest go on, so a live capture is not cut short. */
async function decodeCan(dbc: string[]): Promise<number> {
  const files = dbc.map(readDbc);
  for (const part of files.flatMap(({ leftOut }) => leftOut)) console.error(printable(describeLeftOut(part)));
  const known = new Map(
    files
      .flatMap(({ messages }) => messages)
      .map((message) => [keyOf(message), { message, codec: compileMessage(message) }]),
  );
  let [number, exitCode]: [number, number] = [0, EXIT.pass];
  const complain = (message: string): void => {
    console.error(printable(`standard input:${number}: ${message}`));
    exitCode = EXIT.badInput;
  };

  for await (const line of createInterface({ input: decodedText(process.stdin), crlfDelay: Infinity })) {
    number++;
    if (/^\s*(#|$)/.test(line)) continue;
    const frame = fromCandump(line);
    if (!frame) {
      complain(`this is not a CAN frame, such as "(0.0) can0 123#0102": ${line.slice(0, 80)}`);
      continue;
    }
    const { message, codec } = (!frame.isError && known.get(keyOf(frame))) || {};
    const raws = frame.isRemote ? {} : codec?.decode(frame.data)?.raws;
    if (message && !raws)
      complain(`${message.name} needs ${message.size} bytes, and this frame has ${frame.data.length}.`);
    const json = `{"id":${frame.id},"message":${JSON.stringify(message?.name ?? null)},"signals":${message && raws ? signalsJson(message, raws) : '{}'}}\n`;
    if (!process.stdout.write(json) && !(await once(process.stdout, 'drain').then(Boolean, () => false)))
      break;
  }
  return exitCode;
}

export default function decode(
  capture: string | undefined,
  options: CaptureOptions & { dbc?: string[] },
): Promise<number> {
  if ((capture === undefined) === (options.dbc === undefined))
    throw new InputError(
      'decode takes either a pcap or pcapng file, or --dbc with candump lines on standard input.',
    );
  return capture === undefined ? decodeCan(options.dbc!) : decodeCapture(capture, options);
}
