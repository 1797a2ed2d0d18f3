// What the watchers of both ground devices share: the network, the fixture and the power, as the device has them.
import type { Fields, Invariant, Rig, Simulation, Value } from 'safeside';
import {
  compileLayout,
  sequenceGuard,
  telegramFile,
  type Raws,
  type TelegramCodec,
} from 'safeside/protocols';
import { DETECTION_MS } from '../layouts.js';
import { areaOf, type Area } from './area.js';
import { Input, type Arrival } from './input.js';
import { linkOf, SIDES } from './sides.js';
import { telegramsIn } from './telegrams.js';

/** A device may ride through a shorter loss of power. */
const SURE_CUT_MS = 500;
/** The first telegram of a type may be refused for its counter, and the second then is not. */
const IN_STEP_MS = 2 * DETECTION_MS;

/** What a stall held up, such as the start of a pick-up, may show so much later. */
const STALL_EFFECT_MS = 2000;

const codecs = new WeakMap<Area, Map<string, TelegramCodec>>();

/** By the word that marks a message as its breach. */
export type Rules = Record<string, [name: string, concern: Invariant['concern'], when?: 'undisturbed']>;

export abstract class GroundWatch {
  readonly area: Area;
  protected readonly beganMs: number;
  /** Before this the device may still be starting, or be acting on what the rig did not see. */
  protected awakeMs: number;
  /** A stall of the rig holds up an emulated device too. */
  protected stalls: { t: number; durationMs: number }[] = [];
  protected readonly inputs = new Map<string, Input>();
  private readonly guards = new Map<string, ReturnType<typeof sequenceGuard>>();
  private readonly counters = new Map<string, number>();
  private readonly shown = new Map<string, string>();
  private cutMs: number | undefined;
  private isForeign = false;

  constructor(
    protected readonly rig: Rig,
    protected readonly simulation: Simulation,
    readonly device: string,
  ) {
    const { link } = rig.device(device);
    this.area = areaOf(rig.device(device));
    this.beganMs = simulation.timers.now();
    // The scenario before may have ended with a power cut.
    const poweredMs = link === undefined ? -Infinity : Math.min(simulation.poweredMs(link), this.beganMs);
    this.awakeMs = Math.max(this.beganMs, poweredMs + this.ms('start-time'));
  }

  /** A telegram that the device may have taken, with its signals named without their side. */
  protected abstract hear(values: [pin: string, value: Value][], arrival: Arrival): void;

  /** A sound telegram of the device's own. */
  protected abstract judge(side: string, raws: Raws, fromMs: number, toMs: number): void;

  /** The power is back. After a short cut the device may or may not remember what it had heard. */
  protected restart(hasForgotten: boolean): void {
    for (const input of this.inputs.values()) input.restart(hasForgotten);
  }

  protected ms(parameter: string): number {
    return this.rig.parameter(`${this.device}.${parameter}`, 'ms');
  }

  /** `fixture` has the safe value of each of its signals. */
  protected listen(telegram: 'orders' | 'levels', fixture: Record<string, Value>, rules: Rules): void {
    const { rig, simulation, device, area } = this;
    const codec = codecs
      .getOrInsertComputed(area, () => new Map())
      .getOrInsertComputed(telegram, () => {
        const { telegrams } = telegramFile.parse({ version: 1, telegrams: telegramsIn(area, 'lan') });
        return compileLayout(telegrams[telegram]!.fields);
      });
    for (const side of SIDES)
      this.overhear(linkOf(device, side), (link, frame, isOwn, fromMs, toMs) =>
        isOwn ? this.fromDevice(side, codec, frame, fromMs, toMs) : this.toDevice(link, frame, fromMs, toMs),
      );
    this.followFixture(fixture);
    simulation.watchJournal((event) => void (event.type === 'stall' && this.stalls.push(event)));
    const all: Rules = {
      ...rules,
      counter: ['Its counter rises by one with each telegram', 'protocol', 'undisturbed'],
    };
    rig.always(
      device,
      Object.entries(all).map(([breach, [name, concern, when]]) => ({
        name,
        concern,
        when,
        messages: ['outputs', [{ never: { breach } }]],
      })),
    );
  }

  /** A link that the bench lacks carries nothing. */
  protected overhear(
    name: string,
    onFrame: (link: string, frame: Buffer, isOwn: boolean, fromMs: number, toMs: number) => void,
  ): void {
    const [{ link: own, ports }, port] = [this.rig.device(this.device), name.split('.')[1]];
    const link = port === undefined ? own : ports?.[port];
    if (link === undefined) return;
    this.simulation.overhear(link, (frame, direction, fromMs, toMs) => {
      if (this.cutMs === undefined) onFrame(link, frame, direction === 'from-device', fromMs, toMs);
    });
  }

  /** Journals what the device shows, unless that is what it last showed on this subject. */
  protected publish(subject: string, fields: Fields, fromMs: number, toMs: number): void {
    const text = Object.values(fields).join();
    if (this.shown.get(subject) === text && !fields.breach) return;
    this.shown.set(subject, text);
    this.simulation.messages(`${this.device}.outputs`).publish({ subject, ...fields }, fromMs, toMs);
  }

  /** From when an input may still show in what the device sends at this time. */
  protected causedFrom(atMs: number, responseMs: number): number {
    this.stalls = this.stalls.filter(({ t }) => t > atMs - responseMs - STALL_EFFECT_MS);
    return this.stalls.reduce((fromMs, { durationMs }) => fromMs - durationMs, atMs - responseMs);
  }

  /** What an input may have been from then until now. One that has never come is stale. */
  protected since(pin: string, fromMs: number): (Value | undefined)[] {
    return this.inputs.get(pin)?.between(fromMs, this.simulation.timers.now()) ?? [undefined];
  }

  private followFixture(fixture: Record<string, Value>): void {
    const { simulation, device } = this;
    const startMs = this.ms('start-time');
    for (const [pin, safe] of Object.entries(fixture))
      this.inputs.getOrInsert(pin, new Input()).hear(safe, { fromMs: 0, toMs: 0, isSure: true });
    simulation.overhearWrites((values, delivery) => {
      const nowMs = simulation.timers.now();
      const toMs = delivery?.toMs ?? nowMs;
      for (const pin in fixture) {
        const value = values[`${device}.${pin}`];
        if (value !== undefined)
          this.inputs.get(pin)!.hear(value, { fromMs: nowMs, toMs, isSure: !!delivery });
      }
      const isCut = values[`${device}.power-cut`];
      if (isCut) this.cutMs = delivery ? toMs : (this.cutMs ?? nowMs);
      if (isCut !== false) return;
      if (this.cutMs !== undefined) {
        this.restart(nowMs - this.cutMs >= SURE_CUT_MS);
        [this.cutMs, this.awakeMs] = [undefined, nowMs + startMs];
        this.counters.clear();
      }
    });
  }

  private toDevice(link: string, frame: Buffer, fromMs: number, toMs: number): void {
    const { values = {}, counter } = this.simulation.decode(link, frame) ?? {};
    const names = Object.keys(values).filter((name) => name.startsWith(`${this.device}.`));
    if (names.length === 0) return;
    const isInTurn = !counter || this.guards.getOrInsertComputed(names[0]!, sequenceGuard)(...counter);
    const isSure = fromMs >= this.awakeMs + IN_STEP_MS;
    const pinAt = `${this.device}.a-`.length;
    if (isInTurn || !isSure)
      this.hear(
        names.map((name) => [name.slice(pinAt), values[name]!]),
        { fromMs, toMs, isSure },
      );
  }

  private fromDevice(side: string, codec: TelegramCodec, frame: Buffer, fromMs: number, toMs: number): void {
    const { raws, flaw } = codec.decode(frame) ?? {};
    if (!raws || flaw) {
      const message = `${this.device} sent a telegram that is not as its specification lays out, and its invariants did not judge that.`;
      if (!this.isForeign) this.simulation.record({ type: 'notice', message });
      this.isForeign = true;
      return;
    }
    const [last, counter] = [this.counters.get(side), Number(raws.counter)];
    this.counters.set(side, counter);
    if (last !== undefined && counter !== (last + 1) % 256)
      this.publish(`side ${side}`, { counter, after: last, breach: 'counter' }, fromMs, toMs);
    this.judge(side, raws, fromMs, toMs);
  }
}
