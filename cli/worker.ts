// `safeside worker`: does the walks of an exploration's queue.
import { availableParallelism } from 'node:os';
import { counted } from '../rig/core/phrases.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { shownAddress } from '../runner/exploration/queue.js';
import { serveQueue } from '../runner/exploration/worker.js';
import { interruption } from './interruption.js';
import { say, tell } from './output.js';

interface Options {
  queue: string;
  profile?: string;
  jobs?: number;
}

export default async function worker({
  queue,
  profile,
  jobs = availableParallelism(),
}: Options): Promise<number> {
  let latest = '';
  const stop = await serveQueue({
    url: queue,
    jobs,
    profile,
    onOutcome: ({ device, seed, verdict }) => say([`${device}, seed ${seed}: ${verdict}`]),
    onTrouble(message) {
      // A lost connection says the same at every try.
      if (message !== latest) tell([(latest = message)]);
    },
  });
  say([`Taking ${counted(jobs, 'job')} at a time from ${shownAddress(queue)}. Press Ctrl-C to stop.`]);
  await interruption();
  await stop();
  return EXIT.pass;
}
