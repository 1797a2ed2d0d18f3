import type { Bench, Connection, Delivery } from './bench.js';
import { sleep } from './clock.js';
import { messageOf } from './input-error.js';
import type { Signal } from './signal.js';

const RETRY_MS = 100;

/** Returns the cause when it could not be done. */
async function writeSafe(
  bench: Bench,
  { channel, driver }: Connection,
  outputs: Signal[],
): Promise<string | undefined> {
  const values = Object.fromEntries(outputs.map(({ name, safe }) => [name, safe!]));
  try {
    await channel.open();
    if (outputs.length === 0) return undefined;
    const result = await bench.clock.wait<Delivery | Error>((resolve) =>
      driver.write(values, 'safe', resolve),
    );
    if (result instanceof Error) return result.message;
    bench.journal.record({ type: 'stimulus', values, fromMs: result.fromMs, toMs: result.toMs, safe: true });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

async function makeLinkSafe(bench: Bench, connection: Connection): Promise<boolean> {
  const { clock, journal } = bench;
  const byDevice = new Map<string, Signal[]>();
  for (const output of connection.outputs)
    byDevice.set(output.device, [...(byDevice.get(output.device) ?? []), output]);

  // A device whose power has just come back needs time, and a dead one must not hold up its neighbours.
  const deadlineMs = clock.now() + connection.lostAfterMs;
  let pending = (byDevice.size > 0 ? [...byDevice.values()] : [[]]).map((outputs) => ({
    outputs,
    cause: '',
  }));
  for (;;) {
    for (const entry of pending) entry.cause = (await writeSafe(bench, connection, entry.outputs)) ?? '';
    pending = pending.filter(({ cause }) => cause !== '');
    if (pending.length === 0) return true;
    if (clock.now() >= deadlineMs) break;
    await sleep(clock, RETRY_MS);
  }

  for (const { outputs, cause } of pending) {
    const where = `link "${connection.channel.name}": ${cause}.`;
    const names = outputs.map(({ name }) => name).join(', ');
    journal.record(
      names
        ? {
            type: 'problem',
            verdict: 'error',
            unsafe: true,
            message: `Could not set ${names} safe on ${where}`,
          }
        : { type: 'problem', verdict: 'error', message: `Could not open ${where}` },
    );
  }
  // The connection may be half dead, so the next try starts from a new one.
  await connection.channel.close();
  return false;
}

/** Opens every link and sets every output to its safe value. Each failure is journalled. */
export async function makeSafe(bench: Bench, connections: Connection[]): Promise<boolean> {
  const results = await Promise.all(connections.map((connection) => makeLinkSafe(bench, connection)));
  return results.every(Boolean);
}
