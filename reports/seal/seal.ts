// Seals a folder with a manifest and a signature, and checks such a seal.
import { sign, verify } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { problemsOf, type Problem } from '../../rig/core/input-error.js';
import { DERIVED, SEAL, writeWhole } from '../files.js';
import { describeKey, publicPem, readKey, type Key } from './keys.js';
import { entriesOf, hashOfFile, manifestOf, parseManifest } from './manifest.js';

export interface SealState {
  isSealed: boolean;
  files: number;
  /** Set only when the signature holds. */
  signer?: Key;
  /** `name` is set where one file differs from the manifest. */
  flaws: (Problem & { name?: string })[];
}

export function unseal(folder: string): void {
  for (const name of Object.values(SEAL)) rmSync(join(folder, name), { force: true });
}

/** The manifest covers the signer's key and name, and the signature covers the manifest. */
export function seal(folder: string, key?: Key): void {
  unseal(folder);
  if (key) writeWhole(join(folder, SEAL.signer), publicPem(key));
  const manifest = Buffer.from(manifestOf(folder));
  if (key) writeWhole(join(folder, SEAL.signature), sign(null, manifest, key.key));
  writeWhole(join(folder, SEAL.manifest), manifest);
}

export function describeSeal(key: Key | undefined): string {
  return key ? `Sealed, and signed by ${describeKey(key)}.` : 'Sealed, and signed by nobody.';
}

function compareFiles(folder: string, hashes: Map<string, string>): SealState['flaws'] {
  const entries = new Map(entriesOf(folder));
  return [...new Set([...hashes.keys(), ...entries.keys()])].flatMap((name) => {
    const file = join(folder, name);
    if (!hashes.has(name)) return { name, file, message: 'it was added after the seal.' };
    if (!entries.has(name)) return { name, file, message: 'it is missing.' };
    const isSame = entries.get(name) && hashOfFile(file) === hashes.get(name);
    return isSame ? [] : { name, file, message: 'it was changed after the seal.' };
  });
}

export function checkSeal(folder: string): SealState {
  const [manifest, signature, signer] = Object.values(SEAL).map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  const state: SealState = { isSealed: existsSync(manifest), files: 0, flaws: [] };
  if (!state.isSealed) return state;
  try {
    const bytes = readFileSync(manifest);
    const hashes = parseManifest(String(bytes), manifest);
    state.files = hashes.size;
    state.flaws = compareFiles(folder, hashes);
    if (!existsSync(signature)) {
      if (existsSync(signer))
        state.flaws.push({ file: signature, message: 'it is missing, though a signer is named.' });
      return state;
    }
    const key = readKey(signer, 'public');
    if (verify(null, bytes, key.key, readFileSync(signature))) state.signer = key;
    else
      state.flaws.push({
        file: signature,
        message: `it is not ${SEAL.signer}'s signature of this manifest.`,
      });
  } catch (error) {
    state.flaws.push(...problemsOf(error));
  }
  return state;
}

/** A sentence, if what was recorded is not as it was sealed. Reports can be made again, so they do not count. */
export function describeBreak({ flaws }: SealState): string | undefined {
  const made: string[] = Object.values(DERIVED);
  const broken = flaws.find(({ name = '' }) => !made.includes(name.split('/')[0]!));
  return broken && `The seal is broken, at ${broken.name ?? SEAL.manifest}: ${broken.message}`;
}
