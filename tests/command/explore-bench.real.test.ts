import { join } from 'node:path';
import ModbusRtu from 'modbus-serial';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, freePort, launch, readJson, safeside } from '../support/bench.js';

const [SHUNT_COIL, FEED_REGISTER, RESISTANCE_REGISTER] = [101, 100, 103];

test('on an outside device it keeps to the allowed range, and an interruption leaves the outputs safe', async () => {
  const port = await freePort();
  const profile = (keys) => `version: 1
links: { io: { type: modbus-tcp, host: 127.0.0.1, port: ${port}, max-gap: 1 s } }
devices: { T1: { kind: track-circuit, link: io, fixture: io, ${keys} } }`;
  const folder = folderWith({
    'device.yaml': profile('emulated: true'),
    'safeside.yaml': profile('explore: { shunt: between 0.05 ohm and 0.1 ohm }'),
  });
  await launch(folder, ['emulate', '--profile', 'device.yaml']).says('Ready');
  const once = await safeside(folder, 'explore', '--real-hardware', '--runs', '1', '--out', 'once');
  expect(once.code, once.stdout).toBe(0);
  expect(readJson(folder, 'once', 'exploration.json')).toMatchObject({
    time: 'real',
    devices: [{ emulated: false, verdicts: { pass: 1 } }],
  });

  const client = new ModbusRtu();
  await client.connectTCP('127.0.0.1', { port });
  onTestFinished(() => client.close());
  const isShunted = async () => (await client.readCoils(SHUNT_COIL, 1)).data[0];
  const register = async (address) => (await client.readHoldingRegisters(address, 1)).data[0];

  const running = launch(folder, ['explore', '--real-hardware', '--for', '1h', '--out', join(folder, 'cut')]);
  await expect.poll(isShunted, { timeout: 60_000, interval: 20 }).toBe(true);
  running.child.kill('SIGSTOP');
  const hundredths = await register(RESISTANCE_REGISTER);
  running.child.kill('SIGINT');
  running.child.kill('SIGCONT');
  expect(hundredths >= 5 && hundredths <= 10, `${hundredths}`).toBe(true);
  expect((await running.done).code).toBe(3);
  expect([await isShunted(), await register(FEED_REGISTER)]).toEqual([false, 0]);
});
