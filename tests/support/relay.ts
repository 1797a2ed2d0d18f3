import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, freePort, ROOT, start } from './bench.js';
import { PYTHON } from './needs.js';

export const PICKS_UP = 'When I set "K1.drive" to true\nThen "K1.contact" becomes true within 500 ms';

/** A bench folder with the emulated relay K1, in virtual time. */
export function relayBench(text, { defect, files = {}, devices = '' } = {}) {
  return folderWith({
    'relay.mjs': readFileSync(join(ROOT, 'tests/support/relay-kind.mjs')),
    'safeside.yaml': `version: 1\nextensions: [relay.mjs]\ndevices:\n  K1: { kind: relay, emulated: true${defect ? `, defect: ${defect}` : ''} }\n${devices}`,
    'features/test.feature': text,
    ...files,
  });
}

export function relayProfile(link) {
  return `version: 1
name: relay-bench
links:
  io: { ${link} }
devices:
  K1:
    link: io
    signals:
      drive:   { direction: to-device,   coil: 0, safe: false }
      contact: { direction: from-device, discrete-input: 0 }
      current: { direction: from-device, input-register: 0, type: uint16, scale: 0.01, unit: A }
`;
}

export async function startPymodbus(...args) {
  const device = start(PYTHON, [join(ROOT, 'tests/interop/pymodbus-device.py'), ...args.map(String)]);
  await device.says('ready');
  const lines = (word) =>
    [...device.stdout.matchAll(new RegExp(`^${word} (.*)$`, 'gm'))].map(([, rest]) => rest);
  return Object.assign(device, { lines });
}

/** A bench folder whose relay is pymodbus, over TCP. The gap allows for a busy machine. */
export async function realRelayBench(text, files = {}) {
  const port = await freePort();
  const device = await startPymodbus('tcp', port);
  const profile = relayProfile(
    `type: modbus-tcp, host: 127.0.0.1, port: ${port}, poll: 10 ms, max-gap: 1 s, timeout: 1 s`,
  );
  return {
    device,
    port,
    folder: folderWith({ 'safeside.yaml': profile, 'features/test.feature': text, ...files }),
  };
}
