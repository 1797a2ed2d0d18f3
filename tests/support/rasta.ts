import { readFileSync } from 'node:fs';
import { USUAL_WORDS } from '../../rig/protocols/rasta/md4.js';

export const CHANGED_WORDS = [0xafb16782, 0x304c59de, ...USUAL_WORDS.slice(2)];

export const SETTINGS = {
  ...{ id: 0x61, peerId: 0x62, isClient: true, safetyCode: 'half', checkCode: 'A', words: USUAL_WORDS },
  ...{ maxAgeMs: 1800, heartbeatMs: 300, deferMs: 50, window: 20, confirmAfter: 10, deferSlots: 4 },
};

/** A trace's name gives its codes. */
export const codesOfTrace = (name) => ({
  safetyCode: /none|full/.exec(name)?.[0] ?? 'half',
  checkCode: /crc(\w)/.exec(name)?.[1] ?? 'A',
  words: name.includes('customIV') ? CHANGED_WORDS : USUAL_WORDS,
});

/** The lines of a recording of the SBB stack: TX, RX, DROP, APP and STATE. */
export function readTrace(file) {
  return readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => line.split(' '))
    .filter(([time]) => /^\d+$/.test(time))
    .map(([time, what, detail, hex]) => ({
      timeMs: Number(time),
      what,
      detail,
      hex,
      datagram: /TX|RX|DROP/.test(what) ? Buffer.from(hex, 'hex') : undefined,
    }));
}
