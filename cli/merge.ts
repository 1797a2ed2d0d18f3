// `safeside merge`: makes one run of several.
import { constants, cpSync } from 'node:fs';
import { join } from 'node:path';
import { whyApart } from '../reports/campaign/differences.js';
import { writeMerged } from '../reports/campaign/merge.js';
import { planOf, readParts } from '../reports/campaign/parts.js';
import { RUN_FILES } from '../reports/files.js';
import { describeSeal } from '../reports/seal/seal.js';
import { InputError } from '../rig/core/input-error.js';
import { isInside } from '../rig/core/files/path-in.js';
import { soundParts } from '../runner/campaign.js';
import { announce, publish, signingKey, whereTo } from '../runner/conclusion.js';
import { newRecord } from '../runner/run-recorder.js';
import { createRunFolder, lockFolder } from '../runner/run-folder.js';

interface Options {
  out?: string;
  sign?: string;
  report: boolean;
  history?: string | false;
}

/** Exits by the verdict of the whole. */
export default async function merge(
  folders: string[],
  { out, sign, report: html, history }: Options,
): Promise<number> {
  const publishing = { html, history, key: signingKey(sign, out) };
  const parts = folders
    .flatMap(soundParts)
    .sort((a, b) => (a.record.started ?? '').localeCompare(b.record.started ?? ''));
  const twice = parts.find(
    ({ record }, index) => parts.findIndex((other) => other.record.id === record.id) < index,
  );
  if (twice) throw new InputError('this run is among those named twice.', { file: twice.folder });
  if (parts.length < 2) throw new InputError('merge needs two runs or more.');
  if (out !== undefined && folders.some((folder) => isInside(folder, out)))
    throw new InputError('--out must be outside the runs that are merged.');
  const apart = whyApart(parts);
  if (apart) throw new InputError(`These runs cannot be merged. ${apart}`);
  const { shard } = planOf(parts);
  if (shard && shard.count > 1)
    throw new InputError(
      `These runs are all shard ${shard.index} of ${shard.count}. Name the other shards too.`,
    );
  for (const folder of folders) await lockFolder(folder);

  const folder = createRunFolder(out, `${parts[0]!.run.profile}-merged`, newRecord());
  parts.forEach((part, index) =>
    cpSync(part.folder, join(folder, RUN_FILES.parts, String(index + 1)), {
      recursive: true,
      mode: constants.COPYFILE_FICLONE,
    }),
  );
  writeMerged(folder, readParts(folder));
  return announce(
    publish(folder, publishing),
    folder,
    whereTo(folder, publishing, describeSeal(publishing.key)),
  );
}
