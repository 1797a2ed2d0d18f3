// The reference logic controller of docs/interfaces/nescs-lc.md.
import type { Raws } from 'safeside/protocols';
import { Unit } from '../unit.js';
import type { Post } from './area.js';
import { siteOf } from './site.js';

const [STOP, CAUTION, REDUCED, CLEAR] = [0, 1, 2, 3];
const [NORMAL, HIGH_BRAKING] = [1, 2];
const MOST_BLOCKS = 3;

/** What a signal means to the one in rear of it. */
export interface Ahead {
  isRearClear: boolean;
  isProved: boolean;
  blocks: number;
}

export class LogicController extends Unit {
  /** On another site, its kind gives it the signals there. */
  area: Post[] = siteOf().posts;
  protected readonly sides: [number, number] = [0b0011, 0b1100];
  /** The signals that a train with good brakes is approaching. */
  protected readonly raised = new Set<string>();
  private readonly wasOwnClear = new Set<string>();

  protected override powerUp(): void {
    this.raised.clear();
    super.powerUp();
  }

  /** It has no outputs but its datagrams, and those wait for the cycle. */
  protected refresh(): void {}

  protected override cycle(): void {
    const signals = new Map<string, Ahead>();
    const offers = new Map<string, Raws>();
    for (const post of this.area) {
      const own = this.heard(post.name);
      const ahead = post.ahead.sort === 'signal' ? signals.get(post.ahead.name)! : this.beyond(post);
      const isClear = this.isClear(own, ahead);
      const isProved = own['lamps-proved'] === 1;
      const blocks =
        isClear && isProved && this.mayClear(own, ahead) ? Math.min(MOST_BLOCKS, ahead.blocks + 1) : 0;
      signals.set(post.name, { isRearClear: own['rear-clear'] === 1, isProved, blocks });
      this.followCode(post.name, own);

      const relays = { 'relay-1': Number(isClear), 'relay-2': Number(blocks > 0) };
      this.command(post.name, {
        aspect: this.aspectOf(post.name, blocks),
        'ats-p': blocks,
        'ats-s': Number(blocks > 0),
        ...relays,
      });
      if (post.ahead.sort === 'interface') this.command(post.ahead.name, relays);
      if (post.rear !== undefined)
        offers.set(post.rear, {
          ...offers.get(post.rear),
          ...this.offer(post.track, signals.get(post.name)!),
        });
    }
    for (const [name, offer] of offers) this.partner(name).say(offer);
  }

  /** A partner that is lost says nothing, and nothing is the safe side. */
  protected heard(name: string): Raws {
    return (this.isWorking && this.partner(name).heard) || {};
  }

  protected command(name: string, content: Raws): void {
    this.partner(name).say(content);
  }

  protected beyond({ ahead, track }: Post): Ahead {
    const heard = this.heard(ahead.name);
    const [rearClear, proved, blocks] =
      ahead.sort === 'interface'
        ? [heard['input-2'], heard['input-3'], heard['input-1']]
        : [heard[`rear-clear-${track}`], heard[`proved-${track}`], heard[`blocks-${track}`]];
    return { isRearClear: rearClear === 1, isProved: proved === 1, blocks: Number(blocks ?? 0) };
  }

  protected isClear(own: Raws, ahead: Ahead): boolean {
    return own['own-clear'] === 1 && ahead.isRearClear;
  }

  /** A signal that may be dark cannot be relied on to stop a train, so the one in rear must. */
  protected mayClear(own: Raws, ahead: Ahead): boolean {
    return own['input-1'] === 1 && ahead.isProved;
  }

  protected aspectOf(name: string, blocks: number): number {
    return blocks === 0 ? STOP : blocks > 1 ? CLEAR : this.raised.has(name) ? REDUCED : CAUTION;
  }

  protected offer(track: number, { isRearClear, isProved, blocks }: Ahead): Raws {
    return {
      [`rear-clear-${track}`]: Number(isRearClear),
      [`proved-${track}`]: Number(isProved),
      [`blocks-${track}`]: blocks,
    };
  }

  protected forget(name: string): void {
    this.raised.delete(name);
  }

  private followCode(name: string, own: Raws): void {
    const hasEntered = this.wasOwnClear.delete(name) && own['own-clear'] !== 1;
    if (own['own-clear'] === 1) this.wasOwnClear.add(name);
    if (own['train-code'] === HIGH_BRAKING) this.raised.add(name);
    if (hasEntered || own['train-code'] === NORMAL || own['lamps-proved'] !== 1) this.forget(name);
  }
}
