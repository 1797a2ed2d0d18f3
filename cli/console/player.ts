// Where one page is in a journal.
import { addToScene, type Scene } from './scene.js';
import type { Position, Timeline } from './timeline.js';

/** One view reads no more than this, so that a seek does not hold up the other pages or the stop button. */
const SLICE_MS = 25;
const LONGEST_STEP_MS = 1000;

export class Player {
  isPlaying = false;
  speed = 1;
  private position: Position;
  private timeMs = 0;
  /** A jump ends at a line, since many events can share one instant. */
  private toLine: number | undefined;
  /** A jump to a failure ends at its moment, which may come before that line. */
  private untilMs = Infinity;
  private playedMs = performance.now();

  constructor(
    readonly timeline: Timeline,
    public isLive: boolean,
  ) {
    this.position = timeline.before(() => false);
  }

  /** Where it stands, for a page that comes back. */
  get line(): number {
    return this.position.bookmark.line;
  }

  seek(timeMs: number, line?: number): void {
    if (line !== undefined) return this.goTo(line, timeMs);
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
    const troubled = (failed.length > 0 ? failed : chapters).filter(({ trouble }) => trouble);
    const here = this.isLive ? 0 : (this.toLine ?? this.position.bookmark.line);
    const chapter =
      mark === 'failure'
        ? (troubled.find(({ trouble }) => trouble!.line > here) ?? troubled[0])
        : chapters[mark];
    if (!chapter) throw new Error('There is no such place in this run.');
    if (mark !== 'failure') return this.goTo(chapter.start.bookmark.line, Infinity);
    this.isPlaying = false;
    this.goTo(chapter.trouble!.line, chapter.trouble!.timeMs);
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
      ? timeline.readFrom(position.bookmark)
      : []) {
      const limitMs = this.toLine === undefined ? this.timeMs : this.untilMs;
      // However early the time, there is a first scenario to show.
      if (event.type !== 'part' && position.scene.baseMs + event.t > limitMs && position.scene.attempts > 0)
        break;
      addToScene(position.scene, event);
      position.bookmark = bookmark;
      isBehind = bookmark.line % 256 === 0 && performance.now() - nowMs > SLICE_MS;
      if (isBehind || bookmark.line >= lastLine) break;
    }
    if (this.toLine !== undefined || (isBehind && this.isPlaying)) this.timeMs = position.scene.timeMs;
    if (this.toLine !== undefined && !isBehind && this.untilMs < Infinity) this.timeMs = this.untilMs;
    if (this.isPlaying && !isBehind) this.toLine = undefined;
    if (this.timeMs >= timeline.lengthMs && !isBehind && !timeline.isGrowing) this.isPlaying = false;
    return { scene: position.scene, timeMs: isBehind ? position.scene.timeMs : this.timeMs };
  }

  private goTo(line: number, untilMs: number): void {
    [this.isLive, this.toLine, this.untilMs] = [false, line, untilMs];
    this.position = this.timeline.before(
      ({ bookmark, scene }) => bookmark.line <= line && scene.timeMs <= untilMs,
    );
  }
}
