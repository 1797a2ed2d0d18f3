// One page. It is sent a view only once it has drawn the last, so a slow one skips views and holds nothing up.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { WebSocket } from 'ws';
import { RUN_FILES } from '../../reports/files.js';
import { messageOf } from '../../rig/core/input-error.js';
import type { Desk } from './desk.js';
import { Player } from './player.js';
import { parseRequest, rateLimit } from './requests.js';
import { sceneViews, NO_SCENE, type Choice } from './scene-views.js';
import type { Request, Status, View } from './view.js';

/** A page that has been silent for this long has gone, whatever its socket says. */
const DEAD_MS = 60_000;
const HEARTBEAT_MS = 500;
const POLICY_VIOLATION = 1008;

export class Viewer {
  private readonly sent = new Map<string, { value: unknown; json: string }>();
  private choice: Choice = {};
  private playing: Player | undefined;
  private refusal: string | null = null;
  private isReady = true;
  private sentMs = 0;

  /** `files` is the path under which the run's files are served. */
  constructor(
    private readonly socket: WebSocket,
    readonly role: Status['role'],
    private readonly desk: Desk,
    private readonly files: string,
  ) {
    const isInRate = rateLimit();
    socket.on('error', () => {});
    socket.on('close', () => desk.leave(this));
    socket.on('message', (message: Buffer) => {
      if (socket.readyState !== socket.OPEN) return;
      if (!isInRate()) return this.dismiss('Too many requests.');
      const request = parseRequest(String(message));
      if (!request) return this.dismiss('This is no request that the console knows.');
      try {
        this.hear(request);
      } catch (error) {
        this.refusal = messageOf(error);
      }
    });
    if (role === 'control') desk.welcome(this);
  }

  update(): void {
    const waitedMs = performance.now() - this.sentMs;
    if (!this.isReady && waitedMs > DEAD_MS) this.socket.terminate();
    if (!this.isReady || this.socket.bufferedAmount > 0) return;
    let view: Partial<View>;
    try {
      view = this.view();
    } catch (error) {
      // The stop button must still work when a journal cannot be shown.
      view = { ...this.deskView(), refusal: `The journal cannot be shown here: ${messageOf(error)}` };
    }
    const changes = Object.entries(view).flatMap(([name, value]) => {
      const before = this.sent.get(name);
      const json = before?.value === value ? before.json : JSON.stringify(value);
      this.sent.set(name, { value, json });
      return json === before?.json ? [] : `"${name}":${json}`;
    });
    if (changes.length === 0 && waitedMs < HEARTBEAT_MS) return;
    [this.isReady, this.sentMs] = [false, performance.now()];
    this.socket.send(`{${changes.join()}}`);
  }

  private get player(): Player | undefined {
    const { timeline, isDriving } = this.desk;
    if (this.playing?.timeline !== timeline)
      this.playing = timeline && new Player(timeline, isDriving || timeline.isGrowing);
    return this.playing;
  }

  private dismiss(reason: string): void {
    this.desk.leave(this);
    this.socket.close(POLICY_VIOLATION, reason);
  }

  private hear(request: Request): void {
    if (request.type !== 'seen') this.refusal = null;
    switch (request.type) {
      case 'seen':
        this.isReady = true;
        return this.desk.hearFrom(this);
      case 'choose':
        this.choice = { ...this.choice, ...request };
        return;
      case 'seek':
        return this.player?.seek(request.timeMs, request.line);
      case 'jump':
        // The cab is then that of the train concerned.
        if (request.mark === 'failure') this.choice.train = undefined;
        return this.player?.jump(request.mark);
      case 'play':
        return this.player?.play(request.isPlaying, request.speed);
      default:
        if (this.role !== 'control') throw new Error('This address can only watch.');
        if ((request.type === 'act' || request.type === 'answer') && this.player?.isLive === false)
          throw new Error('This page shows a replay, so it drives nothing. Press "Live" first.');
        return this.desk.obey(request, this);
    }
  }

  private deskView(): Partial<View> {
    const { desk, role } = this;
    const folder = desk.timeline?.folder;
    const hasReport = folder !== undefined && existsSync(join(folder, RUN_FILES.testReport));
    return {
      status: { ...desk.status(), role, report: hasReport ? this.files + RUN_FILES.testReport : undefined },
      prompt: desk.prompt,
      offer: role === 'control' ? desk.offer() : null,
      manual: desk.manual(this),
      refusal: this.refusal,
    };
  }

  private view(): Partial<View> {
    const [{ pace }, { player }] = [this.desk, this];
    if (!player?.timeline.results) return { ...this.deskView(), ...NO_SCENE };
    const { scene, timeMs } = player.advance();
    const { isLive, isPlaying, speed, line } = player;
    const { lengthMs, isGrowing } = player.timeline;
    return {
      ...this.deskView(),
      transport: { isLive, isPlaying, isGrowing, speed, pace, timeMs, line, lengthMs },
      ...sceneViews(player.timeline, scene, timeMs, this.choice),
    };
  }
}
