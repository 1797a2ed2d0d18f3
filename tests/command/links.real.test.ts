import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { evidenceOf, feature, folderWith, freePort, launch, run, shippedScenario } from '../support/bench.js';

const SLACK = 'max-gap: 1 s, timeout: 1 s';
const DRIVES =
  'When I set "D.drive" to true\nThen "D.contact" becomes true within 5 s\nAnd "D.contact" stays true for 1500 ms';
const SIGNALS = '{ drive: { field: drive, safe: false }, contact: { field: contact } }';
const bench = (link, ...scenarios) =>
  folderWith({
    'safeside.yaml': `version: 1\nlinks:\n  L: { ${link}, ${SLACK} }\ndevices:\n  D: { link: L, signals: ${SIGNALS} }`,
    'features/test.feature': feature(...scenarios),
  });

function repeat(periodMs, action) {
  const timer = setInterval(action, periodMs);
  onTestFinished(() => clearInterval(timer));
}

async function tcpDevice(serve) {
  const server = createServer((socket) => serve(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `type: tcp, host: 127.0.0.1, port: ${server.address().port}`;
}

async function udpDevice(onMessage) {
  const socket = createSocket('udp4').on('message', onMessage).bind(0, '127.0.0.1');
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  return socket;
}

const WORDS = (name) => `fields: [{ name: ${name}, type: boolean, words: ['OFF', 'ON'] }]`;

test('text lines over TCP, by request and response', async () => {
  let state = 'OFF';
  const link = await tcpDevice((socket) =>
    socket.on('data', (line) => {
      state = /^SET (\w+)/.exec(line)?.[1] ?? state;
      socket.write(`> debug chatter\nRELAY ${state}\r\n`);
    }),
  );
  const telegrams = `telegrams: {
    set: { direction: to-device, text: 'SET {drive}', reply: state, ${WORDS('drive')} },
    get: { direction: to-device, text: 'GET?', every: 20 ms, reply: state },
    state: { direction: from-device, text: 'RELAY {contact}', ${WORDS('contact')} } }`;
  expect((await run(bench(`${link}, ${telegrams}`, DRIVES))).findings).toEqual(['pass']);
  expect(state).toBe('OFF');
});

test('JSON over WebSocket: a value sent on change holds only while its heartbeat comes', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  let drives = 0;
  server.on('connection', (socket) => {
    repeat(50, () => drives < 2 && socket.send('{"type":"alive"}'));
    socket.on('message', (text, isBinary) => {
      const { drive } = isBinary ? {} : JSON.parse(text);
      drives += drive;
      setTimeout(() => socket.send(JSON.stringify({ type: 'relay', contact: drive })), 100);
    });
  });
  const link = `type: websocket, url: 'ws://127.0.0.1:${server.address().port}', text: true, lost-after: 1 min, telegrams: {
    set: { direction: to-device, json: { type: set }, fields: [{ name: drive, type: boolean }] },
    alive: { direction: from-device, json: { type: alive }, every: 50 ms },
    relay: { direction: from-device, json: { type: relay }, heartbeat: alive, fields: [{ name: contact, type: boolean }] } }`;
  const steps = `When I wait until "D.contact" is false\n${DRIVES}`;
  expect((await run(bench(link, steps, steps))).findings).toEqual([
    'pass',
    expect.stringMatching(/^inconclusive: .*stay true/),
  ]);
});

test('over UDP, a device whose counter has frozen is as good as silent', async () => {
  let [peer, drive, counter, drives] = [undefined, 0, 0, 0];
  const socket = await udpDevice(
    ([value], sender) => ([peer, drives, drive] = [sender, drives + (value > drive), value]),
  );
  repeat(
    20,
    () => peer && socket.send(Buffer.of(drives < 2 ? ++counter & 255 : 0, drive), peer.port, peer.address),
  );
  const link = `type: udp, host: 127.0.0.1, port: ${socket.address().port}, telegrams: {
    set: { direction: to-device, every: 100 ms, fields: [{ bits: 7 }, { name: drive, bits: 1 }] },
    state: { direction: from-device, every: 20 ms, fields: [{ bytes: 1, sequence: true }, { bits: 7 }, { name: contact, bits: 1 }] } }`;
  const steps = `When I wait until "D.contact" is false\n${DRIVES}`;
  expect((await run(bench(link, steps, steps))).findings).toEqual([
    'pass',
    expect.stringMatching(/^(inconclusive|error)/),
  ]);
});

test.for(['udp', 'tcp', 'websocket'])('a reference device is served over %s', async (type) => {
  const profile = `version: 1\nemulation: loopback\nlinks: { L: { type: ${type}, ${SLACK} } }\ndevices: { R1: { kind: transponder-reader, emulated: true, link: L } }`;
  const scenario = shippedScenario('transponder-reader/rejecting', 'A field below the threshold');
  expect((await run(folderWith({ 'safeside.yaml': profile }), scenario)).findings).toEqual(['pass']);
});

test('the rig stands between two real devices, and injects there', async () => {
  // A sends a level with a counter and a sum. B shows the last sound one, or 0 after a second without.
  const [portA, portB] = [await freePort(), await freePort()];
  let [counter, level, heardAt, backAtA] = [0, 0, 0, 0];
  const a = await udpDevice(() => backAtA++);
  const b = await udpDevice(
    ([count, value, sum]) => ((count + value) & 255) === sum && ([level, heardAt] = [value, Date.now()]),
  );
  repeat(20, () => {
    a.send(Buffer.of(++counter & 255, 7, (counter + 7) & 255), portA, '127.0.0.1');
    b.send(Buffer.of(Date.now() - heardAt < 1000 ? level : 0), portB, '127.0.0.1');
  });
  const link = (socket, port) =>
    `type: udp, host: 127.0.0.1, port: ${socket.address().port}, local-port: ${port}, ${SLACK}`;
  const profile = `version: 1
links:
  a: { ${link(a, portA)}, bridge: b, telegrams: { order: { direction: from-device, every: 20 ms, fields: [{ bytes: 1, sequence: true }, { name: level, bytes: 1 }, { crc: SUM-8 }] } } }
  b: { ${link(b, portB)}, telegrams: { state: { direction: from-device, every: 20 ms, fields: [{ name: level, bytes: 1 }] } } }
devices:
  A: { link: a, signals: { level: { field: level } } }
  B: { link: b, signals: { level: { field: level } } }`;
  const scenarios = [
    ['every frame to "B" is corrupted', 0],
    ['"A.level" is stuck at 9', 9],
  ].map(
    ([fault, shown]) =>
      `When I wait until "B.level" is 7\nAnd ${fault}\nThen "B.level" becomes ${shown} within 5 s\nAnd "A.level" is 7`,
  );
  expect(
    (await run(folderWith({ 'safeside.yaml': profile, 'features/test.feature': feature(...scenarios) })))
      .findings,
  ).toEqual(['pass', 'pass']);
  expect(backAtA).toBeGreaterThan(0);
});

test.for(['x', 'RELAY ON\n'])('a flood of %j does not exhaust a small heap', async (text) => {
  const chunk = Buffer.from(text.repeat(8000));
  const link = await tcpDevice((socket) => {
    const pour = () => socket.write(chunk, (error) => error || setImmediate(pour));
    pour();
  });
  const telegrams = `lost-after: 1 min, telegrams: { set: { direction: to-device, text: 'SET {drive}', ${WORDS('drive')} }, state: { direction: from-device, every: 20 ms, text: 'RELAY {contact}', ${WORDS('contact')} } }`;
  const folder = bench(`${link}, ${telegrams}`, 'When I wait 8 s\nThen "D.contact" is false');
  const result = await launch(folder, ['run', '--no-report', '--out', 'out'], {
    env: { NODE_OPTIONS: '--max-old-space-size=128' },
  }).done;
  expect(evidenceOf(`${folder}/out`, result).verdict).toBeOneOf(['fail', 'inconclusive']);
});
