import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../tests/support/bench.js';
import { relayProfile } from '../tests/support/relay.js';
import { loadProfile } from './profile.js';

const GOOD = relayProfile('type: modbus-tcp, host: 127.0.0.1, port: 1502, unit: 1, poll: 10 ms');
const load = (text) => loadProfile(join(folderWith({ 'bench.yaml': text }), 'bench.yaml'));

test.for([
  ['emulated', 'virtual'],
  ['loopback', 'real'],
  ['example-bench', 'real'],
])('the shipped profile %s runs in %s time', async ([name, time]) =>
  expect((await loadProfile(name)).time).toBe(time),
);

test.for([
  ['poll:', 'pol:', /:4:\d+: .*unknown key "pol". Did you mean "poll"/],
  ['modbus-tcp', 'modbus-tpc', /:4:\d+: .*Did you mean "modbus-tcp"/],
  ['10 ms', '10 mA', /:4:\d+: .*unit of time/],
  ['1502', '99999', /:4:\d+: .*at most 65535/],
  ['host: 127.0.0.1, ', '', /:4:\d+: .*needs "host" and "port"/],
  ['link: io', 'link: oi', /:7:\d+: .*Did you mean "io"/],
  [', safe: false', '', /:9:\d+: .*needs a "safe" value/],
  ['coil: 0', 'discrete-input: 0', /:9:\d+: .*read-only/],
  ['from-device, discrete-input: 0', 'to-device, coil: 0, safe: true', /:10:\d+: .*same coil as "K1.drive"/],
  ['uint16', 'unit16', /:11:\d+: .*Did you mean "uint16"/],
  ['type: uint16', 'bit: 16', /:11:\d+: .*has no bit 16/],
  ['contact:', 'drive:', /:10:\d+: this is not valid YAML/],
  ['version: 1', 'version: 2', /:1:1: version: it must be 1/],
  ['devices:', 'device:', /:5:1: unknown key "device". Did you mean "devices"/],
  ['link: io', 'link: io\n    defect: welded', /:8:\d+: .*"emulated: true"/],
  ['link: io', 'link: io\n    kind: point-mashine', /:8:\d+: .*Did you mean "point-machine"/],
])('"%s" changed to "%s" is refused', async ([from, to, message]) => {
  await expect(load(GOOD.replace(from, to))).rejects.toThrow(message);
});

test('an output is rounded to its wire, and refused beyond it', async () => {
  const { signals } = await load(
    `${GOOD}      level: { direction: to-device, holding-register: 0, type: int16, scale: 0.1, unit: V, safe: 0 V }`,
  );
  expect(signals.get('K1.level').fit(1.26)).toBe(1.3);
  expect(() => signals.get('K1.level').fit(4000)).toThrow('-3276.8 V to 3276.7 V');
});

test('aliases that expand without end are refused', async () => {
  const levels = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
  );
  await expect(load(`a0: &a0 [x]\n${levels.join('\n')}`)).rejects.toThrow('aliases expand');
});
