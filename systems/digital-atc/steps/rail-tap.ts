// Reads the bursts that a transceiver feeds to the rail, and decodes each into a message.
import { namesOfKind, type Fields, type MessageMark, type Rig, type Simulation } from 'safeside';
import { framesIn } from 'safeside/protocols';
import { areaOf } from '../area/area.js';
import { codecOf, codeOf } from '../layouts.js';
import { burstOf } from '../rail.js';

const KIND = 'atc-transceiver';
const { signal: tr, limit } = namesOfKind(KIND);

export class RailTap {
  /** The bursts of the latest listening, each with the frame that it held. */
  heard: { content: Buffer; frame: Buffer }[] = [];

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {}

  /** The message that the orders ask for on a circuit. */
  ordered(circuit: number): Fields {
    const stop = Number(this.rig.driven(tr(`a-stop-${circuit || 1}`)));
    return {
      isSound: true,
      circuit: codeOf(areaOf(this.rig.device(KIND)).unit, circuit),
      stop,
      version: this.rig.driven(tr('a-version')),
      company: 0,
      'stop-company': 0,
    };
  }

  /** `skipped` is how far a serial number has gone beyond the count of bursts, since the first of them. */
  async listen(wanted: number, bitsOf: (content: Buffer) => number[]): Promise<MessageMark> {
    const { rig } = this;
    const messages = this.simulation.messages(`${rig.device(KIND).name}.rail`);
    await rig.wait(limit('response-time'));
    const since = messages.mark();
    let firstOffset: number | undefined;
    this.heard = [];
    for (let tries = 0; this.heard.length < wanted; tries++) {
      if (tries > 4 * wanted) rig.doubt('The messages came too fast to be read one by one.');
      const { count, content } = (await this.nextBurst()) ?? {};
      if (!content) continue;
      const bits = bitsOf(content);
      const [frame = Buffer.alloc(0)] = framesIn(bits);
      const decoded = codecOf('message').decode(frame);
      const raws = (decoded?.raws ?? {}) as Record<string, number>;
      const offset = (raws.serial ?? 0) - count!;
      this.heard.push({ content, frame });
      messages.publish({
        isSound: decoded !== undefined && !decoded.flaw,
        isExact: bits.join('') === burstOf(frame).join(''),
        circuit: decoded && codeOf(raws.unit!, raws.circuit!),
        stop: decoded && codeOf(raws['stop-unit']!, raws['stop-circuit']!),
        version: raws.version,
        company: raws.company,
        'stop-company': raws['stop-company'],
        skipped: (offset - (firstOffset ??= offset)) & 0xff,
      });
    }
    return since;
  }

  /** Undefined if another came while it was being read. */
  private async nextBurst(): Promise<{ count: number; content: Buffer } | undefined> {
    const { rig } = this;
    await rig.waitUntil(tr('messages'), `above ${await rig.read(tr('messages'))}`, '2 s');
    const [count, hex, after] = [
      await rig.read(tr('messages')),
      await rig.read(tr('burst')),
      await rig.read(tr('messages')),
    ];
    return count === after ? { count: Number(count), content: Buffer.from(String(hex), 'hex') } : undefined;
  }
}
