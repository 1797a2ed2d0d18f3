import { readJournalFrom } from '../../rig/core/journal-file.js';
import { addToScene, type Scene } from './scene.js';
import type { Position, Timeline } from './timeline.js';

/** One view reads no more than this, so that a seek does not hold up the other pages or the stop button. */
const SLICE_MS = 25;
const LONGEST_STEP_MS = 1000;

/** Where one page is in a journal. */
export class Player {
  isPlaying = false;
  speed = 1;
  private position: Position;
  private timeMs = 0;
  /** A jump ends at a line, since many events can share one instant. */
  private toLine: number | undefined;
  private playedMs = performance.now();

  constructor(
    readonly timeline: Timeline,
    public isLive: boolean,
  ) {
    this.position = timeline.before(() => false);
  }

  seek(timeMs: number): void {
    [this.isLive, this.toLine, this.timeMs] = [false, undefined, Math.min(timeMs, this.timeline.lengthMs)];
    this.position = this.timeline.before(({ scene }) => scene.timeMs <= this.timeMs);
  }

  play(isPlaying: boolean, speed: number): void {
    const isOver = (this.isLive || this.timeMs >= this.timeline.lengthMs) && !this.timeline.isGrowing;
    if (isPlaying && isOver) this.seek(0);
    else if (this.isLive) this.seek(this.timeline.lengthMs);
    [this.isPlaying, this.speed, this.playedMs] = [isPlaying, speed, performance.now()];
  }

  /** Each jump to a failure goes on to the next. Where nothing failed, doubts and errors serve. */
  jump(mark: number | 'failure' | 'live'): void {
    if (mark === 'live') return void ([this.isLive, this.isPlaying] = [true, false]);
    const { chapters } = this.timeline;
    const failed = chapters.filter(({ verdict }) => verdict === 'fail');
    const lines = (failed.length > 0 ? failed : chapters).flatMap(({ trouble }) => trouble?.line ?? []);
    const here = this.isLive ? 0 : (this.toLine ?? this.position.bookmark.line);
    const line =
      mark === 'failure'
        ? (lines.find((one) => one > here) ?? lines[0])
        : chapters[mark]?.start.bookmark.line;
    if (line === undefined) throw new Error('There is no such place in this run.');
    [this.isLive, this.toLine] = [false, line];
    if (mark === 'failure') this.isPlaying = false;
    this.position = this.timeline.before(({ bookmark }) => bookmark.line <= line);
  }

  /** Moves on by the time that has passed, and gives the bench as it was then. */
  advance(): { scene: Scene; timeMs: number } {
    const { timeline, position } = this;
    if (this.isLive) return { scene: timeline.head.scene, timeMs: timeline.lengthMs };
    const nowMs = performance.now();
    if (this.isPlaying && this.toLine === undefined) {
      const passedMs = Math.min(nowMs - this.playedMs, LONGEST_STEP_MS);
      this.timeMs = Math.min(this.timeMs + passedMs * this.speed, timeline.lengthMs);
    }
    this.playedMs = nowMs;

    const lastLine = Math.min(this.toLine ?? Infinity, timeline.head.bookmark.line);
    let isBehind = false;
    for (const [event, bookmark] of position.bookmark.line < lastLine
      ? readJournalFrom(timeline.file, position.bookmark)
      : []) {
      const isLater = event.type !== 'part' && position.scene.baseMs + event.t > this.timeMs;
      // However early the time, there is a first scenario to show.
      if (this.toLine === undefined && isLater && position.scene.attempts > 0) break;
      addToScene(position.scene, event);
      position.bookmark = bookmark;
      isBehind = bookmark.line % 256 === 0 && performance.now() - nowMs > SLICE_MS;
      if (isBehind || bookmark.line >= lastLine) break;
    }
    if (this.toLine !== undefined || (isBehind && this.isPlaying)) this.timeMs = position.scene.timeMs;
    if (this.isPlaying && !isBehind) this.toLine = undefined;
    if (this.timeMs >= timeline.lengthMs && !isBehind && !timeline.isGrowing) this.isPlaying = false;
    return { scene: position.scene, timeMs: isBehind ? position.scene.timeMs : this.timeMs };
  }
}
