// Links that share a local UDP port, or a Modbus connection.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { feature, folderWith, freePort, ptyPair, run, start } from '../support/bench.js';
import { needs } from '../support/needs.js';
import { startPymodbus } from '../support/relay.js';

test('three devices send to one local port, and each is heard on its own link alone', async () => {
  const localPort = await freePort();
  const links = [];
  for (const [value, host] of ['127.0.0.2', '127.0.0.2', '127.0.0.3'].entries()) {
    const socket = createSocket('udp4').bind(0, host);
    await once(socket, 'listening');
    const timer = setInterval(() => socket.send(Buffer.of(value), localPort, '127.0.0.9'), 20);
    onTestFinished(() => void (clearInterval(timer), socket.close()));
    links.push(`  L${value}: { type: udp, host: ${host}, port: ${socket.address().port}, local-host: 127.0.0.9, local-port: ${localPort},
    max-gap: 2 s, telegrams: { t: { direction: from-device, every: 20 ms, fields: [{ name: x, bytes: 1 }] } } }`);
  }
  const each = (line) => [0, 1, 2].map(line).join('\n');
  const folder = folderWith({
    'safeside.yaml': `version: 1\nlinks:\n${links.join('\n')}\ndevices:\n${each((n) => `  D${n}: { link: L${n}, signals: { x: { field: x } } }`)}`,
    'features/test.feature': feature(each((n) => `Then "D${n}.x" stays ${n} for 300 ms`)),
  });
  expect((await run(folder)).findings).toEqual(['pass']);
});

test.for(['tcp', 'rtu'])(
  'two Modbus links share one connection over %s, and a fault hits only its own',
  async (mode, context) => {
    needs(context, 'python3-pymodbus', 'python3-serial-asyncio', 'socat');
    const folder = folderWith({
      'features/test.feature': feature(
        `When I set "K1.drive" to true\nThen "K1.contact" becomes true within 5 s\nAnd "M.x" is 222
When the link "a" is cut\nThen "M.x" stays 222 for 1500 ms\nWhen the link "a" is restored\nThen "K1.contact" is true`,
      ),
    });
    const [pty, port, front] = [await ptyPair(folder), await freePort(), await freePort()];
    await startPymodbus(mode, mode === 'rtu' ? pty.device : port);
    // Without "fork", socat takes one connection and no other.
    start('socat', [`tcp-listen:${front},bind=127.0.0.1,nodelay`, `tcp:127.0.0.1:${port},nodelay`]);
    const address = mode === 'rtu' ? `path: ${pty.rig}, parity: none` : `host: 127.0.0.1, port: ${front}`;
    const link = `type: modbus-${mode}, ${address}, max-gap: 3 s, timeout: 1 s`;
    writeFileSync(
      join(folder, 'safeside.yaml'),
      `version: 1
links: { a: { ${link} }, b: { ${link}, unit: 2, poll: 50 ms } }
devices:
  K1: { link: a, signals: { drive: { direction: to-device, coil: 0, safe: false }, contact: { direction: from-device, discrete-input: 0 } } }
  M: { link: b, signals: { x: { direction: from-device, holding-register: 0 } } }`,
    );
    expect((await run(folder)).findings).toEqual(['pass']);
  },
);
