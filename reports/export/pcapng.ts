// Writes a run's frames for Wireshark.
import { framesOf, isCanFrame, linksOf } from './frames.js';
import { LINKTYPE, PLAIN, wrapperOf } from './packets.js';
import type { Source } from './source.js';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, packet: 6 };
const OPTION = { end: 0, comment: 1, name: 2, flags: 2, description: 3, application: 4 };
const BYTE_ORDER = 0x1a2b3c4d;
const [INBOUND, OUTBOUND] = [1, 2];
const OPTION_BYTES = 0xfff0;

const padded = (length: number): number => 4 * Math.ceil(length / 4);

function option(code: number, value: string | Buffer): Buffer {
  const content = Buffer.from(value).subarray(0, OPTION_BYTES);
  const bytes = Buffer.alloc(4 + padded(content.length));
  bytes.writeUInt16LE(code);
  bytes.writeUInt16LE(content.length, 2);
  content.copy(bytes, 4);
  return bytes;
}

const options = (...all: Buffer[]): Buffer => Buffer.concat([...all, option(OPTION.end, '')]);

/** Its fixed fields are given as 32-bit words. */
function block(type: number, words: number[], ...parts: Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + padded(part.length), 12 + 4 * words.length);
  const bytes = Buffer.allocUnsafe(length).fill(0);
  let at = 0;
  for (const word of [type, length, ...words]) at = bytes.writeUInt32LE(word, at);
  for (const part of parts) at += padded(part.copy(bytes, at));
  bytes.writeUInt32LE(length, at);
  return bytes;
}

const interfaceBlock = (linkType: number, name: string, description: string): Buffer =>
  block(
    BLOCK.interface,
    [linkType, 0],
    options(option(OPTION.name, name), option(OPTION.description, description)),
  );

const flags = (direction: number): Buffer => option(OPTION.flags, Buffer.from([direction, 0, 0, 0]));
const NOISE = option(OPTION.comment, 'noise');
const MARKS = {
  tx: options(flags(OUTBOUND)),
  rx: options(flags(INBOUND)),
  noiseSent: options(flags(OUTBOUND), NOISE),
  noise: options(flags(INBOUND), NOISE),
};

/** Every frame, with an interface for each link. Directions are the rig's. */
export function* pcapng(source: Source): Generator<Buffer> {
  const links = linksOf(source);
  const places = source.run.links.map(({ name }) => name);
  const interfaces = new Map(
    links.map((link, id) => {
      const wrapper = wrapperOf(link, places.indexOf(link.name));
      const plainId = wrapper.linkType === LINKTYPE.exportedPdu ? id : undefined;
      return [link.name, { link, id, wrapper, plainId }];
    }),
  );
  let count = 0;
  for (const [frame, setting] of framesOf(source)) {
    if (count === 0) {
      // Version 1.0, of unknown length.
      const words = [BYTE_ORDER, 1, 0xffffffff, 0xffffffff];
      yield block(BLOCK.section, words, options(option(OPTION.application, source.run.tool)));
      for (const { link, wrapper } of interfaces.values())
        yield interfaceBlock(wrapper.linkType, link.name, `${link.type}, ${link.address}`);
      count = interfaces.size;
    }
    const own = interfaces.get(frame.link)!;
    const [bytes, isSent] = [Buffer.from(frame.hex, 'hex'), frame.direction === 'tx'];
    const isSound = own.link.encoding === 'can' ? isCanFrame(frame) : frame.direction !== 'noise';
    const packets = isSound ? own.wrapper.wrap(bytes, isSent) : [];
    const isNoise = packets.length === 0;
    // An interface has one link type, and neither CAN nor IP can hold loose bytes.
    if (isNoise && own.plainId === undefined) {
      own.plainId = count++;
      yield interfaceBlock(PLAIN.linkType, frame.link, 'noise');
    }
    const timeUs = source.absoluteUs(setting, frame.t);
    const head = [isNoise ? own.plainId! : own.id, Math.floor(timeUs / 2 ** 32), timeUs % 2 ** 32];
    const marks = isNoise ? MARKS[isSent ? 'noiseSent' : 'noise'] : MARKS[frame.direction];
    for (const packet of isNoise ? PLAIN.wrap(bytes, isSent) : packets)
      yield block(BLOCK.packet, [...head, packet.length, packet.length], packet, marks);
  }
  if (count === 0) throw source.nothing('frames');
}
