// Words RaSTA datagrams and SCI telegrams for the journal.
import {
  carriesData,
  connectionIn,
  decodePdu,
  messagesIn,
  reasonIn,
  unwrap,
  type Codes,
} from '../rasta/pdu.js';
import type { SciCodec } from './telegrams.js';

/** Fields with these values say nothing. */
const EMPTY = /^(255|n\/a|0*)$/;

function describeMessage(message: Buffer, sci: SciCodec): string {
  const telegram = sci.decode(message);
  if (!telegram) return `${message.length} bytes`;
  const { protocol, name, fields, flaw } = telegram;
  const shown = Object.entries(fields).filter(
    ([key, value]) => !EMPTY.test(String(value)) && (key !== 'extension' || value !== 'dark'),
  );
  const element = sci.layouts.get(name)?.direction === 'from-device' ? telegram.sender : telegram.receiver;
  const notes = [...shown.map(([key, value]) => `${key} ${value}`), ...(flaw ? [`${flaw} error`] : [])];
  return `${protocol} ${element} ${name}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}

/** A datagram in a line, with the last digits of its numbers. A sound heartbeat `isIdle`. */
export function describeDatagram(
  datagram: Buffer,
  codes: Codes,
  sci: SciCodec,
): { text: string; isIdle?: true } {
  const outer = unwrap(datagram, codes);
  const pdu = outer && decodePdu(outer.safetyPdu, codes);
  if (!pdu) return { text: 'no RaSTA PDU' };
  const { type, sn, cs, body } = pdu;
  const notes = [
    ...(carriesData(type) ? messagesIn(body)!.map((message) => describeMessage(message, sci)) : []),
    ...(type.startsWith('Conn') ? [`version ${connectionIn(body).version}`] : []),
    ...(type === 'DiscReq' ? [reasonIn(body)] : []),
    ...(outer.isIntact ? [] : ['WRONG CHECK CODE']),
    ...(pdu.isIntact ? [] : ['WRONG SAFETY CODE']),
  ];
  const text = `${type} SN ${sn % 1000} CS ${cs % 1000}${notes.length > 0 ? `: ${notes.join('; ')}` : ''}`;
  return { text, isIdle: (type === 'Heartbeat' && notes.length === 0) || undefined };
}
