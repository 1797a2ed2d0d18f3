// A short name for a run of bytes, for the journal of a message that is too long to spell out.
import { createHash } from 'node:crypto';

export const digestOf = (bytes: Buffer): string =>
  createHash('sha256').update(bytes).digest('hex').slice(0, 12);
