// The rig in one part. It shares no code with the reference units' defences. It gives the figures by which a
// scenario judges every intact datagram, and the content of those that are fresh.
import { overPaths, pathsIn, UNREADABLE, type Value, type Values, type Wire } from 'safeside';
import { Counter, isFresh, type Raws } from 'safeside/protocols';
import { aheadOf, contentOf, NUMBERS, type Role } from './datagrams.js';
import type { Layouts } from './layouts.js';

export const FIGURES = ['count', 'number', 'step', 'copies', 'echo-age', 'permissive'] as const;

/** So many of the latest datagrams are remembered, each way. */
const KEPT = 16;
/** The age of an echo that names nothing that the rig has lately sent. */
const NO_ECHO_MS = 65_535;
/** When the rig cannot tell to this when a datagram came, it cannot tell the age of its echo. */
const VAGUE_MS = 25;
/** A field controller obeys a command for no longer. */
const IN_FORCE_MS = 250;
/** A unit that has been silent for longer may have restarted. */
const SILENCE_MS = 700;

export interface Placed {
  wire: Wire;
  field?: string;
  shows?: (typeof FIGURES)[number];
}

interface Heard {
  raws: Raws;
  datagram: Buffer;
  paths: number;
  atMs: number;
}

/** One partner of the device, with its signals. */
export interface Part {
  name: string;
  id: number;
  role: Role;
  layouts: Layouts;
  placed: Placed[];
  /** The output that silences the rig in this part. */
  relayed?: string;
}

export class Player {
  readonly content: Raws = {};
  count = 0;
  /** Whether its number shows the latest datagram to be a new one. */
  isFresh = false;
  sentMs = -Infinity;
  private sequence: number;
  private counter = new Counter(NUMBERS, true);
  private readonly sent = new Map<number, number>();
  private readonly heard: Heard[] = [];
  private readonly heardFields: string[];
  private figures: Record<string, number | undefined> = {};

  constructor(
    readonly part: Part,
    private readonly deviceId: number,
  ) {
    this.heardFields = [...contentOf(part.role.takes).keys()];
    // Far apart, so that one part's datagram is never in turn for another.
    this.sequence = (part.id * 7919) % NUMBERS;
    for (const { wire, field } of part.placed)
      if (wire.safe !== undefined) this.content[field!] = wire.scaling.encode(wire.safe);
  }

  /** Those of these values that its datagrams carry. */
  rawsOf(values: Values): Raws {
    return Object.fromEntries(
      this.part.placed
        .filter(({ wire }) => wire.direction === 'to-device' && wire.name in values)
        .map(({ wire, field }) => [field!, wire.scaling.encode(values[wire.name]!)]),
    );
  }

  /** The fields of the datagram that it would send next. */
  get upcoming(): Raws {
    return {
      source: this.part.id,
      destination: this.deviceId,
      sequence: (this.sequence + 1) % NUMBERS,
      echo: this.latest?.raws.sequence ?? 0,
      echoing: Number(this.latest !== undefined),
      ...this.content,
    };
  }

  compose(mask: number, nowMs: number): Buffer {
    const raws = this.upcoming;
    this.sent.set((this.sequence = Number(raws.sequence)), (this.sentMs = nowMs));
    if (this.sent.size > KEPT) this.sent.delete(this.sent.keys().next().value!);
    return overPaths(mask, this.part.layouts.codecOf(this.part.role.sends).encode(raws));
  }

  /** For an intact datagram to this part: gives whether it is a new one. It came at some time from `sinceMs` to `nowMs`. */
  hear(datagram: Buffer, raws: Raws, mask: number, sinceMs: number, nowMs: number): boolean {
    const { latest } = this;
    const original = this.heard.findLast((one) => one.datagram.equals(datagram));
    if (original) {
      original.paths |= mask;
      return false;
    }
    const [number, before] = [Number(raws.sequence), Number(latest?.raws.sequence)];

    const echoedMs = raws.echoing ? this.sent.get(Number(raws.echo)) : undefined;
    const ageMs = echoedMs === undefined ? NO_ECHO_MS : Math.min(NO_ECHO_MS, Math.ceil(nowMs - echoedMs));
    // A restart may take less than a cycle, and a new echo shows that the datagram is no replay.
    const mayHaveRestarted = sinceMs - (latest?.atMs ?? 0) > SILENCE_MS || ageMs <= IN_FORCE_MS;
    this.isFresh = isFresh(this.counter.judge(number, mayHaveRestarted));
    this.figures = {
      number,
      step: latest && aheadOf(number, before),
      copies: latest && pathsIn(latest.paths).length,
      'echo-age': nowMs - sinceMs > VAGUE_MS ? undefined : ageMs,
    };
    if (this.heard.push({ raws, datagram, paths: mask, atMs: nowMs }) > KEPT) this.heard.shift();
    this.count++;
    return true;
  }

  /** The device may count from anywhere now. */
  restart(): void {
    this.counter = new Counter(NUMBERS, true);
  }

  valuesOf(placed: readonly Placed[], nowMs: number): Values {
    const valueOf = ({ wire, field, shows }: Placed): Value => {
      if (shows === 'permissive') return this.isPermissive(nowMs);
      const raw = shows === 'count' ? this.count : shows ? this.figures[shows] : this.latest?.raws[field!];
      return raw === undefined ? UNREADABLE : wire.scaling.decode(raw);
    };
    const values: Record<string, Value> = {};
    for (const one of placed) values[one.wire.name] = valueOf(one);
    return values;
  }

  private get latest(): Heard | undefined {
    return this.heard.at(-1);
  }

  /** Unlike a field, this is known while the device is silent. */
  private isPermissive(nowMs: number): boolean {
    const { raws, atMs = -Infinity } = this.latest ?? {};
    return (
      nowMs - atMs <= IN_FORCE_MS && !raws!['time-out'] && this.heardFields.some((field) => raws![field])
    );
  }
}
