// Follows all that reaches a unit, and says from the specification alone what it may show now.
import { gunzipSync } from 'node:zlib';
import { MAX_FILE_BYTES } from 'safeside';
import type { Train } from 'safeside/line';
import type { Fix, Message } from '../../layouts.js';
import { parseDatabase } from '../../patterns/database.js';
import type { Figures } from '../parameters.js';
import { SLOTS } from '../pins.js';
import { Knowledge, type Side } from './knowledge.js';
import { placeOf, type Moment, type Movement } from './moment.js';

/** A unit may need so long to trust its wheels again, and meanwhile be wrong by this share of the run. */
const UNMEASURED = { ms: 2000, share: 0.5 };
const OVERTAKEN_MS = 50;
const ANY_CAUSE = ['no-message', 'database', 'version', 'company', 'overrun'];

/** Each scenario loads much the same images. */
const images = new Map<string, Side>([['', undefined]]);

function sideOf(hex: string): Side {
  try {
    return images.getOrInsertComputed(hex, () =>
      parseDatabase(gunzipSync(Buffer.from(hex, 'hex'), { maxOutputLength: MAX_FILE_BYTES }).toString()),
    );
  } catch {
    return 'damaged';
  }
}

export class UnitModel {
  /** It has shown that it has finished its latest restart. Until then it may miss what is sent. */
  isReady = false;
  /** The parts that may have failed, that surely have, and that may have since the latest restart. */
  readonly failing = new Set<string>();
  readonly failed = new Set<string>();
  onceFailed = new Set<string>();
  /** Until when its wheels had no grip. It is Infinity while a fault may keep their pulses from it. */
  unmeasuredMs = -Infinity;
  sampleMs = -Infinity;
  knowledge!: Knowledge;
  private readonly sides: Side[] = [];
  private image: { slot: number; hex: string } | undefined;
  /** It may have missed the messages during its restart. After so many more, it surely has one. */
  private doubts = 0;
  private isCounted = true;
  private readyMs = 0;
  /** The earliest time at which it can have had its last valid message, and the latest. */
  private messageMs: [number, number] | undefined;
  private anyMessageMs = -Infinity;
  private hasSample = false;
  private runM = 0;
  private readonly sureMs = new Map<string, number>();

  constructor(
    private readonly train: Train,
    private readonly figures: Figures,
  ) {
    this.restart();
  }

  get isLoading(): boolean {
    return this.image !== undefined;
  }

  /** What they held before the scenario is not known. */
  get hasBoards(): boolean {
    return this.sides.length === SLOTS.length;
  }

  restart(): void {
    const { figures, train } = this;
    const slackM = (): number => figures['position-tolerance'] + 0.2 * train.speedMps;
    this.knowledge = new Knowledge(this.sides, figures.reach, slackM);
    [this.isReady, this.doubts, this.isCounted, this.hasSample] = [false, 0, true, false];
    this.messageMs = this.image = undefined;
    this.onceFailed = new Set(this.failing);
    this.sureMs.clear();
  }

  ready(nowMs: number): void {
    [this.isReady, this.readyMs] = [true, nowMs];
  }

  hearLoad(slot: number, isFirst: boolean, isLast: boolean, hex: string, nowMs: number): void {
    const before = isFirst ? '' : this.image?.slot === slot ? this.image.hex : '00';
    [this.image, this.isReady] = [{ slot, hex: before + hex }, false];
    if (!isLast) return;
    this.sides[slot] = sideOf(this.image.hex);
    this.restart();
    // A message on the other link may be overtaken by this part.
    if (nowMs - this.anyMessageMs < OVERTAKEN_MS) [this.doubts, this.isCounted] = [1, false];
  }

  hearSample(atMs: number): void {
    this.sampleMs = atMs;
    this.hasSample ||= this.isReady;
  }

  hearMessage(message: Message, fromMs: number, toMs: number): void {
    this.anyMessageMs = toMs;
    if (!this.knowledge.hearMessage(message)) return;
    this.messageMs = [fromMs, toMs];
    // A gap in the serial numbers may cost it the first after a restart.
    this.doubts = this.isReady ? Math.max(0, this.doubts - 1) : 2;
    this.isCounted &&= this.isReady && !this.lacks('failing');
  }

  hearFix(fix: Fix, nowMs: number): void {
    const { knowledge, failed, failing } = this;
    const isDeaf = (parts: Set<string>): boolean => parts.has('transponder-1') && parts.has('transponder-2');
    if (isDeaf(failed)) return;
    knowledge.isLost ||= isDeaf(failing) || this.lacks('failing') || this.doubts > 0 || !this.isReady;
    knowledge.hearFix(fix, this.movementAt(nowMs).kmh / 36);
  }

  momentAt(nowMs: number): Moment {
    const { knowledge, figures, messageMs } = this;
    const movement = this.movementAt(nowMs);
    const isKnown = this.isReady && this.doubts === 0 && !knowledge.isLost;
    const place = isKnown ? placeOf(knowledge, movement, figures) : undefined;
    const [possible, due]: [string[], string[]] = [isKnown ? [...knowledge.refusals] : [...ANY_CAUSE], []];
    const note = (cause: string, isPossible: boolean, isDue: boolean): void => {
      if (isPossible) possible.push(cause);
      if (isDue && this.isReady) due.push(cause);
    };
    const lasts = (cause: string, isSo = false): boolean => {
      if (!isSo) this.sureMs.delete(cause);
      return isSo && nowMs - this.sureMs.getOrInsert(cause, nowMs) > figures['reaction-time'];
    };

    const [earliestMs, latestMs] = [nowMs + figures['early-time'], nowMs - figures['late-time']];
    const [lossMs, tachometerMs] = [figures['loss-time'], figures['tachometer-time']];
    if (!messageMs) note('no-message', true, false);
    if (!messageMs) note('power-up', false, isKnown);
    else note('no-message', earliestMs >= messageMs[0] + lossMs, isKnown && latestMs > messageMs[1] + lossMs);
    note(
      'tachometer',
      !this.hasSample || earliestMs >= this.sampleMs + tachometerMs,
      latestMs > Math.max(this.sampleMs, this.readyMs) + tachometerMs,
    );
    note(knowledge.refusals[0]!, false, lasts('refusal', isKnown && knowledge.isRefusing));
    note('overrun', place?.duty?.mayOverrun ?? movement.kmh > 0, lasts('overrun', place?.duty?.isOverrun));
    note('equipment', this.lacks('failing'), lasts('equipment', this.lacks('failed')));

    // What a unit without a control unit or a database shows, beside its emergency brake, is its own affair.
    if (this.lacks('failing')) return { atMs: nowMs, ...movement, possible, due };
    const accepted = isKnown && this.isCounted ? knowledge.accepted : undefined;
    return { atMs: nowMs, ...movement, place, accepted, possible, due };
  }

  private lacks(how: 'failing' | 'failed'): boolean {
    const parts = this[how];
    return (
      parts.size > 1 && ['control', 'database'].some((one) => parts.has(`${one}-1`) && parts.has(`${one}-2`))
    );
  }

  /** Brings the position up to now. */
  private movementAt(nowMs: number): Movement {
    const { train, knowledge } = this;
    const { diameter, pulses } = train.stock.tachometer;
    const pulseM = (Math.PI * diameter) / pulses;
    const scale = (knowledge.use?.database.train.pulseM ?? pulseM) / pulseM / (1 - train.wear);
    if (Math.abs(train.indicatedMps * (1 - train.wear) - train.speedMps) > 1e-6)
      this.unmeasuredMs = Math.max(nowMs, this.unmeasuredMs);
    const isMeasured = nowMs > this.unmeasuredMs + UNMEASURED.ms;
    const runM = Math.max(this.runM, train.runAt(nowMs));
    const share = this.unmeasuredMs === Infinity ? 1 : isMeasured ? 0 : UNMEASURED.share;
    knowledge.run((runM - this.runM) * scale, share);
    this.runM = runM;
    const speedMps = Math.max(0, train.speedMps + (train.mps2 * (nowMs - train.atMs)) / 1000);
    return { kmh: 3.6 * speedMps * scale, kmhPerS: 3.6 * train.mps2, isMeasured };
  }
}
