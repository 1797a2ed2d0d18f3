// An on-board unit under test, as the line sees it. A train whose unit falls silent applies its emergency brake.
import { gzipSync } from 'node:zlib';
import { prefixed, type Delivery, type Value } from 'safeside';
import type { Coupling, Port, Train } from 'safeside/line';
import type { Cab } from '../../supervision/cab.js';
import type { AtcLine, OnBoard } from '../atc-line.js';
import type { Circuit } from '../circuits.js';
import type { Fix, Message } from '../layouts.js';
import { FIX_FIELDS, MESSAGE_FIELDS, SLOTS } from './pins.js';

const PART_BYTES = 1024;
/** The tachometer's count and clock begin so near their ends that most scenarios meet both wraps on the move. */
const BEFORE_WRAP = { pulses: 1000, ms: 3000 };
const WATCHED = ['emergency', 'notch', 'reason', 'approach-lamp', 'permitted', 'board', 'side', 'version'];

export class UnitOnBench implements OnBoard, Coupling {
  readonly what = 'on-board unit of the train';
  readonly needs = [
    ...MESSAGE_FIELDS.map((field) => `message-${field}`),
    ...FIX_FIELDS.map((field) => `fix-${field}`),
    ...['pulses', 'pulse-time', 'load-slot', 'load-first', 'load-last', 'load-data', ...WATCHED],
  ];
  readonly takes = [];
  readonly truths = [];
  readonly ready = {};
  readonly cab: Cab = {
    notch: 'emergency',
    reason: 'none',
    isApproaching: false,
    permittedMps: 0,
    database: '',
  };
  /** What the rig puts into every message in place of the truth. */
  changes: Partial<Message> = {};
  isSilent = false;
  /** Takes the place of what the ground sends, before those changes. */
  forged: Message | undefined;
  /** The latest message, as it left. */
  delivery: Promise<Delivery | undefined> | undefined;
  private port!: Port;
  private offsetMs: number | undefined;

  constructor(
    private readonly atc: AtcLine,
    private readonly train: Train,
  ) {}

  start(): Record<string, never> {
    return {};
  }

  attach(_: unknown, __: string, port: Port): void {
    this.port = port;
    const shown: Record<string, Value | undefined> = {};
    for (const pin of WATCHED) {
      port.watch(pin, (value) => {
        shown[pin] = value;
        Object.assign(this.cab, {
          notch: shown.emergency === false && typeof shown.notch === 'number' ? shown.notch : 'emergency',
          reason: String(shown.reason),
          isApproaching: shown['approach-lamp'] === true,
          permittedMps: Number(shown.permitted ?? 0) / 3.6,
          database: shown.board ? `board ${shown.board} ${shown.side}, version ${shown.version}` : '',
        });
        if (pin !== 'board' && pin !== 'side' && this.atc.units.has(this.train)) this.atc.obey(this.train);
      });
    }
  }

  /** The text of each side of each board. Undefined leaves one empty. */
  load(texts: readonly (string | undefined)[]): void {
    SLOTS.forEach((slot, index) => this.loadSide(slot, texts[index]));
  }

  /** The part with the index `lost` is left out. */
  loadSide(slot: string, text: string | undefined, lost?: number, partBytes = PART_BYTES): void {
    const image = text === undefined ? Buffer.alloc(0) : gzipSync(text);
    for (let at = 0; at === 0 || at < image.length; at += partBytes) {
      const data = image.toString('hex', at, at + partBytes);
      const part = { slot, first: at === 0, last: at + partBytes >= image.length, data };
      if (at / partBytes !== lost) void this.port.send(prefixed<Value>('load-', part));
    }
  }

  hearRails(circuit: Circuit): void {
    const message = !this.isSilent && (this.forged ?? this.atc.ground.messageOn(circuit));
    if (message) this.delivery = this.port.send(prefixed('message-', { ...message, ...this.changes }));
  }

  hearFix(fix: Fix): void {
    void this.port.send(prefixed('fix-', fix));
  }

  hearTachometer(pulses: number, timeMs: number): void {
    this.offsetMs ??= 2 ** 17 - BEFORE_WRAP.ms - timeMs;
    void this.port.send({
      pulses: (pulses - BEFORE_WRAP.pulses) >>> 0,
      'pulse-time': (timeMs + this.offsetMs) % 2 ** 16,
    });
  }
}
