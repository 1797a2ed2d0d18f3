// Modbus TCP units with the habits of real ones, on real sockets.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { feature, folderWith, run, safeside } from '../support/bench.js';

/** `takes` gets the times since the last reply and since the connection, and the request's count. */
async function benchWith(takes, keys = '') {
  const unit = { coil: 0, connections: 0 };
  const server = createServer((socket) => {
    const openedMs = Date.now();
    let repliedMs = 0;
    unit.connections++;
    socket.on('error', () => {});
    socket.on('data', (frame) => {
      const deed = takes({ idleMs: Date.now() - repliedMs, openMs: Date.now() - openedMs, count: frame[11] });
      if (deed === 'hang up') socket.end();
      if (!deed || socket.writableEnded) return;
      const code = frame[7];
      if (code === 5) unit.coil = frame[10] & 1;
      const reply =
        deed === 'refuse' ? [code | 0x80, 2] : code === 5 ? frame.subarray(7) : [code, 1, unit.coil];
      socket.write(Buffer.of(frame[0], frame[1], 0, 0, 0, reply.length + 1, 1, ...reply));
      if (deed === 'close') socket.end();
      repliedMs = Date.now();
    });
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const folder = folderWith({
    'features/test.feature': feature(
      'When I set "K1.drive" to true\nThen "K1.a" becomes true within 5 s\nAnd "K1.a" stays true for 1 s',
    ),
    'safeside.yaml': `version: 1
links:
  io: { type: modbus-tcp, host: 127.0.0.1, port: ${server.address().port}, ${keys} }
devices:
  K1:
    link: io
    signals:
      drive: { direction: to-device, coil: 0, safe: false }
      a: { direction: from-device, discrete-input: 0 }
      b: { direction: from-device, discrete-input: 1 }
      c: { direction: from-device, discrete-input: 9 }`,
  });
  return { folder, unit };
}

test.for(
  Object.entries({
    'request-gap': ({ idleMs }) => idleMs > 30,
    'connect-wait': ({ openMs }) => openMs > 1200,
    'max-bits': ({ count }) => count === 1 || 'refuse',
    reconnect: () => 'close',
  }),
)('doctor names "%s" for a unit that needs it', async ([key, takes]) => {
  expect(await safeside((await benchWith(takes)).folder, 'doctor')).toMatchObject({
    code: 3,
    stdout: expect.stringContaining(`It works with "${key}:`),
  });
});

test('a unit that closes the connection after each reply passes with "reconnect", and is left safe', async () => {
  const { folder, unit } = await benchWith(() => 'close', 'reconnect: true, max-gap: 2 s, timeout: 2 s');
  expect((await run(folder)).findings).toEqual(['pass']);
  expect(unit.coil).toBe(0);
});

test('so it does where two links share that connection', async () => {
  const { folder } = await benchWith(() => 'close', 'reconnect: true, max-gap: 2 s, timeout: 2 s');
  const file = join(folder, 'safeside.yaml');
  const profile = readFileSync(file, 'utf8').replace(/ {2}io: (.*)/, '$&\n  other: $1');
  writeFileSync(file, profile.replace('discrete-input: 0', '$&, link: other'));
  expect((await run(folder)).findings).toEqual(['pass']);
});

test('one that closes it unanswered is lost, and is not dialled without a pause', async () => {
  const { folder, unit } = await benchWith(() => 'hang up', 'reconnect: true, lost-after: 500 ms');
  const startMs = Date.now();
  expect((await run(folder)).findings).toEqual([expect.stringMatching(/^error/)]);
  expect(unit.connections).toBeLessThan((Date.now() - startMs) / 50);
});
