// A unit's end of one link: its conversations, over whichever paths it still has.
import { allPaths, datagramOf, overPaths, type Socket, type Timers } from 'safeside';
import type { Addressing } from './link/datagrams.js';
import { OUR_LAYOUTS, type Layouts } from './link/layouts.js';
import type { Conversation, Terms } from './conversation.js';

/** A path has failed when it has been silent for this long while another has not. */
const PATH_SILENCE_MS = 1000;

export type Settings = Addressing & { paths: number; layouts?: Layouts };

export class Station {
  readonly conversations = new Map<string, Conversation>();
  readonly settings: Settings;
  /** The paths that a working side of the unit serves. */
  mask: number;
  private readonly datagrams: string[];
  private readonly heardMs: number[];

  constructor(
    socket: Socket,
    private readonly timers: Timers,
    converse: (terms: Pick<Terms, 'id' | 'partner' | 'send' | 'layouts'>, name: string) => Conversation,
  ) {
    const { id, partners, paths, layouts } = (this.settings = socket.settings as Settings);
    this.mask = allPaths(paths);
    this.heardMs = Array.from({ length: paths }, () => timers.now());
    const send = (datagram: Buffer): void => void (this.mask && socket.send(overPaths(this.mask, datagram)));
    for (const [name, partner] of Object.entries(partners))
      this.conversations.set(name, converse({ id, partner, send, layouts }, name));
    this.datagrams = [...new Set([...this.conversations.values()].map(({ role }) => role.sends))];
    socket.onFrame = (frame) => this.receive(frame);
  }

  get hasFailedPath(): boolean {
    return Math.max(...this.heardMs) - Math.min(...this.heardMs) > PATH_SILENCE_MS;
  }

  private receive(frame: Buffer): void {
    const paths = frame[0]! & this.mask;
    if (paths === 0) return;
    for (const name of this.datagrams) {
      const decoded = (this.settings.layouts ?? OUR_LAYOUTS).codecOf(name).decode(datagramOf(frame));
      if (!decoded) continue;
      for (let index = 0; index < this.heardMs.length; index++) {
        if (!(paths & (1 << index))) continue;
        if (!decoded.flaw) this.heardMs[index] = this.timers.now();
        for (const one of this.conversations.values()) if (one.role.sends === name) one.receive(decoded);
      }
    }
  }
}
