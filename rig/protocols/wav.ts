// Writes WAV files.

const HEADER_BYTES = 44;

/** One channel of 16-bit PCM. The loudest sample is put at 90 % of full scale. */
export function wavOf(samples: Float64Array, sampleRate: number): Buffer {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0) || 1;
  const file = Buffer.alloc(HEADER_BYTES + 2 * samples.length);
  file.write('RIFF', 0);
  file.writeUInt32LE(file.length - 8, 4);
  file.write('WAVEfmt ', 8);
  file.writeUInt32LE(16, 16);
  file.writeUInt16LE(1, 20);
  file.writeUInt16LE(1, 22);
  file.writeUInt32LE(sampleRate, 24);
  file.writeUInt32LE(2 * sampleRate, 28);
  file.writeUInt16LE(2, 32);
  file.writeUInt16LE(16, 34);
  file.write('data', 36);
  file.writeUInt32LE(2 * samples.length, 40);
  samples.forEach((sample, at) =>
    file.writeInt16LE(Math.round((0.9 * 32767 * sample) / peak), HEADER_BYTES + 2 * at),
  );
  return file;
}
