// Says what a frame in the console's list meant.
import { isSlave, type PlannedLink } from '../../rig/core/bench.js';
import { formatValue } from '../../rig/core/signals/signal.js';
import type { Frame } from './scene.js';

const FUNCTIONS: Record<number, string> = {
  1: 'read coils',
  2: 'read discrete inputs',
  3: 'read holding registers',
  4: 'read input registers',
  5: 'write coil',
  6: 'write register',
  15: 'write coils',
  16: 'write registers',
};

/** `bytes` begin at the unit id. */
function modbusHeader(bytes: Buffer, isRequest: boolean): string {
  if (bytes.length < 3) return '';
  const code = bytes[1]! & 0x7f;
  const what = `unit ${bytes[0]}, ${FUNCTIONS[code] ?? `function ${code}`}`;
  if (bytes[1]! > 0x7f) return `${what}, exception ${bytes[2]}`;
  return isRequest && bytes.length >= 6 ? `${what} at ${bytes.readUInt16BE(2)}` : what;
}

type Carrying = Pick<PlannedLink, 'encoding' | 'settings'>;

function headerOf({ hex, direction }: Frame, { encoding, settings }: Carrying): string {
  const bytes = Buffer.from(hex, 'hex');
  if (direction === 'noise') return 'bytes of no frame';
  if (encoding === 'modbus-tcp' || encoding === 'modbus-rtu')
    return modbusHeader(
      bytes.subarray(encoding === 'modbus-tcp' ? 6 : 0),
      (direction === 'tx') !== isSlave({ settings }),
    );
  if (encoding === 'can' && bytes.length >= 4)
    return `id 0x${(bytes.readUInt32BE() & 0x1fffffff).toString(16)}`;
  const text = bytes.toString('latin1').trim();
  return /^[ -~]{4,}$/.test(text) ? `"${text}"` : '';
}

/** Its header, and the signals that the rig read from it or set with it. */
export function meaningOf(frame: Frame, link: Carrying | undefined, units: Record<string, string>): string {
  const values = Object.entries(frame.values ?? {}).map(
    ([name, value]) => `${name} ${formatValue(value, units[name])}`,
  );
  return [frame.text ?? headerOf(frame, link ?? {}), values.join(', ')].filter(Boolean).join(': ');
}
