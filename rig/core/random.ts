/** Gives numbers from 0 up to but not including 1. */
export type Random = () => number;

/** A stream that depends only on its seed's parts: FNV-1a of them, then a Weyl sequence with a mixer. */
export function randomOf(...seed: (string | number)[]): Random {
  let state = 0x811c9dc5;
  for (const character of seed.join('\n')) state = Math.imul(state ^ character.codePointAt(0)!, 0x01000193);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export function randomBytes(random: Random, count: number): Buffer {
  const bytes = Buffer.allocUnsafe(count);
  for (let at = 0; at < count; at++) bytes[at] = Math.floor(random() * 256);
  return bytes;
}
