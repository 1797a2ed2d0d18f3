// `safeside keygen`: makes a key pair for signing evidence.
import { existsSync } from 'node:fs';
import { loginName } from '../adapters/bench-lock.js';
import { describeKey, newKey, publicPem } from '../reports/seal/keys.js';
import { InputError } from '../rig/core/input-error.js';
import { EXIT } from '../rig/core/journal/verdict.js';
import { put, say } from './output.js';

const OWNER_ONLY = 0o600;

export default function keygen(file: string, { name = loginName() }: { name?: string }): number {
  const publicFile = `${file}.pub`;
  if (existsSync(publicFile))
    throw new InputError('it exists already, and is not overwritten.', { file: publicFile });
  const key = newKey(name);
  put(key.privatePem, file, OWNER_ONLY);
  put(publicPem(key), publicFile);
  say([
    `Made ${describeKey(key)}.`,
    `Keep ${file} secret, and sign with "--sign ${file}".`,
    `Give ${publicFile} to the assessor, by another way than the evidence.`,
  ]);
  return EXIT.pass;
}
