// What the journal holds of a device's PDUs and messages, for `sequence` checks.
import type { Fields } from 'safeside';
import { ahead, connectionIn, digestOf, reasonIn, type SciCodec } from 'safeside/protocols';
import type { Seen } from '../prober.js';

/** Sequence numbers count modulo this. */
export const WRAP = 2 ** 32;

export const identityOf = (bytes: Buffer): Fields => ({ bytes: bytes.length, digest: digestOf(bytes) });

/** `step` is how far its number is ahead of that of the PDU before it. It came between `since` and `at`. */
export function fieldsOfPdu(pdu: Seen, before: Seen | undefined): Fields {
  const { type, sn, cs, body, sinceMs: since, atMs: at } = pdu;
  const reason = type === 'DiscReq' ? reasonIn(body) : undefined;
  const common = { type, reason, sn, cs, step: before && ahead(sn, before.sn), since, at };
  if (!type.startsWith('Conn')) return common;
  const { version, window } = connectionIn(body);
  const reserved = [...body.subarray(6), ...pdu.datagram.subarray(2, 4)].filter(Boolean).length;
  return {
    ...common,
    version: /^\d+$/.test(version) ? Number(version) : version,
    window,
    reserved,
    cts: pdu.cts,
    number: pdu.number,
  };
}

/** With the contents of an SCI telegram, if it is one. */
export function fieldsOfMessage(message: Buffer, sci: SciCodec): Fields {
  const { name, protocol, sender, receiver, flaw, fields } = sci.decode(message) ?? {};
  return {
    telegram: name,
    ...(fields as Fields),
    protocol,
    sender,
    receiver,
    isSound: name !== undefined && !flaw,
    ...identityOf(message),
  };
}
