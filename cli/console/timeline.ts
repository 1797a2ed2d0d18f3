// Follows a journal as it grows, and keeps places from which a replay can go on.
import { caveatsOf } from '../../reports/caveats.js';
import { readRecord } from '../../reports/record.js';
import { describeTested } from '../../reports/tested.js';
import { titleOf } from '../../reports/wording.js';
import { messageOf } from '../../rig/core/input-error.js';
import type { JournalEvent, PlannedScenario } from '../../rig/core/journal/journal.js';
import { causeOf, findingOfAttempt, type Finding } from '../../rig/core/journal/attempt.js';
import { Results } from '../../rig/core/journal/results.js';
import { journalSource, type JournalSource, type Place } from './journal-source.js';
import { addToScene, emptyScene, type Scene } from './scene.js';
import type { Mark } from './view.js';

/** Reading gives way to requests after this long. */
const SLICE_MS = 30;
const MOST_KEYFRAMES = 100;
const GROWING_MS = 2000;

/** A place in the journal, and the bench as it was there. */
export interface Position {
  bookmark: Place;
  scene: Scene;
}

export interface Chapter extends Mark {
  plan: PlannedScenario;
  start: Position;
  /** Why it did not pass, the moment at which that happened, and the line at which the rig first said so. */
  trouble?: Finding & { step?: number; timeMs: number; line: number };
}

export class Timeline {
  readonly head: Position = { bookmark: { offset: 0, line: 0 }, scene: emptyScene() };
  readonly chapters: Chapter[] = [];
  readonly readFrom: JournalSource;
  /** The outputs that were driven, and those that were set safe, at any time. */
  readonly driven = new Set<string>();
  readonly madeSafe = new Set<string>();
  /** What is known of the process that writes it. A guardian may add to it after that has ended. */
  writer: 'running' | 'ended' | undefined;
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
  private stated: { line: number; caveats: string[] } | undefined;

  constructor(readonly folder: string) {
    this.readFrom = journalSource(folder);
  }

  /** A run on another computer holds no lock here, but its journal grows. */
  get isGrowing(): boolean {
    if (this.results?.complete) return false;
    return this.writer ? this.writer === 'running' : performance.now() - this.grewMs < GROWING_MS;
  }

  /** What the reports put beside the verdict, for a run that has stopped. */
  get caveats(): string[] {
    const { results, head } = this;
    if (results && this.stated?.line !== head.bookmark.line)
      this.stated = {
        line: head.bookmark.line,
        caveats: [describeTested(results), ...caveatsOf(results, readRecord(this.folder))],
      };
    return this.stated?.caveats ?? [];
  }

  get lengthMs(): number {
    const { timeMs, baseMs } = this.head.scene;
    return Math.max(timeMs, this.isReading ? 0 : baseMs + this.clockMs);
  }

  /** Takes in what has been written since the last call. */
  read(): void {
    if (this.isReading || this.damage) return;
    const untilMs = performance.now() + SLICE_MS;
    try {
      for (const [event, bookmark] of this.readFrom(this.head.bookmark)) {
        this.add(event, bookmark);
        if (bookmark.line % 256 > 0 || performance.now() < untilMs) continue;
        this.isReading = true;
        return void setImmediate(() => ((this.isReading = false), this.read()));
      }
      this.isCaughtUp = true;
    } catch (error) {
      this.damage = messageOf(error);
    } finally {
      if (this.results) this.results.isUnderWay = this.isGrowing || this.isReading;
    }
  }

  /** For a journal that nobody writes any more. */
  async readToEnd(): Promise<void> {
    for (this.read(); this.isReading;) await new Promise(setImmediate);
    this.writer = 'ended';
    this.read();
  }

  /** A copy of the latest kept place that `isEarly` takes. */
  before(isEarly: (position: Position) => boolean): Position {
    const [latest] = [this.chapters.map(({ start }) => start), this.keyframes]
      .flatMap((positions) => positions.findLast(isEarly) ?? [])
      .sort((a, b) => b.bookmark.line - a.bookmark.line);
    return latest ? structuredClone(latest) : { bookmark: { offset: 0, line: 0 }, scene: emptyScene() };
  }

  private add(event: JournalEvent, bookmark: Place): void {
    const { head } = this;
    if (event.type === 'run') this.results = new Results(event);
    const results = this.results!;
    const chapter = this.chapters.at(-1);
    results.add(event);
    addToScene(head.scene, event);
    head.bookmark = bookmark;
    if (this.isCaughtUp) this.grewMs = performance.now();
    if (event.type === 'intent') for (const name of event.outputs) this.driven.add(name);
    if (event.type === 'stimulus' && event.safe) for (const name in event.values) this.madeSafe.add(name);

    if (event.type === 'scenario') {
      const { plan } = results.latest!;
      const title = [...plan.requirements, titleOf(plan)].join(' ');
      this.chapters.push({ title, startMs: head.scene.timeMs, plan, start: structuredClone(head) });
    } else if (event.type === 'scenario-end' && chapter) {
      chapter.verdict = findingOfAttempt(results.latest!.attempts.at(-1)!, chapter.plan).verdict;
      this.noteTrouble(chapter);
    } else if (chapter && !head.scene.hasEnded) {
      const isTrouble = event.type === 'problem' || ('outcome' in event && event.outcome.verdict !== 'pass');
      if (isTrouble && !results.isSound) this.noteTrouble(chapter);
    }
    if (event.type === 'scenario' || event.type === 'scenario-end')
      this.marks = this.chapters.map(({ title, startMs, verdict }) => ({ title, startMs, verdict }));
    if (bookmark.line % this.keyframeLines === 0) this.keep();
  }

  private noteTrouble(chapter: Chapter): void {
    // Until it has ended, its lack of an end is no finding.
    const attempt = { ...this.results!.latest!.attempts.at(-1)!, finished: true };
    const [finding, cause] = [findingOfAttempt(attempt, chapter.plan), causeOf(attempt, chapter.plan)];
    if (!cause || finding.message === chapter.trouble?.message) return;
    const { scene, bookmark } = this.head;
    const timeMs = Math.max(chapter.startMs, scene.baseMs + cause.atMs);
    chapter.trouble = { ...finding, step: cause.step, timeMs, line: bookmark.line };
  }

  private keep(): void {
    if (this.keyframes.push(structuredClone(this.head)) <= MOST_KEYFRAMES) return;
    this.keyframeLines *= 2;
    this.keyframes = this.keyframes.filter(({ bookmark }) => bookmark.line % this.keyframeLines === 0);
  }
}
