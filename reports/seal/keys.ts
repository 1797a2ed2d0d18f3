// Keys are Ed25519, in the PEM files that openssl reads. A line before the key may name its holder.
import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
} from 'node:crypto';
import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../../rig/core/input-error.js';

export interface Key {
  key: KeyObject;
  /** What the file says, which proves nothing unless the file is trusted. */
  name?: string;
}

const passphrase = (): string | undefined => process.env.SAFESIDE_PASSPHRASE || undefined;
const publicOf = (key: KeyObject): KeyObject => (key.type === 'public' ? key : createPublicKey(key));
const labelled = (name: string | undefined, pem: string | Buffer): string =>
  `${name ? `Signer: ${name.replace(/[\s\p{Cc}]+/gu, ' ').trim()}\n` : ''}${String(pem)}`;

export function publicPem({ key, name }: Key): string {
  return labelled(name, publicOf(key).export({ type: 'spki', format: 'pem' }));
}

/** The SHA-256 of the public key, in DER. */
export function fingerprintOf({ key }: Key): string {
  return createHash('sha256')
    .update(publicOf(key).export({ type: 'spki', format: 'der' }))
    .digest('hex');
}

export function describeKey(key: Key): string {
  return `${key.name ? `"${key.name}", ` : ''}key ${fingerprintOf(key)}`;
}

export function newKey(name: string): Key & { privatePem: string } {
  const { privateKey: key } = generateKeyPairSync('ed25519');
  const lock = passphrase() && { cipher: 'aes-256-cbc', passphrase: passphrase() };
  return { key, name, privatePem: labelled(name, key.export({ type: 'pkcs8', format: 'pem', ...lock })) };
}

/** Where a public key is wanted, a private one serves too. */
export function readKey(file: string, wanted: 'private' | 'public'): Key {
  let text: string;
  try {
    text = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  } catch (error) {
    throw new InputError(`the key cannot be read: ${messageOf(error)}.`, { file });
  }
  const isPublic = text.includes('BEGIN PUBLIC KEY');
  if (isPublic && wanted === 'private')
    throw new InputError('this is a public key, and signing needs the private one.', { file });
  let key: KeyObject;
  try {
    key = isPublic ? createPublicKey(text) : createPrivateKey({ key: text, passphrase: passphrase() ?? '' });
  } catch {
    throw new InputError(
      text.includes('BEGIN ENCRYPTED')
        ? 'the key is locked, and SAFESIDE_PASSPHRASE does not open it.'
        : 'this is not a key in PEM form. "safeside keygen" makes one.',
      { file },
    );
  }
  if (key.asymmetricKeyType !== 'ed25519')
    throw new InputError(`this key is ${key.asymmetricKeyType}, and must be Ed25519.`, { file });
  return { key, name: /^Signer: (.+)$/m.exec(text)?.[1]?.trim() };
}
