import { join } from 'node:path';
import { titleOf } from '../../reports/wording.js';
import { messageOf } from '../../rig/core/input-error.js';
import type { JournalEvent, PlannedScenario } from '../../rig/core/journal.js';
import { JOURNAL_FILE, readJournalFrom, type Bookmark } from '../../rig/core/journal-file.js';
import { findingOfAttempt, Results } from '../../rig/core/results.js';
import { addToScene, emptyScene, type Scene } from './scene.js';
import type { Mark } from './view.js';

/** Reading gives way to requests after this long. */
const SLICE_MS = 30;
const MOST_KEYFRAMES = 100;
const GROWING_MS = 2000;

/** A place in the journal, and the bench as it was there. */
export interface Position {
  bookmark: Bookmark;
  scene: Scene;
}

export interface Chapter extends Mark {
  plan: PlannedScenario;
  start: Position;
  /** Just after the first thing in it that did not pass. */
  trouble?: Bookmark;
}

/** Follows a journal as it grows, and keeps places from which a replay can go on. */
export class Timeline {
  readonly head: Position = { bookmark: { offset: 0, line: 0 }, scene: emptyScene() };
  readonly chapters: Chapter[] = [];
  readonly file: string;
  results: Results | undefined;
  /** Why the rest cannot be read. */
  damage: string | undefined;
  /** A bench knows its time between events. */
  clockMs = 0;
  /** The steps of manual mode, which are not known beforehand. */
  steps: string[] | undefined;
  marks: Mark[] = [];
  private keyframes: Position[] = [];
  private keyframeLines = 20_000;
  private isReading = false;
  private isCaughtUp = false;
  private grewMs = -Infinity;

  /** `isRecent` says that it was written to a moment ago. */
  constructor(
    readonly folder: string,
    private readonly isRecent = false,
  ) {
    this.file = join(folder, JOURNAL_FILE);
  }

  get isGrowing(): boolean {
    return (
      !this.results?.complete &&
      ((this.isRecent && this.grewMs < 0) || performance.now() - this.grewMs < GROWING_MS)
    );
  }

  get lengthMs(): number {
    return Math.max(this.head.scene.timeMs, this.isReading ? 0 : this.clockMs);
  }

  /** Takes in what has been written since the last call. */
  read(): void {
    if (this.isReading || this.damage) return;
    const untilMs = performance.now() + SLICE_MS;
    try {
      for (const [event, bookmark] of readJournalFrom(this.file, this.head.bookmark)) {
        this.add(event, bookmark);
        if (bookmark.line % 256 > 0 || performance.now() < untilMs) continue;
        this.isReading = true;
        return void setImmediate(() => ((this.isReading = false), this.read()));
      }
      this.isCaughtUp = true;
    } catch (error) {
      this.damage = messageOf(error);
    }
  }

  /** A copy of the latest kept place that `isEarly` takes. */
  before(isEarly: (position: Position) => boolean): Position {
    const [latest] = [this.chapters.map(({ start }) => start), this.keyframes]
      .flatMap((positions) => positions.findLast(isEarly) ?? [])
      .sort((a, b) => b.bookmark.line - a.bookmark.line);
    return latest ? structuredClone(latest) : { bookmark: { offset: 0, line: 0 }, scene: emptyScene() };
  }

  private add(event: JournalEvent, bookmark: Bookmark): void {
    const { head } = this;
    if (event.type === 'run') this.results = new Results(event);
    const results = this.results!;
    const chapter = this.chapters.at(-1);
    results.add(event);
    addToScene(head.scene, event);
    head.bookmark = bookmark;
    if (this.isCaughtUp) this.grewMs = performance.now();

    if (event.type === 'scenario') {
      const { plan } = results.latest!;
      const title = [...plan.requirements, titleOf(plan)].join(' ');
      this.chapters.push({ title, startMs: head.scene.timeMs, plan, start: structuredClone(head) });
    } else if (event.type === 'scenario-end' && chapter) {
      chapter.verdict = findingOfAttempt(results.latest!.attempts.at(-1)!, chapter.plan).verdict;
      if (chapter.verdict !== 'pass') chapter.trouble ??= bookmark;
    } else if ((event.type === 'outcome' || event.type === 'problem') && chapter && !head.scene.hasEnded) {
      const isTrouble = event.type === 'problem' || (event.outcome.verdict !== 'pass' && !results.isSound);
      if (isTrouble) chapter.trouble ??= bookmark;
    }
    if (event.type === 'scenario' || event.type === 'scenario-end')
      this.marks = this.chapters.map(({ title, startMs, verdict }) => ({ title, startMs, verdict }));
    if (bookmark.line % this.keyframeLines === 0) this.keep();
  }

  private keep(): void {
    if (this.keyframes.push(structuredClone(this.head)) <= MOST_KEYFRAMES) return;
    this.keyframeLines *= 2;
    this.keyframes = this.keyframes.filter(({ bookmark }) => bookmark.line % this.keyframeLines === 0);
  }
}
