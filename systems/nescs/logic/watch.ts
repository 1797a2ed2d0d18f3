// The block logic of docs/interfaces/nescs-lc.md, as what is due of a logic controller at all times. It shares no
// code with the reference controller.
import type { Rig } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { CommandingWatch, type View } from '../invariants/commanding-watch.js';
import type { Interval } from '../invariants/reception.js';
import type { UnitWatch } from '../invariants/unit-watch.js';
import { namesOf } from '../link/datagrams.js';
import type { Post } from './area.js';
import { beyond, MOST_BLOCKS, siteOf } from './site.js';

/** Not a field of the feedback: when the code was last reported that now raises its signal, or else 0. */
const RAISED_MS = 'raised-ms';

const aspectOf = (blocks: number, isRaised: boolean): number =>
  namesOf('command', 'aspect').indexOf(['stop', isRaised ? 'reduced' : 'caution'][blocks] ?? 'clear');

export class LogicWatch extends CommandingWatch {
  private readonly posts: Map<string, Post>;
  /** It may have forgotten any code from before this, while it was stopped. */
  private idleMs = 0;

  constructor(rig: Rig, watch: UnitWatch) {
    super(watch, rig.now());
    this.posts = new Map(siteOf(rig.device(watch.state.name)).posts.map((post) => [post.name, post]));
    watch.departures.forbid('agrees');
    const codes = namesOf('feedback', 'train-code');
    for (const { reception } of watch.conversations.filter(({ partner }) => this.posts.has(partner)))
      reception.remember = (content, before) => {
        const code = codes[Number(content['train-code'])];
        const hasEntered = before?.['own-clear'] === 1 && content['own-clear'] === 0;
        if (hasEntered || code === 'normal' || content['lamps-proved'] === 0) return content;
        return { ...content, [RAISED_MS]: code === 'high-braking' ? rig.now() : (before?.[RAISED_MS] ?? 0) };
      };
  }

  protected override judge(partner: string, raws: Raws, at: Interval): void {
    if (!this.watch.state.running.is(true, at[1]) || !this.watch.state.inUse.is(true, at[1]))
      this.idleMs = at[1];
    super.judge(partner, raws, at);
    if (!this.posts.has(partner)) return;
    const blocks = Number(raws['ats-p']);
    const isAspectRight = [false, true].some((isRaised) => raws.aspect === aspectOf(blocks, isRaised));
    const field = isAspectRight
      ? ['ats-s', 'relay-2'].find((one) => raws[one] !== Math.sign(blocks))
      : 'aspect';
    if (field)
      this.watch.departures.note('agrees', { partner, 'ats-p': blocks, [field]: Number(raws[field]) });
  }

  protected dueTo(partner: string, view: View): Raws {
    const own = this.posts.get(partner);
    if (own) {
      const blocks = this.blocksOf(own, view);
      const isRaised = this.heard(partner, RAISED_MS, view) > (view.bound === Math.min ? this.idleMs : 0);
      const transponders = { 'ats-p': blocks, 'ats-s': Math.sign(blocks) };
      return { aspect: aspectOf(blocks, isRaised), ...transponders, ...this.relaysOf(own, blocks, view) };
    }
    const due: Raws = {};
    for (const post of this.posts.values()) {
      const { name, track, ahead, rear } = post;
      if (ahead.sort === 'interface' && ahead.name === partner)
        return this.relaysOf(post, this.blocksOf(post, view), view);
      if (rear !== partner) continue;
      due[`rear-clear-${track}`] = this.heard(name, 'rear-clear', view);
      due[`proved-${track}`] = this.heard(name, 'lamps-proved', view);
      due[`blocks-${track}`] = this.blocksOf(post, view);
    }
    return due;
  }

  private relaysOf(post: Post, blocks: number, view: View): Raws {
    return { 'relay-1': Number(this.isClear(post, view)), 'relay-2': Math.sign(blocks) };
  }

  private isClear(post: Post, view: View): boolean {
    return this.heard(post.name, 'own-clear', view) > 0 && this.heard(...beyond(post).farHalf, view) > 0;
  }

  /** It counts no further than `most`. */
  private blocksOf(post: Post, view: View, most = MOST_BLOCKS): number {
    const { proved, blocks } = beyond(post);
    const mayProceed =
      most > 0 &&
      this.isClear(post, view) &&
      this.heard(post.name, 'input-1', view) > 0 &&
      this.heard(post.name, 'lamps-proved', view) > 0 &&
      this.heard(...proved, view) > 0;
    if (!mayProceed) return 0;
    const next = blocks
      ? this.heard(...blocks, view)
      : this.blocksOf(this.posts.get(post.ahead.name)!, view, most - 1);
    return Math.min(most, next + 1);
  }
}
