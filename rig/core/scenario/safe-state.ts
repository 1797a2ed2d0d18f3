// Sets every output to its safe value, so that no dead unit or missed write keeps another from it.
import type { Bench, Connection, Delivery } from '../bench.js';
import { sleep } from '../time/clock.js';
import { messageOf } from '../input-error.js';
import type { Signal, Values } from '../signals/signal.js';

const RETRY_MS = 100;

/** How often the rig tells its guardian that it is alive, and what its drivers would hand over. */
export const HANDOVER_MS = 100;

/** Outputs that travel together, and why they are not yet safe. */
interface Batch {
  outputs: Signal[];
  cause?: string;
}

type Site = Pick<Bench, 'clock' | 'journal'>;

/** Those with a driven output come first. A driver that does not say what travels together gets one write a device. */
function batchesOf({ driver, outputs }: Connection, driven: ReadonlySet<string>): Batch[] {
  const byName = new Map(outputs.map((output) => [output.name, output]));
  const groups =
    driver.frames?.([...byName.keys()], 'safe').map((names) => names.map((name) => byName.get(name)!)) ??
    [...new Set(outputs.map(({ device }) => device))].map((one) =>
      outputs.filter(({ device }) => device === one),
    );
  const rankOf = (group: Signal[]): number =>
    outputs.indexOf(group[0]!) - (group.some(({ name }) => driven.has(name)) ? outputs.length : 0);
  return groups.map((group) => ({ outputs: group, rank: rankOf(group) })).sort((a, b) => a.rank - b.rank);
}

/** Tries each batch once, and notes in it the cause if it failed. */
async function goRound(
  { clock, journal }: Site,
  { channel, driver }: Connection,
  batches: Batch[],
  isHurried: boolean,
): Promise<void> {
  let rejection: string | undefined;
  const { onRejected } = channel;
  channel.onRejected = (cause) => (rejection = cause);
  try {
    await channel.open();
    const valuesOf = ({ outputs }: Batch): Values =>
      Object.fromEntries(outputs.map(({ name, safe }) => [name, safe!]));
    const results = await Promise.all(
      batches.map((batch) =>
        clock.wait<Delivery | Error>((resolve) => driver.write(valuesOf(batch), 'safe', resolve, isHurried)),
      ),
    );
    if (batches.length > 0 && channel.rejectsWithinMs > 0) await sleep(clock, channel.rejectsWithinMs);
    batches.forEach((batch, index) => {
      const result = results[index]!;
      batch.cause = result instanceof Error ? result.message : rejection;
      if (result instanceof Error || rejection) return;
      journal.record({
        type: 'stimulus',
        values: valuesOf(batch),
        fromMs: result.fromMs,
        toMs: result.toMs,
        link: channel.name,
        safe: true,
      });
    });
  } finally {
    channel.onRejected = onRejected;
  }
}

async function makeLinkSafe(
  site: Site,
  connection: Connection,
  driven: ReadonlySet<string>,
): Promise<boolean> {
  const { clock, journal } = site;
  const { channel, lostAfterMs } = connection;
  let pending = batchesOf(connection, driven);
  let failure: string | undefined;
  // A device whose power has just come back needs time, and a slow one needs a round that is not hurried.
  for (let [round, progressMs] = [0, clock.now()]; ; round++) {
    const isHurried = round === 0 && pending.length > 1;
    failure = await goRound(site, connection, pending, isHurried).then(() => undefined, messageOf);
    const left = pending.filter(({ cause }) => failure ?? cause);
    if (left.length === 0 && failure === undefined) return true;
    if (left.length < pending.length) progressMs = clock.now();
    pending = left;
    // An adapter that has restarted refuses every frame until it is set up again.
    if (round === 1 && channel.rejectsWithinMs > 0) await channel.close();
    if (clock.now() >= progressMs + lostAfterMs && !isHurried) break;
    await sleep(clock, RETRY_MS);
  }

  const where = (cause = failure): string => `link "${channel.name}": ${failure ?? cause}.`;
  const outputs = pending.flatMap(({ outputs, cause }) => outputs.map((output) => ({ ...output, cause })));
  for (const device of new Set(outputs.map(({ device }) => device))) {
    const own = outputs.filter((output) => output.device === device);
    const message = `Could not set ${own.map(({ name }) => name).join(', ')} safe on ${where(own[0]!.cause)}`;
    journal.record({ type: 'problem', verdict: 'error', unsafe: true, message });
  }
  if (outputs.length === 0)
    journal.record({ type: 'problem', verdict: 'error', message: `Could not open ${where()}` });
  // The connection may be half dead, so the next try starts from a new one.
  await channel.close();
  return false;
}

/** Opens every link and sets every output to its safe value. Each failure is journalled. */
export async function makeSafe(
  site: Site,
  connections: readonly Connection[],
  driven: ReadonlySet<string> = new Set(),
): Promise<boolean> {
  const results = await Promise.all(connections.map((connection) => makeLinkSafe(site, connection, driven)));
  return results.every(Boolean);
}
