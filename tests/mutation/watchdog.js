// A thread that ends a worker whose mutant loops. It counts processor time, so that a busy machine
// kills no mutant.
import { writeSync } from 'node:fs';
import { workerData as deadlineMs } from 'node:worker_threads';

setInterval(() => {
  const { user, system } = process.cpuUsage();
  if ((user + system) / 1000 < deadlineMs[0]) return;
  writeSync(2, 'out of processor time\n');
  process.kill(process.pid, 'SIGKILL');
}, 500);
