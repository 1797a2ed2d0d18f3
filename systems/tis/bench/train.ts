import { after, TimerScope, type Backdrop } from 'safeside';
import { carsOf, decodeFrame, encodeFrame, FRAME_BYTES, type RingFrame } from '../layouts.js';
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
  fromMs: number;
  toMs: number;
}

/** The ring around a unit under test. The rig plays every other car. */
export class Train implements Outside {
  readonly timers: TimerScope;
  readonly loops: Loops;
  readonly cars: SimulatedCar[];
  /** The end car that leads, or would lead after the unit. */
  partner: SimulatedCar;
  /** Says which of the unit's own frames get no further than its ports. */
  loses: (frame: RingFrame) => boolean = () => false;
  private latestPolled = Infinity;
  private readonly watchers = new Set<(sighting: Sighting) => void>();
  private readonly ports: Record<Loop, { send: (bytes: Buffer) => void; fed: string[]; own: string[] }>;

  constructor(
    readonly car: number,
    readonly figures: RingFigures,
    private readonly backdrop: Backdrop,
    links: Record<Loop, string>,
  ) {
    this.timers = new TimerScope(backdrop.timers);
    this.loops = new Loops(this.timers, figures);
    this.loops.outside = this;
    this.cars = carsOf(figures.cars)
      .filter((number) => number !== car)
      .map((number) => new SimulatedCar(number, this.timers, figures, this.loops));
    this.partner = this.cars.find(({ isEnd }) => isEnd)!;
    const [a, b] = LOOPS.map((loop) => ({
      send: backdrop.tap(links[loop], (bytes, sinceMs) => this.receive(loop, bytes, sinceMs)),
      fed: [],
      own: [],
    }));
    this.ports = { a: a!, b: b! };
  }

  carAt(number: number): SimulatedCar {
    return this.cars.find((car) => car.number === number)!;
  }

  feed(loop: Loop, frame: RingFrame | 'babble'): void {
    const bytes = frame === 'babble' ? BABBLE : encodeFrame(frame);
    const [hex, fromMs, { fed, send }] = [bytes.toString('hex'), this.timers.now(), this.ports[loop]];
    if (fed.push(hex) > REMEMBERED) fed.shift();
    send(bytes);
    const sound = frame === 'babble' || frame.isCorrupt ? undefined : frame;
    this.show({ way: 'fed', loop, frame: sound, hex, fromMs, toMs: this.timers.now() });
  }

  /** Gives what ends the watch. */
  watch(watcher: (sighting: Sighting) => void): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }

  /** The first sighting that is wanted, unless patience runs out. */
  next(isWanted: (sighting: Sighting) => unknown, patienceMs: number): Promise<Sighting | undefined> {
    return this.backdrop.lifeline.until((resolve) => {
      const timer = after(this.timers, patienceMs, () => resolve(undefined));
      const stop = this.watch((sighting) => isWanted(sighting) && resolve(sighting));
      return () => {
        timer.cancel();
        stop();
      };
    });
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
    const [hex, { fed, own }, decoded] = [bytes.toString('hex'), this.ports[loop], decodeFrame(bytes)];
    const frame = decoded?.isCorrupt ? undefined : decoded;
    const isOwn = frame?.from === this.car;
    const isPassed = isOwn ? own.includes(hex) && fed.includes(hex) : fed.includes(hex);
    if (isOwn && own.push(hex) > OWN_REMEMBERED) own.shift();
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
    if (LOOPS.every((loop) => this.ports[loop].own.includes(hex))) return false;
    const isFirst = type === 'command' && to < this.latestPolled;
    if (type === 'command' || type === 'share') this.latestPolled = type === 'command' ? to : Infinity;
    return isFirst;
  }

  private show(sighting: Sighting): void {
    for (const watcher of [...this.watchers]) watcher(sighting);
  }
}

/** The unit's own frame of this type, as a sighting must have it. */
export const isOwn = ({ way, frame }: Sighting, type: RingFrame['type']): boolean =>
  way === 'own' && frame?.type === type;

export const describe = ({ frame, loop, hex }: Sighting): string =>
  frame
    ? `a ${frame.type} from car ${frame.from} to car ${frame.to} on loop ${loop}`
    : `${hex.length / 2} bytes that are no sound frame, on loop ${loop}`;
