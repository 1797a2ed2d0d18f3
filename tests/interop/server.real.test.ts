// The rig as a server, against masters and clients that others wrote.
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { feature, folderWith, freePort, ptyPair, ROOT, run, start, until } from '../support/bench.js';
import { needs, PYTHON } from '../support/needs.js';

const plc = (link) => `version: 1
links:
  io: { ${link}, role: server, max-gap: 3 s, lost-after: 10 s }
devices:
  K1:
    link: io
    signals:
      drive: { direction: to-device, discrete-input: 3, safe: false }
      level: { direction: to-device, input-register: 2, safe: 0 }
      contact: { direction: from-device, coil: 1 }
      twice: { direction: from-device, holding-register: 10, type: uint32 }
`;
const FOLLOWS = `When I set "K1.drive" to true
Then "K1.contact" becomes true within 5 s
When I set "K1.level" to 1234
Then "K1.twice" becomes 2468 within 5 s`;

test.for(['tcp', 'rtu'])('pymodbus as the master, over %s', async (mode, context) => {
  needs(context, 'python3-pymodbus', 'socat');
  const folder = folderWith({
    'features/test.feature': feature(
      FOLLOWS,
      'When I set "K1.drive" to true\nThen "K1.contact" stays false for 4 s',
    ),
  });
  const [pty, port] = [await ptyPair(folder), await freePort()];
  const address = mode === 'rtu' ? `path: ${pty.rig}, parity: none` : `host: 127.0.0.1, port: ${port}`;
  writeFileSync(join(folder, 'safeside.yaml'), plc(`type: modbus-${mode}, ${address}`));
  const master = start(PYTHON, [
    join(ROOT, 'tests/interop/modbus-master.py'),
    mode,
    mode === 'rtu' ? pty.device : `${port}`,
  ]);
  await master.says('ready');
  expect((await run(folder)).findings).toEqual(['pass', expect.stringMatching(/^fail/)]);
  await until(() => master.stdout.endsWith('drive 0\n'), 'the safe state');
  expect(master.stdout.match(/\d/g).join('')).toBe('1010');
});

test('mbpoll as the master, with a connection for each request', async (context) => {
  needs(context, 'mbpoll');
  const port = await freePort();
  const folder = folderWith({
    'safeside.yaml': plc(`type: modbus-tcp, host: 127.0.0.1, port: ${port}`),
    'features/test.feature': feature(FOLLOWS),
  });
  const mbpoll = async (table, address, ...rest) => {
    const args = ['-1', '-0', '-B', '-p', port, '-t', table, '-r', address, '127.0.0.1', ...rest];
    return /^\[\d+\]:\s+(\d+)/m.exec((await start('mbpoll', args.map(String)).done).stdout)?.[1] ?? 0;
  };
  let result;
  const running = run(folder).then(
    (ended) => (result = ended),
    (error) => (result = error),
  );
  while (!result) {
    await mbpoll(0, 1, await mbpoll(1, 3));
    await mbpoll('4:int', 10, 2 * (await mbpoll(3, 2)));
  }
  expect((await running).findings ?? result).toEqual(['pass']);
});

const talker = (link) =>
  folderWith({
    'safeside.yaml': `version: 1
links:
  io: { ${link}, role: server, host: 127.0.0.1, max-gap: 3 s, telegrams: {
    status: { direction: from-device, every: 50 ms, json: { type: status }, fields: [{ name: up, type: boolean }] },
    order: { direction: to-device, json: { type: order }, fields: [{ name: go, type: boolean }] } } }
devices:
  K1: { link: io, signals: { up: { field: up }, go: { field: go, safe: false } } }`,
    'features/test.feature': feature('When I set "K1.go" to true\nThen "K1.up" becomes true within 5 s'),
  });

/** It connects until it is let in, and reports what it was last told. */
function dialling(open, send) {
  const device = { up: false, closes: [] };
  let socket;
  const timer = setInterval(() => {
    socket ??= open((text) => (device.up = /true}\s*$/.test(text)))
      .on('error', () => {})
      .on('close', (code) => ((socket = undefined), device.closes.push(code)));
    send(socket, JSON.stringify({ type: 'status', up: device.up }));
  }, 50);
  onTestFinished(() => clearInterval(timer));
  return device;
}

const overTcp = (port, localAddress) =>
  dialling(
    (hear) => connect({ host: '127.0.0.1', port, localAddress }).on('data', hear),
    (socket, text) => socket.write(`${text}\n`),
  );

test('a TCP device connects to the rig, and "peer" turns away all others', async () => {
  const port = await freePort();
  const folder = talker(`type: tcp, port: ${port}, peer: 127.0.0.2`);
  const stranger = overTcp(port, '127.0.0.3');
  expect((await run(folder)).findings).toEqual([
    expect.stringContaining('127.0.0.3 tried, but is not the "peer"'),
  ]);
  const device = overTcp(port, '127.0.0.2');
  expect((await run(folder)).findings).toEqual(['pass']);
  await until(() => !device.up && !stranger.up, 'the safe state');
});

test('a WebSocket device connects to the rig, which closes properly', async () => {
  const port = await freePort();
  const device = dialling(
    (hear) => new WebSocket(`ws://127.0.0.1:${port}`).on('message', hear),
    (socket, text) => socket.readyState === socket.OPEN && socket.send(text),
  );
  expect((await run(talker(`type: websocket, port: ${port}`))).findings).toEqual(['pass']);
  await until(() => device.closes.includes(1000), 'a normal closure');
});
