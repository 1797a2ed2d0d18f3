// The ring around a unit under test. The rig plays every other car.
import { TimerScope, type Fields, type MessageMark, type MessageStream, type Simulation } from 'safeside';
import { digestOf } from 'safeside/protocols';
import {
  carsOf,
  decodeControl,
  decodeFrame,
  isFailed,
  encodeFrame,
  FRAME_BYTES,
  type RingFrame,
} from '../layouts.js';
import { LOOPS, type Loop, type RingFigures } from '../ring/figures.js';
import { Loops, type Outside } from '../ring/loops.js';
import { SimulatedCar } from '../ring/simulated-car.js';

/** How many frames are remembered, to know one that comes back. */
const REMEMBERED = 256;
const OWN_REMEMBERED = 200;
const BABBLE = Buffer.alloc(FRAME_BYTES, 0x55);

/** A frame at one of the unit's ports. One from the unit ended in this interval, and one to it began then. */
export interface Sighting {
  /** `own` is a frame that the unit made, and `passed` one that had been fed to it. */
  way: 'fed' | 'passed' | 'own';
  loop: Loop;
  /** Undefined for bytes that are no sound frame. */
  frame: RingFrame | undefined;
  hex: string;
  /** It is the unit's first command after a share, or after a command to a higher car. */
  opensRound?: boolean;
  /** It is the copy of a frame that the other loop has had. */
  isCopy?: boolean;
  /** Just before it, if it went into the journal. */
  mark?: MessageMark;
  fromMs: number;
  toMs: number;
}

/** The latest frames at a port, by their bytes. */
class Recent extends Map<string, RingFrame | undefined> {
  private readonly order: string[] = [];

  constructor(private readonly most: number) {
    super();
  }

  add(hex: string, frame: RingFrame | undefined): void {
    if (this.has(hex)) this.order.splice(this.order.indexOf(hex), 1);
    this.set(hex, frame);
    if (this.order.push(hex) > this.most) this.delete(this.order.shift()!);
  }
}

export class Train implements Outside {
  readonly timers: TimerScope;
  readonly loops: Loops;
  readonly cars: SimulatedCar[];
  /** The end car that leads, or would lead after the unit. */
  partner: SimulatedCar;
  /** Says which of the unit's own frames get no further than its ports. */
  loses: (frame: RingFrame) => boolean = () => false;
  private latestPolled = Infinity;
  private listeners = 0;
  private hasEnded = false;
  /** The frames that have been on one loop only, by way and contents. */
  private readonly single = new Map<string, Loop>();
  private readonly watchers = new Set<(sighting: Sighting) => void>();
  private readonly ports: Record<Loop, { send: (bytes: Buffer) => void; fed: Recent; own: Recent }>;

  constructor(
    readonly car: number,
    readonly figures: RingFigures,
    private readonly simulation: Simulation,
    links: Record<Loop, string>,
    private readonly stream: MessageStream,
  ) {
    this.timers = new TimerScope(simulation.timers);
    this.loops = new Loops(this.timers, figures);
    this.loops.outside = this;
    this.cars = carsOf(figures.cars)
      .filter((number) => number !== car)
      .map((number) => new SimulatedCar(number, this.timers, figures, this.loops));
    this.partner = this.cars.find(({ isEnd }) => isEnd)!;
    const [a, b] = LOOPS.map((loop) => ({
      send: simulation.port(links[loop], (bytes, sinceMs) => this.receive(loop, bytes, sinceMs)),
      fed: new Recent(REMEMBERED),
      own: new Recent(OWN_REMEMBERED),
    }));
    this.ports = { a: a!, b: b! };
  }

  carAt(number: number): SimulatedCar {
    return this.cars.find((car) => car.number === number)!;
  }

  /** The unit is taken out of this train. */
  end(): void {
    this.timers.end();
    this.hasEnded = true;
  }

  feed(loop: Loop, given: RingFrame | Buffer | 'babble'): void {
    const isRaw = given instanceof Buffer || given === 'babble';
    const bytes = isRaw ? (given === 'babble' ? BABBLE : given) : encodeFrame(given as RingFrame);
    const frame = isRaw ? decodeFrame(bytes) : (given as RingFrame);
    const [hex, fromMs, { fed, send }] = [bytes.toString('hex'), this.timers.now(), this.ports[loop]];
    const sound = frame?.isCorrupt ? undefined : frame;
    fed.add(hex, sound);
    send(bytes);
    this.show({ way: 'fed', loop, frame: sound, hex, fromMs, toMs: this.timers.now() });
  }

  /** Gives what ends the watch. */
  watch(watcher: (sighting: Sighting) => void): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }

  /** The frames are decoded into the journal only meanwhile, since a ring has hundreds a second. */
  async listen<T>(during: (since: MessageMark) => Promise<T>): Promise<T> {
    this.listeners++;
    try {
      return await during(this.stream.mark());
    } finally {
      this.listeners--;
    }
  }

  /** The first sighting that is wanted, unless patience runs out. */
  async next(isWanted: (sighting: Sighting) => unknown, patienceMs: number): Promise<Sighting | undefined> {
    let found: Sighting | undefined;
    const stop = this.watch((sighting) => (found ??= isWanted(sighting) ? sighting : undefined));
    await this.simulation.until(() => found, patienceMs).finally(stop);
    return found;
  }

  /** All that is seen for so long, or until a sighting is the last that is wanted. */
  async record(
    durationMs: number,
    isLast: (sighting: Sighting) => unknown = () => false,
  ): Promise<Sighting[]> {
    const sightings: Sighting[] = [];
    await this.next((sighting) => sightings.push(sighting) && isLast(sighting), durationMs);
    return sightings;
  }

  private receive(loop: Loop, bytes: Buffer, fromMs: number): void {
    if (this.hasEnded) return;
    const [hex, { fed, own }] = [bytes.toString('hex'), this.ports[loop]];
    const decoded = fed.get(hex) ?? this.ports[loop === 'a' ? 'b' : 'a'].own.get(hex) ?? decodeFrame(bytes);
    const frame = decoded?.isCorrupt ? undefined : decoded;
    const isOwn = frame?.from === this.car;
    const isPassed = isOwn ? own.has(hex) && fed.has(hex) : fed.has(hex);
    if (isOwn) own.add(hex, frame);
    // A frame that the unit lets go round a second time would circle for ever.
    if (frame && !(isOwn && (isPassed || this.loses(frame))) && frame.from !== 0)
      this.loops.carry(this.car, loop, frame, 0);
    const opensRound = isOwn && !isPassed && this.follow(frame, hex);
    this.show({
      way: isPassed ? 'passed' : 'own',
      loop,
      frame,
      hex,
      opensRound,
      fromMs,
      toMs: this.timers.now(),
    });
  }

  /** Gives whether the frame opens a round. One loop may lag, so only the first copy counts. */
  private follow({ type, to }: RingFrame, hex: string): boolean {
    if (LOOPS.every((loop) => this.ports[loop].own.has(hex))) return false;
    const isFirst = type === 'command' && to < this.latestPolled;
    if (type === 'command' || type === 'share') this.latestPolled = type === 'command' ? to : Infinity;
    return isFirst;
  }

  private show(sighting: Sighting): void {
    const { single } = this;
    const key = sighting.way + sighting.hex;
    sighting.isCopy = (single.get(key) ?? sighting.loop) !== sighting.loop && single.delete(key);
    if (!sighting.isCopy && single.set(key, sighting.loop).size > REMEMBERED)
      single.delete(single.keys().next().value!);
    if (this.listeners > 0)
      sighting.mark = this.stream.publish(fieldsOf(sighting), sighting.fromMs, sighting.toMs);
    for (const watcher of [...this.watchers]) watcher(sighting);
  }
}

/** The unit's own frame of this type, as a sighting must have it. */
export const isOwn = ({ way, frame }: Sighting, type: RingFrame['type']): boolean =>
  way === 'own' && frame?.type === type;

/** Long contents are given by their digest, which is enough to tell them apart. */
function fieldsOf({ way, loop, frame, hex, isCopy, opensRound }: Sighting): Fields {
  const common = { loop, isCopy, digest: digestOf(Buffer.from(hex, 'hex')) };
  if (!frame) return { way, type: 'unsound', ...common };
  const { type, from, to, serial, body } = frame;
  const isControl = type === 'command' || type === 'beat';
  const contents = isControl
    ? { ...decodeControl(body), opensRound: opensRound || undefined }
    : { car: body[0], isFailed: isFailed(body), status: digestOf(body) };
  return { way, type, from, to, serial, ...contents, ...common };
}
