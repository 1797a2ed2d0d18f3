import * as fc from 'fast-check';

export const bytes = (minLength, maxLength) =>
  fc.uint8Array({ minLength, maxLength }).map((array) => Buffer.from(array));
export const readSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

/** Feeds a stream to a framer in reads of these sizes, and gives the frames in hexadecimal. */
export function framesOf(framer, stream, sizes = [Infinity]) {
  const frames = [];
  const sink = { frame: (frame) => frames.push(frame.toString('hex')), noise: () => {} };
  for (let at = 0, index = 0; at < stream.length; index++)
    framer.push(stream.subarray(at, (at += sizes[index % sizes.length])), sink);
  return frames;
}
