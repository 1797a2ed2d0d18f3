// Finds how far each train may run, and calls the points and crossings that it needs on the way.
import { brakingM } from '../../supervision/patterns.js';
import type { Part } from '../route.js';
import { Claims } from './claims.js';
import type { Field } from './field.js';
import type { Site, TrackedTrain } from './tracked-train.js';

const LEAST_REACH_M = 300;
const GRAVITY_PER_MILLE = 0.0098;
const WEAKEST_MPS2 = 0.05;

export class PathSearch {
  /** For points to move or a crossing to close, and for the news of it to reach the train. */
  protected readonly leadS: number = 12;
  protected readonly claims: Claims;

  constructor(
    protected readonly site: Site,
    protected readonly field: Field,
    protected readonly marginM: number,
  ) {
    this.claims = new Claims(site);
  }

  /** Gives the limit. Without `mayExtend`, a path can only be cut back. */
  find(train: TrackedTrain, others: readonly TrackedTrain[], mayExtend: boolean): number {
    const { reservedM } = train;
    const wantedM = mayExtend ? this.wanted(train, others) : reservedM;
    let limitM = wantedM;
    const occupiedM = this.firstOccupied(train, wantedM);
    for (const part of train.partsTo(Math.min(wantedM + this.marginM, occupiedM))) {
      const isPassable = [
        this.passesPoints(train, part, others),
        this.passesCrossing(train, part, wantedM),
      ].every(Boolean);
      if (!isPassable && part.endM > train.frontM) limitM = Math.min(limitM, part.endM - this.marginM);
    }
    limitM = Math.min(limitM, occupiedM - this.marginM);
    // A train with a cellphone must never be left standing out of reach.
    if (this.site.terminals === 'cellphone' && limitM > reservedM)
      limitM = this.lastHoldingPoint(train, limitM);
    train.reservedM = Math.max(reservedM, limitM);
    return limitM;
  }

  /** Where the nearest track begins that another train holds. */
  protected firstHeld(train: TrackedTrain, others: readonly TrackedTrain[]): number {
    const isByBlock = this.site.terminals === 'digital-atc';
    const held = others.flatMap((other) => other.partsTo(other.reservedM).map((its) => ({ its, other })));
    let firstM = Infinity;
    for (const { way, startM, endM } of train.route!.between(train.frontM, Infinity)) {
      for (const { its, other } of held) {
        const [nearM, farM] = [
          Math.max(0, other.rearM - its.startM),
          Math.min(other.reservedM, its.endM) - its.startM,
        ];
        if (isByBlock && train.blockOf(way) === train.blockOf(its.way) && train.blockOf(way) !== 0)
          firstM = Math.min(firstM, startM);
        else if (its.way === way && startM + farM > train.frontM) firstM = Math.min(firstM, startM + nearM);
        else if (its.way === (way ^ 1) && endM - nearM > train.frontM) firstM = Math.min(firstM, endM - farM);
      }
    }
    return firstM;
  }

  /** Where the nearest block begins that shows occupied, though the train is not in it. */
  protected firstOccupied(train: TrackedTrain, wantedM: number): number {
    if (this.site.terminals !== 'digital-atc') return Infinity;
    const { isClear = () => false } = this.field;
    const own = train.partsTo(train.furthestM).map(({ way }) => train.blockOf(way));
    const isForeign = (block: number): boolean => block !== 0 && !own.includes(block) && !isClear(block);
    return (
      train
        .route!.between(train.frontM, wantedM + this.marginM)
        .find(({ way }) => isForeign(train.blockOf(way)))?.startM ?? Infinity
    );
  }

  protected passesPoints(train: TrackedTrain, part: Part<number>, others: readonly TrackedTrain[]): boolean {
    const { points } = this.site.ways[part.way]!;
    if (points === 0) return true;
    if (part.next === undefined) return false;
    const lie = this.lieFor(part);
    if (part.endM < train.claimedM && !this.isLocked(points, others)) this.field.calls.set(points, lie);
    return this.field.calls.get(points) === lie && this.field.isDetected(points, lie);
  }

  protected lieFor({ way, next }: Part<number>): number {
    const { trails, branch } = this.site.ways[way]!;
    return trails || (next === branch ? 2 : 1);
  }

  protected isLocked(points: number, others: readonly TrackedTrain[]): boolean {
    return others.some((other) =>
      other
        .partsTo(other.reservedM)
        .some(({ way, endM }) => this.site.ways[way]!.points === points && endM <= other.reservedM),
    );
  }

  protected passesCrossing(train: TrackedTrain, { way, endM }: Part<number>, wantedM: number): boolean {
    const { crossing } = this.site.ways[way]!;
    if (crossing === 0) return true;
    if (endM < wantedM) train.crossings.set(crossing, endM);
    return train.crossings.has(crossing) && this.field.allows(crossing, train.id);
  }

  /** As far as the train could need before the field has had time to respond, if no other is in the way. */
  private wanted(train: TrackedTrain, others: readonly TrackedTrain[]): number {
    const ahead = train.partsTo(Infinity).map(({ way }) => this.site.ways[way]!);
    const fastestMps = Math.min(
      train.topMps,
      Math.max(0, ...ahead.map(({ limit, block }) => (block ? limit / 3.6 : 0))),
    );
    const fallMps2 = GRAVITY_PER_MILLE * Math.max(0, ...ahead.map(({ fall }) => fall));
    const nowMps = Math.min(fastestMps, train.speedMps);
    const thenMps = Math.min(fastestMps, nowMps + (train.powerMps2 + fallMps2) * this.leadS);
    const mps2 = Math.max(WEAKEST_MPS2, train.braking.mps2 - fallMps2);
    const reachM = Math.max(
      LEAST_REACH_M,
      brakingM({ ...train.braking, mps2 }, thenMps) + ((nowMps + thenMps) / 2) * this.leadS,
    );
    train.soughtM = Math.max(train.soughtM, train.furthestM + reachM);

    const freeM = this.firstHeld(train, others) - this.marginM;
    while (train.claimedM < Math.min(train.soughtM, freeM) && this.claims.extend(train, others));
    const soughtM = this.site.terminals === 'cellphone' ? Infinity : train.soughtM;
    return Math.max(train.reservedM, Math.min(soughtM, train.claimedM, freeM));
  }

  protected lastHoldingPoint(train: TrackedTrain, limitM: number): number {
    const ends = train
      .partsTo(limitM)
      .filter(({ way, next, endM }) => endM <= limitM && (this.site.ways[way]!.holds || next === undefined));
    return Math.max(train.reservedM, ends.at(-1)?.endM ?? 0);
  }
}
