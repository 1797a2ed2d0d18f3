import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { RealClock } from '../rig/core/time/real-clock.js';
import { freePort } from '../tests/support/bench.js';
import { tcp } from './tcp.js';

test('a server keeps to the first host that connects, and to its most connections', async () => {
  const [port, clock] = [await freePort(), new RealClock({ precise: false })];
  const link = await tcp(502, 2).configure({ host: '127.0.0.1', port, role: 'server' }).dial(clock);
  onTestFinished(() => link.close().then(() => clock.stop()));
  const from = async (localAddress) => {
    const socket = connect({ host: '127.0.0.1', port, localAddress }).resume();
    await once(socket, 'connect');
    return socket;
  };
  const [first, second] = [await from('127.0.0.2'), await from('127.0.0.2')];
  await once(await from('127.0.0.3'), 'close');
  expect([first.closed, second.closed]).toEqual([false, false]);
  await Promise.all([once(first, 'close'), from('127.0.0.2')]);
  expect(second.closed).toBe(false);
});
