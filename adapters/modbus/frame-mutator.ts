// Makes the altered Modbus frames that faults inject.
import { flipBit, type FrameMutator } from '../../rig/core/links/fault.js';
import { randomBytes } from '../../rig/core/random.js';
import type { Values } from '../../rig/core/signals/signal.js';
import type { Envelope, Message } from '../../rig/protocols/modbus/frames.js';
import { groupPoints, isBitTable, writePoint, type Point } from './points.js';
import { Requests } from './requests.js';

/** Reserved, so that no unit on a bus takes a frame with it for its own. */
const NOBODY = 248;

/** Undefined unless one write can carry the values without touching other bits. */
function writeOf(points: Point[], values: Values): Message | undefined {
  const [span, ...others] = groupPoints(
    points.filter(({ wire }) => wire.name in values),
    () => 123,
    true,
  );
  if (
    !span ||
    others.length > 0 ||
    !span.points.every(({ mask }) => isBitTable(span.table) || mask.every((bits) => bits === 0xff))
  )
    return undefined;
  const block = Buffer.alloc(2 * span.count);
  for (const point of span.points)
    writePoint(point, block, span, point.wire.scaling.encode(values[point.wire.name]!));
  return new Requests().begin({ span, block });
}

/** Modbus names no sender, so a stranger's frame is one for another unit. */
export function modbusFrameMutator(points: Point[], envelope: Envelope): FrameMutator {
  return {
    // Over TCP only the protocol id can show damage. A wrong bit elsewhere could write to any address.
    corrupt(frame, random) {
      if (envelope.name !== 'ascii')
        return envelope.isNumbered ? flipBit(frame, random, 2, 4) : flipBit(frame, random);
      // A wrong bit in the text might only change a letter's case, so the message gets one and keeps its LRC.
      const damaged = envelope.wrap(flipBit(envelope.unwrap(frame).message, random), 0);
      return Buffer.concat([damaged.subarray(0, -4), frame.subarray(-4)]);
    },
    babble: (random) => Buffer.concat([Buffer.of(NOBODY), randomBytes(random, 7)]),
    forge(forgery, values, frame) {
      const { message: original, transaction } = frame
        ? envelope.unwrap(frame)
        : { message: writeOf(points, values), transaction: 0 };
      if (!original) return undefined;
      const message = Buffer.from(original);
      if (forgery === 'stranger') message[0] = NOBODY;
      return envelope.wrap(message, forgery === 'out-of-turn' ? transaction ^ 0x8000 : transaction);
    },
  };
}
