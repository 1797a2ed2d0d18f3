// One of a pool's child processes. It ends with its parent.
import { messageOf } from '../../rig/core/input-error.js';
import type { Answer, Order } from './worker-pools.js';
import { performJob, profileAt } from './job.js';

async function answerTo({ profile, job }: Order): Promise<Answer> {
  try {
    return { outcome: await performJob(await profileAt(profile), job) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

// A walk that is cut short must not count. Its parent gives it to another process.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
process.on('disconnect', () => process.exit());
process.on('message', (order: Order) => {
  void answerTo(order).then((answer) => process.send!(answer, () => {}));
});
