import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeCounts } from '../../reports/wording.js';
import { peerOf, type FromBench, type Peer, type ToBench } from './bench-messages.js';
import { DEMONSTRATIONS } from './demonstrations.js';
import { Timeline } from './timeline.js';
import type { Manual, Offer, Request, Status, View } from './view.js';

/** What the process of manual mode is started with. */
export interface ManualOrder {
  profile: string;
  devices: string[];
  /** Files that may be chosen beside the shipped lines. */
  lines: string[];
  demonstration?: number;
  folder: string;
}

export interface Offering extends Pick<ManualOrder, 'profile' | 'devices' | 'lines'> {
  name: string;
  /** The first page to come is shown a demonstration at once. */
  isShowing: boolean;
}

interface Session {
  owner: object;
  isDemonstration: boolean;
  folder: string;
  exited: Promise<unknown>;
  state?: Omit<Manual, 'isOwn'>;
}

/** What all the pages share: the journal on show, and the bench, if one is running. */
export class Desk {
  timeline: Timeline | undefined;
  prompt: View['prompt'] = null;
  pace: number | undefined;
  private bench: Peer<ToBench, FromBench> | undefined;
  private session: Session | undefined;
  private ending: string | undefined;
  private isStopping = false;
  /** Counts starts and stops, so that a start which is waiting for the bench can be overtaken. */
  private orders = 0;

  /** Without an offering there is no manual mode. */
  constructor(private readonly offering?: Offering) {}

  get isDriving(): boolean {
    return this.bench !== undefined;
  }

  attach(bench: Peer<ToBench, FromBench>): void {
    [this.bench, this.timeline, this.ending, this.isStopping] = [bench, undefined, undefined, false];
    const end = (message?: string): void => {
      if (this.bench === bench)
        [this.bench, this.prompt, this.pace, this.ending] = [undefined, null, undefined, message];
    };
    bench.listen(
      (message) =>
        message.type === 'ended' ? end(message.message) : this.bench === bench && this.hear(message),
      () => end('OUTPUTS MAY NOT BE SAFE: the process of the bench ended without a word.'),
    );
  }

  update(): void {
    this.timeline?.read();
  }

  status(): Omit<Status, 'role'> {
    const { timeline, session } = this;
    const results = timeline?.results;
    const unsafe = (results?.unsafe ?? []).map((message) => `OUTPUTS MAY NOT BE SAFE. ${message}`);
    return {
      title: results?.run.profile ?? this.offering?.name ?? '',
      activity: this.activity(),
      isEmulated: results?.run.devices.some(({ emulated }) => emulated) ?? false,
      isDriving: this.isDriving,
      warnings: [
        ...unsafe,
        this.ending,
        timeline?.damage,
        session || !results?.complete ? undefined : results.problems[0]?.message,
      ].filter((warning) => warning !== undefined),
    };
  }

  offer(): Offer | null {
    const { offering, session } = this;
    if (!offering || (this.isDriving && !session?.isDemonstration)) return null;
    return {
      profile: offering.name,
      devices: offering.devices,
      demonstrations: DEMONSTRATIONS.map(({ title }) => title),
    };
  }

  /** Its steps stay on show after it has ended, to be copied. */
  manual(viewer: object): Manual | null {
    const { state, owner } = this.session ?? {};
    return state ? { ...state, isOwn: owner === viewer && this.isDriving } : null;
  }

  welcome(viewer: object): void {
    if (
      !this.offering?.isShowing ||
      (this.isDriving && !this.isStopping) ||
      this.session?.isDemonstration === false
    )
      return;
    void this.start(viewer, { demonstration: 0 });
  }

  hearFrom(viewer: object): void {
    if (this.session?.owner === viewer) this.bench?.offer({ type: 'alive' });
  }

  leave(viewer: object): void {
    if (this.session?.owner === viewer) this.stop('The page was lost.');
  }

  /** For a page that has control. Throws the reason for a refusal. */
  obey(request: Request, viewer: object): void {
    switch (request.type) {
      case 'stop':
        this.orders++;
        return this.stop('The run was stopped from the console.');
      case 'pace':
        if (this.pace !== undefined) this.pace = request.pace;
        return this.bench?.send(request);
      case 'answer':
        return this.bench?.send(request);
      case 'act':
        if (!this.manual(viewer)?.isOwn) throw new Error('Manual mode is not running from this page.');
        return this.bench?.send(request);
      case 'manual':
      case 'demonstrate':
        if (!this.offer()) throw new Error('The bench is not free for manual mode.');
        if (request.type === 'manual') return void this.start(viewer, { devices: request.devices });
        if (!DEMONSTRATIONS[request.index]) throw new Error('There is no such demonstration.');
        return void this.start(viewer, { demonstration: request.index });
    }
  }

  /** Settles once manual mode has gone safe and left nothing behind. */
  async close(): Promise<void> {
    const { session } = this;
    if (!session) return;
    this.stop('The console was closed.');
    await session.exited;
    this.update();
    rmSync(session.folder, { recursive: true, force: true });
  }

  private stop(message: string): void {
    this.isStopping = this.isDriving;
    this.bench?.send({ type: 'stop', message });
  }

  private async start(owner: object, wanted: Partial<ManualOrder>): Promise<void> {
    const order = ++this.orders;
    await this.close();
    if (order !== this.orders) return;
    const { profile, lines } = this.offering!;
    const folder = mkdtempSync(join(tmpdir(), 'safeside-console-'));
    const manual: ManualOrder = { profile, lines, devices: [], folder, ...wanted };
    const child = fork(new URL('manual-process.js', import.meta.url), [JSON.stringify(manual)], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    const exited = once(child, 'exit').catch(() => {});
    this.session = { owner, folder, exited, isDemonstration: wanted.demonstration !== undefined };
    this.attach(peerOf(child));
  }

  private hear(message: FromBench): void {
    if (message.type === 'begun')
      [this.timeline, this.pace] = [new Timeline(message.folder, true), message.pace];
    if (message.type === 'prompt') this.prompt = message.prompt;
    if (message.type === 'time' && this.timeline) this.timeline.clockMs = message.timeMs;
    if (message.type === 'manual' && this.session && this.timeline)
      [this.session.state, this.timeline.steps] = [message.manual, message.steps];
  }

  private activity(): string {
    const { timeline, session } = this;
    const results = timeline?.results;
    if (this.isDriving && this.isStopping) return 'Stopping, and setting every output safe';
    if (this.isDriving && !results) return 'Opening the bench';
    if (this.isDriving)
      return !session ? 'Test running' : session.isDemonstration ? 'Demonstration' : 'Manual mode';
    if (!results) return 'Idle';
    if (!results.complete)
      return timeline.isGrowing
        ? 'Test running in another process'
        : 'Incomplete run: its journal has no end';
    const isSafe = results.unsafe.length === 0;
    if (session) return isSafe ? 'Stopped. Every output was set safe' : 'Stopped';
    return `Verdict: ${results.verdict} (${describeCounts(results)})${isSafe && this.isStopping ? '. Every output was set safe' : ''}`;
  }
}
