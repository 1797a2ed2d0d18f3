// Reads the outside certificates that a profile gives for a device.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../rig/core/input-error.js';
import type { Certificate } from '../rig/core/journal/journal.js';
import { MAX_FILE_BYTES } from '../rig/core/files/text-file.js';
import type { YamlFile } from '../rig/core/files/yaml-file.js';
import type { DeviceOutline } from './schema.js';

function readDocument(file: string): Buffer {
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= MAX_FILE_BYTES) return readFileSync(file);
  } catch {
    throw new InputError(`${file} is not there, or cannot be read.`);
  }
  throw new InputError(`${file} must be a file of at most ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

/** Reads each document now, so that what a run copies is what its record has the hash of. */
export function certificatesOf(
  yaml: YamlFile,
  device: string,
  written: DeviceOutline['certificates'],
): { certificates?: Certificate[]; documents: Map<string, Buffer> } {
  const documents = new Map<string, Buffer>();
  const certificates = written?.map(({ test, standard, issuer, number, date, file: source }, index) => {
    const certificate = { test, standard, issuer, number, date };
    if (source === undefined) return certificate;
    const bytes = yaml.at(['devices', device, 'certificates', index, 'file'], () =>
      readDocument(resolve(dirname(yaml.file), source)),
    );
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const file = `certificates/${sha256.slice(0, 8)}-${basename(source)}`;
    documents.set(file, bytes);
    return { ...certificate, file, sha256 };
  });
  return { certificates, documents };
}
