// Checks what a page sends, and limits its rate.
import { z } from 'zod';
import type { Request } from './view.js';

export const MAX_REQUEST_BYTES = 4096;
export const MOST_TRACES = 12;
/** A page answers ten views a second, and a dragged slider adds about as many. */
const REQUESTS_PER_SECOND = 60;
const BURST = 200;

const text = z.string().max(200);
const count = z.int().min(0);
const speed = z.number().min(0.01).max(1000);
const typed = <Type extends string, Keys extends z.ZodRawShape>(
  type: Type,
  keys: Keys,
): z.ZodObject<{ type: z.ZodLiteral<Type> } & Keys, z.core.$strict> =>
  z.strictObject({ type: z.literal(type), ...keys });

const schema: z.ZodType<Request> = z.discriminatedUnion('type', [
  typed('seen', {}),
  typed('choose', {
    train: text.optional(),
    signals: z.array(text).max(MOST_TRACES).optional(),
    filter: text.optional(),
    windowS: z.number().min(0.1).max(60).optional(),
  }),
  typed('seek', { timeMs: z.number().min(0), line: count.optional() }),
  typed('jump', { mark: z.union([count, z.enum(['failure', 'live'])]) }),
  typed('play', { isPlaying: z.boolean(), speed }),
  typed('stop', {}),
  typed('release', {}),
  typed('pace', { pace: z.union([z.literal(0), speed]) }),
  typed('answer', { id: count, isDone: z.boolean() }),
  typed('manual', { devices: z.array(text).max(200) }),
  typed('demonstrate', { index: count }),
  typed('act', { action: text, values: z.array(text).max(8) }),
]);

/** Undefined for anything that no page of ours would send. */
export function parseRequest(message: string): Request | undefined {
  try {
    return schema.safeParse(JSON.parse(message)).data;
  } catch {
    return undefined;
  }
}

/** Gives what says, of each request in turn, whether it is within the rate. */
export function rateLimit(now = (): number => performance.now()): () => boolean {
  let [credit, latestMs] = [BURST, now()];
  return () => {
    credit = Math.min(BURST, credit + ((now() - latestMs) * REQUESTS_PER_SECOND) / 1000) - 1;
    latestMs = now();
    return credit >= 0;
  };
}
