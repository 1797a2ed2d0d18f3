// HDLC on a synchronous line, where each element of an array is one bit. The frame check is the layout's.

const FLAG = [0, 1, 1, 1, 1, 1, 1, 0];

/** Each byte goes low bit first, with a 0 after every five 1s, between two flags. */
export function frameBits(frame: Uint8Array): number[] {
  const bits = FLAG.slice();
  let ones = 0;
  for (let at = 0; at < 8 * frame.length; at++) {
    const bit = (frame[at >> 3]! >> (at & 7)) & 1;
    bits.push(bit);
    ones = bit ? ones + 1 : 0;
    if (ones === 5) bits.push((ones = 0));
  }
  bits.push(...FLAG);
  return bits;
}

/** Every run of whole bytes between two flags. Seven 1s abort a frame. */
export function framesIn(bits: readonly number[]): Buffer[] {
  const frames: Buffer[] = [];
  let bytes: number[] | undefined;
  let [byte, count, ones] = [0, 0, 0];
  for (const bit of bits) {
    const before = ones;
    ones = bit ? ones + 1 : 0;
    if (ones > 6) {
      bytes = undefined;
    } else if (before === 6) {
      // The first seven bits of the flag have been taken for data.
      if (bytes?.length && count === 7) frames.push(Buffer.from(bytes));
      [bytes, byte, count] = [[], 0, 0];
    } else if (bit || before !== 5) {
      byte |= bit << count;
      if (++count < 8) continue;
      bytes?.push(byte);
      byte = count = 0;
    }
  }
  return frames;
}
