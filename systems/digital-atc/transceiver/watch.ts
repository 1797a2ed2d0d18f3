// Holds a transceiver's levels, and all that its tap hears, to its orders and its fixture in every scenario.
import type { Fields, Rig, Simulation, Value } from 'safeside';
import { demodulate, framesIn, type Raws } from 'safeside/protocols';
import { Input, type Arrival } from '../area/input.js';
import { SIDES } from '../area/sides.js';
import { GroundWatch, type Rules } from '../area/watch.js';
import { codecOf, codeOf, DETECTION_MS, detectionWord, MESSAGE_MS } from '../layouts.js';
import { burstOf, RAIL } from '../rail.js';
import { Period } from './period.js';

const RULES: Rules = {
  'too high': ['No level is higher than what arrives of its own signal', 'safety'],
  'too low': ['No level is lower than what arrives', 'timing'],
  word: ['A circuit is fed its own detection signal, and none without a half', 'safety'],
  order: ['Each message carries a fresh order for its circuit, and none is sent without a half', 'safety'],
  frame: ['Each burst is one sound frame, whose serial number is one more than the last', 'protocol'],
  period: ['Detection signals come every 160 ms, and ordered messages every 320 ms', 'timing'],
  report: ['It reports its levels every 160 ms on each side', 'protocol', 'undisturbed'],
};
const FIXTURE = { tap: 0, 'rail-level': 0, foreign: false, 'fail-half-1': false, 'fail-half-2': false };
/** A burst of bits is shorter, and one of samples far longer. */
const MOST_BITS = 400;

interface State {
  /** The circuit that the tap has been on for the whole response time. */
  tap: number | undefined;
  mayBeAlive: boolean;
  mayBeDead: boolean;
  isStarting: boolean;
  recent: (pin: string) => (Value | undefined)[];
}

export class TransceiverWatch extends GroundWatch {
  private readonly responseMs = this.ms('response-time');
  private readonly lifeMs = this.ms('stale-time') - this.responseMs;
  private readonly accuracy = this.rig.parameter(`${this.device}.accuracy`, '%');
  private readonly detections = this.period('detection', 'period', DETECTION_MS);
  private readonly bursts = this.period('burst', 'period', MESSAGE_MS);
  private readonly reports = new Map<string, Period>();
  private readonly tapCounters = new Map<string, number>();
  private serial: number | undefined;

  constructor(rig: Rig, simulation: Simulation, device: string) {
    super(rig, simulation, device);
    for (const side of SIDES)
      if (rig.has(`${device}.${side}-version`))
        this.reports.set(side, this.period(`side ${side}`, 'report', DETECTION_MS, 0));
    this.listen('levels', FIXTURE, RULES);
    this.overhear(
      `${device}.rail`,
      (_, frame, isOwn, fromMs, toMs) => isOwn && this.hearTap(frame, fromMs, toMs),
    );
  }

  protected hear(values: [string, Value][], arrival: Arrival): void {
    for (const [pin, value] of values)
      this.inputs.getOrInsertComputed(pin, () => new Input(this.lifeMs)).hear(value, arrival);
  }

  protected judge(side: string, raws: Raws, fromMs: number, toMs: number): void {
    const { tap, mayBeAlive, mayBeDead, isStarting, recent } = this.stateAt(fromMs);
    this.reports.get(side)?.hear(fromMs, toMs);
    for (const report of this.reports.values()) report.listened(fromMs);
    const level = Number(raws[`circuits[${(tap ?? 0) - 1}].level`]);
    if (Number.isNaN(level)) return;
    const foreign = recent('foreign');
    const levels = [
      ...(mayBeAlive && foreign.includes(false) ? recent('rail-level').map(Number) : []),
      ...(mayBeDead || isStarting || foreign.includes(true) ? [0] : []),
    ];
    const [least, most] = [Math.min(...levels) - this.accuracy, Math.max(...levels) + this.accuracy];
    const breach = level > most ? 'too high' : level < least ? 'too low' : undefined;
    const allowed = breach && `${Math.max(0, least)} to ${most}`;
    this.publish(
      `side ${side}`,
      { circuit: codeOf(this.area.unit, tap!), level, allowed, breach },
      fromMs,
      toMs,
    );
  }

  private period(subject: string, breach: string, periodMs: number, leastMs = periodMs): Period {
    const jitterMs = this.ms('jitter');
    return new Period([leastMs - jitterMs, periodMs + jitterMs], (seen, fromMs) => {
      if (this.stalls.every(({ t }) => t < fromMs - periodMs))
        this.publish(subject, { seen, breach }, fromMs, this.simulation.timers.now());
    });
  }

  /** What the unit may be acting on at this time. It also brings up to date what must recur. */
  private stateAt(atMs: number): State {
    const sinceMs = this.causedFrom(atMs, this.responseMs);
    const recent = (pin: string): (Value | undefined)[] => this.since(pin, sinceMs);
    const [taps, halves] = [recent('tap'), [recent('fail-half-1'), recent('fail-half-2')]];
    const isKnown = taps.length === 1 && taps[0] !== 0 && sinceMs > this.beganMs;
    const tap = isKnown ? Number(taps[0]) : undefined;
    const mayBeDead = halves.every((failed) => failed.includes(true));
    const isStarting = sinceMs <= this.awakeMs;
    const isWorking = !mayBeDead && !isStarting;
    const isOrdered = isKnown && recent(`stop-${tap}`).every(Boolean);
    for (const report of this.reports.values()) report.demand(isWorking, atMs);
    this.detections.demand(isWorking && isKnown, atMs);
    this.bursts.demand(isWorking && isOrdered, atMs);
    if (!isWorking || !isKnown) this.serial = undefined;
    return {
      tap,
      mayBeAlive: halves.some((failed) => failed.includes(false)),
      mayBeDead,
      isStarting,
      recent,
    };
  }

  private hearTap(frame: Buffer, fromMs: number, toMs: number): void {
    const state = this.stateAt(fromMs);
    for (const subject of ['alive', 'detection', 'burst']) {
      const { raws, flaw } = codecOf('tap', subject).decode(frame) ?? {};
      if (!raws || flaw) continue;
      // What the tap's own link has lost is no fault of the unit.
      const [last, counter] = [this.tapCounters.get(subject), Number(raws.counter)];
      this.tapCounters.set(subject, counter);
      if (last !== undefined && counter !== (last + 1) % 256) {
        for (const period of [this.detections, this.bursts]) period.demand(false, fromMs);
        this.serial = undefined;
      }
      if (subject === 'alive') {
        for (const period of [this.detections, this.bursts]) period.listened(fromMs);
        return;
      }
      (subject === 'burst' ? this.bursts : this.detections).hear(fromMs, toMs);
      if (state.tap === undefined) return;
      const fields =
        subject === 'burst'
          ? this.judgeBurst(Buffer.from(String(raws.content), 'hex'), state.tap, state)
          : this.judgeWord(String(raws.word), state.tap, state);
      return this.publish(subject, fields, fromMs, toMs);
    }
  }

  private judgeWord(word: string, tap: number, { mayBeAlive }: State): Fields {
    const isRight = mayBeAlive && word.toUpperCase() === detectionWord(this.area.unit, tap);
    return { circuit: codeOf(this.area.unit, tap), word, breach: isRight ? undefined : 'word' };
  }

  private judgeBurst(content: Buffer, tap: number, { mayBeAlive, recent }: State): Fields {
    const [message, after] = [this.read(content), this.serial];
    if (!message) return { seen: 'no sound frame', breach: 'frame' };
    const { serial, version, unit, circuit, company } = message;
    const stop = codeOf(message['stop-unit']!, message['stop-circuit']!);
    const isOwn = unit === this.area.unit && circuit === tap && !company && !message['stop-company'];
    const isOrdered =
      stop !== 0 && recent(`stop-${tap}`).includes(stop) && recent('version').includes(version);
    const fields = { circuit: codeOf(unit!, circuit!), stop, version };
    this.serial = serial;
    if (!mayBeAlive || !isOwn || !isOrdered) return { ...fields, breach: 'order' };
    return after === undefined || serial === (after + 1) % 256 ? fields : { serial, after, breach: 'frame' };
  }

  /** The fields of the message, if the burst is exactly that of a sound one. */
  private read(content: Buffer): Record<string, number> | undefined {
    const isBits = content.length < MOST_BITS;
    const bits = isBits ? [...content] : demodulate(Int8Array.from(content), RAIL);
    const [frame = Buffer.alloc(0)] = framesIn(bits);
    const { raws, flaw } = codecOf('message').decode(frame) ?? {};
    if (!raws || flaw || !codecOf('message').encode(raws).equals(frame)) return undefined;
    return !isBits || bits.join('') === burstOf(frame).join('')
      ? (raws as Record<string, number>)
      : undefined;
  }
}
