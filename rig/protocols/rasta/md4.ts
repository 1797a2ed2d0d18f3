// MD4 of RFC 1320. RaSTA changes its starting words, which no library allows.
export const USUAL_WORDS: readonly number[] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];

type Mix = (b: number, c: number, d: number) => number;

const ROUNDS: [mix: Mix, constant: number, order: number[], shifts: number[]][] = [
  [(b, c, d) => (b & c) | (~b & d), 0, [...Array(16).keys()], [3, 7, 11, 19]],
  [
    (b, c, d) => (b & c) | (b & d) | (c & d),
    0x5a827999,
    [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15],
    [3, 5, 9, 13],
  ],
  [
    (b, c, d) => b ^ c ^ d,
    0x6ed9eba1,
    [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15],
    [3, 9, 11, 15],
  ],
];

export function md4(bytes: Uint8Array, words = USUAL_WORDS): Buffer {
  const padded = Buffer.alloc(64 * Math.ceil((bytes.length + 9) / 64));
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  padded.writeUIntLE(8 * bytes.length, padded.length - 8, 6);

  let state = words;
  for (let block = 0; block < padded.length; block += 64) {
    let [a, b, c, d] = state as [number, number, number, number];
    for (const [mix, constant, order, shifts] of ROUNDS)
      for (let step = 0; step < 16; step++) {
        const [sum, shift] = [
          (a + mix(b, c, d) + padded.readInt32LE(block + 4 * order[step]!) + constant) | 0,
          shifts[step % 4]!,
        ];
        [a, b, c, d] = [d, (sum << shift) | (sum >>> (32 - shift)), b, c];
      }
    state = [a, b, c, d].map((word, index) => (word + state[index]!) >>> 0);
  }
  const digest = Buffer.alloc(16);
  state.forEach((word, index) => digest.writeUInt32LE(word, 4 * index));
  return digest;
}
