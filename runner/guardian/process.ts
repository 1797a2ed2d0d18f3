// The guardian's process. It waits for the rig to die or hang in a scenario, and then sets the bench safe.
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { lockBench } from '../../adapters/bench-lock.js';
import { loadProfile, type Profile } from '../../hardware-profiles/profile.js';
import { messageOf } from '../../rig/core/input-error.js';
import { HANDOVER_MS } from '../../rig/core/scenario/safe-state.js';
import { formatDuration } from '../../rig/core/signals/units.js';
import { ENDING_SIGNALS } from './endings.js';
import { outputsOf, type FromGuardian, type Status, type ToGuardian } from './guardian.js';
import { loadDrivers, takeOver } from './take-over.js';

/** A killed process that is stuck in a driver must not keep the guardian from the other links. */
const DEATH_MS = 500;

const rig = process.ppid;
const disconnected = process.connected ? once(process, 'disconnect') : Promise.resolve();
let latest: { status: Status; atMs: number } | undefined;
let silentTicks = 0;

for (const signal of ENDING_SIGNALS) process.on(signal, () => {});
// The rig's terminal may have gone with it.
process.stderr.on('error', () => {});

async function lock(order: ToGuardian & { type: 'lock' }): Promise<FromGuardian> {
  try {
    if (outputsOf(await loading) !== order.outputs)
      return { refusal: 'the profile was changed while it was being read.' };
    await lockBench(order.hardware, order.holder);
    return {};
  } catch (error) {
    return { refusal: messageOf(error) };
  }
}

/** Its own ticks are counted, and not the time, so that a pause of the whole computer is no hang. */
async function hang({ hungAfterMs }: Profile): Promise<string> {
  for (; !latest || silentTicks * HANDOVER_MS < hungAfterMs; silentTicks++) await delay(HANDOVER_MS);
  return `hung for ${formatDuration(hungAfterMs)}, and was ended`;
}

process.on('message', (message: ToGuardian) => {
  silentTicks = 0;
  if (message.type === 'lock') void lock(message).then((answer) => process.send!(answer, () => {}));
  else latest = message.status && { status: message.status, atMs: performance.now() };
});

const loading = loadProfile(process.argv[2]!).then(loadDrivers);
const fate = await Promise.race([
  disconnected.then(() => 'died'),
  loading.then(hang, () => disconnected.then(String)),
]);
if (latest) {
  const { status, atMs } = latest;
  if (process.connected) {
    process.kill(rig, 'SIGKILL');
    await Promise.race([disconnected, delay(DEATH_MS)]);
  }
  await takeOver(await loading, { ...status, nowMs: status.nowMs + performance.now() - atMs }, fate);
}
process.exit();
