// The CAN medium of Linux's SocketCAN.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { after, type Clock, type Timer } from '../../rig/core/time/clock.js';
import type { SettingsOf } from '../../rig/core/files/keys.js';
import type { Link, LinkListener } from '../../rig/core/links/link.js';
import { loadOptional } from '../../rig/core/files/optional-package.js';
import { unpackCan } from '../../rig/protocols/can/frame.js';
import type { Medium } from '../link-type.js';
import { canWireTime, deliver, USUAL_BITRATE } from './bus.js';

export const MAX_UNSENT_FRAMES = 256;
const STUCK_MS = 500;
const NET = '/sys/class/net';
const ARPHRD_CAN = 280;

interface Message {
  id: number;
  ext?: boolean;
  rtr?: boolean;
  err?: boolean;
  fd_brs?: boolean;
  data: Buffer;
  ts_sec?: number;
  ts_usec?: number;
}

/** The part of node-can that is used. Its `send` gives a negative number when the kernel refuses. */
export interface RawChannel {
  addListener(event: 'onMessage' | 'onStopped', listener: (message: Message) => void): void;
  start(): void;
  stop(): void;
  send(message: Message): number;
  sendFD(message: Message): number;
}

interface NodeCan {
  createRawChannelWithOptions(
    name: string,
    options: { timestamps: boolean; non_block_send: boolean },
  ): RawChannel;
}

export function loadNodeCan(): NodeCan {
  const nodeCan = loadOptional((require) => {
    const { version } = require('socketcan/package.json') as { version: string };
    // Earlier releases can corrupt memory.
    const isSound = version.localeCompare('4.3.1', 'en', { numeric: true }) >= 0;
    return isSound ? (require('socketcan') as NodeCan) : undefined;
  });
  if (nodeCan) return nodeCan;
  throw new Error(
    'SocketCAN needs the package "socketcan", 4.3.1 or later. Run "npm install socketcan", which needs Linux, python3, make and a C++ compiler',
  );
}

export function listCanInterfaces(): { name: string; isUp: boolean }[] {
  const read = (name: string, file: string): number =>
    existsSync(join(NET, name, file)) ? Number(readFileSync(join(NET, name, file), 'utf8')) : 0;
  const names = existsSync(NET) ? readdirSync(NET).filter((name) => read(name, 'type') === ARPHRD_CAN) : [];
  return names.map((name) => ({ name, isUp: (read(name, 'flags') & 1) === 1 }));
}

export class SocketCanLink implements Link {
  private listener: LinkListener | undefined;
  private readonly unsent: { bytes: Buffer; onLeft?: () => void; sinceMs: number }[] = [];
  private retry: Timer | undefined;
  private isOpen = true;

  constructor(
    private readonly channel: RawChannel,
    private readonly clock: Clock,
  ) {
    channel.addListener('onMessage', (message) => this.receive(message));
    channel.addListener('onStopped', () => {
      this.isOpen = false;
      this.lose('the interface has gone');
    });
    channel.start();
  }

  send(bytes: Buffer, onLeft?: () => void): void {
    if (this.isOpen && this.unsent.push({ bytes, onLeft, sinceMs: this.clock.now() }) === 1) this.drain();
    else if (this.unsent.length > MAX_UNSENT_FRAMES)
      this.lose('frames are being sent faster than the bus takes them');
  }

  listen(listener: LinkListener): void {
    this.listener = listener;
  }

  close(): Promise<void> {
    const wasOpen = this.isOpen;
    [this.isOpen, this.listener, this.unsent.length] = [false, undefined, 0];
    this.retry?.cancel();
    // The library must not be stopped from inside one of its own calls.
    return new Promise((resolve) => setImmediate(() => resolve(wasOpen ? this.channel.stop() : undefined)));
  }

  /** The kernel's queue is short, and stays full on a bus where nobody acknowledges. */
  private drain(): void {
    for (let first; (first = this.unsent[0]);) {
      const { id, isExtended, isRemote, isFd, isFast, data } = unpackCan(first.bytes);
      if (
        this.channel[isFd ? 'sendFD' : 'send']({ id, ext: isExtended, rtr: isRemote, fd_brs: isFast, data }) <
        0
      ) {
        if (this.clock.now() - first.sinceMs < STUCK_MS)
          this.retry = after(this.clock, 1, () => this.drain());
        else
          this.lose(
            `the bus takes no frames. Check that the interface is up${isFd ? ' with FD on' : ''}, and that another node is on at the same bit rate`,
          );
        return;
      }
      this.unsent.shift();
      first.onLeft?.();
    }
  }

  private receive({ id, ext = false, rtr, err, data, ts_sec, ts_usec = 0 }: Message): void {
    // Read first, so that a stall between the two clocks makes the frame older and not younger.
    const nowMs = this.clock.now();
    // The kernel's stamp is in wall time, which `Date` gives only to the millisecond.
    const ageMs = ts_sec === undefined ? -1 : Date.now() + 1 - (ts_sec * 1000 + ts_usec / 1000);
    const sinceMs = ageMs >= 0 ? nowMs - ageMs : this.clock.quietAtMs(4);
    deliver({ id, isExtended: ext, isRemote: rtr, isError: err, data }, sinceMs, this.listener, (cause) =>
      this.lose(cause),
    );
  }

  private lose(cause: string): void {
    const { listener } = this;
    void this.close();
    listener?.lost(cause);
  }
}

function open(name: string, bitrate: number, clock: Clock): Link {
  const interfaces = listCanInterfaces();
  const found = interfaces.find((other) => other.name === name);
  const nodeCan = loadNodeCan();
  if (!found)
    throw new Error(
      `there is no CAN interface ${name}. This machine has ${interfaces.map((other) => other.name).join(', ') || 'none'}`,
    );
  if (!found.isUp)
    throw new Error(
      `the interface ${name} is down. Run "ip link set ${name} up type can bitrate ${bitrate}"`,
    );
  return new SocketCanLink(
    nodeCan.createRawChannelWithOptions(name, { timestamps: true, non_block_send: true }),
    clock,
  );
}

const keys = {
  interface: z
    .string()
    .regex(/^[\w.-]{1,15}$/, 'it is not the name of a network interface.')
    .optional()
    .describe('Such as can0. It must be up.'),
  bitrate: z
    .int()
    .min(1000)
    .default(USUAL_BITRATE)
    .describe("The interface's bit rate, for the time that a frame takes. The rig does not set it."),
};

export const socketcan: Medium<SettingsOf<typeof keys>> = {
  keys,
  configure({ interface: name, bitrate }) {
    const dial = (clock: Clock): Promise<Link> =>
      new Promise((resolve) => {
        if (name === undefined)
          throw new Error('to be served, a socketcan link needs an "interface", such as vcan0');
        resolve(open(name, bitrate, clock));
      });
    return {
      address: name,
      needs: '"interface"',
      isFramed: true,
      wireTime: canWireTime(bitrate),
      dial,
      async listen(clock, accept) {
        const link = await dial(clock);
        accept(link);
        return { settings: { interface: name }, close: () => link.close() };
      },
    };
  },
};
