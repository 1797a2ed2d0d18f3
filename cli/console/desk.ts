// What all the pages share: the journal on show, and the bench, if one is running.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeCounts } from '../../reports/wording.js';
import { PAUSE_MS, waitOf } from './actions.js';
import { peerOf, type FromBench, type Peer, type ToBench } from './bench-messages.js';
import { DEMONSTRATIONS } from './demonstrations.js';
import { Timeline } from './timeline.js';
import { UnsafeOutputs } from './unsafe-outputs.js';
import type { Manual, Offer, Request, Status, View } from './view.js';

/** What the process of manual mode is started with. */
export interface ManualOrder {
  profile: string;
  devices: string[];
  /** Files that may be chosen beside the shipped lines. */
  lines: string[];
  demonstration?: number;
  /** The outputs that an earlier session may have left driven. */
  unsafe: string[];
  folder: string;
}

export interface Offering extends Pick<ManualOrder, 'profile' | 'lines'> {
  name: string;
  /** The wired outputs of each device. */
  outputs: Map<string, string[]>;
  /** The first page to come is shown a demonstration at once. */
  isShowing: boolean;
}

interface Session {
  owner: object;
  isDemonstration: boolean;
  devices: string[];
  latestMs?: number;
  folder: string;
  exited: Promise<unknown>;
  state?: Omit<Manual, 'isOwn'>;
}

export class Desk {
  timeline: Timeline | undefined;
  prompt: View['prompt'] = null;
  pace: number | undefined;
  private bench: Peer<ToBench, FromBench> | undefined;
  private session: Session | undefined;
  private ending: string | undefined;
  private isStopping = false;
  private readonly earlier = new UnsafeOutputs();
  /** Counts starts and stops, so that a start which is waiting for the bench can be overtaken. */
  private orders = 0;

  /** Without an offering there is no manual mode. */
  constructor(private readonly offering?: Offering) {}

  get isDriving(): boolean {
    return this.bench !== undefined;
  }

  /** Each failure to set an output safe that has not been made good since. */
  get unsafe(): string[] {
    return [...new Set([...this.earlier.messages, ...(this.timeline?.results?.unsafe ?? [])])];
  }

  attach(bench: Peer<ToBench, FromBench>): void {
    [this.bench, this.timeline, this.ending, this.isStopping] = [bench, undefined, undefined, false];
    const end = (message?: string): void => {
      if (this.bench !== bench) return;
      if (this.timeline) this.timeline.writer = 'ended';
      [this.bench, this.prompt, this.pace, this.ending] = [undefined, null, undefined, message];
    };
    bench.listen(
      (message) =>
        message.type === 'ended' ? end(message.message) : this.bench === bench && this.hear(message),
      () => end('The process of the bench ended without a word.'),
    );
  }

  update(): void {
    this.timeline?.read();
    if (this.timeline && this.session?.isDemonstration === false) this.earlier.clear(this.timeline);
  }

  status(): Omit<Status, 'role'> {
    const { timeline, session } = this;
    const results = timeline?.results;
    const taken = session && results?.scenarios[0]!.plan.devices;
    const devices = (results?.devices ?? []).filter(({ name }) => taken?.includes(name) ?? true);
    const unsafe = this.unsafe.map((message) => `OUTPUTS MAY NOT BE SAFE. ${message}`);
    return {
      title: results?.run.profile ?? this.offering?.name ?? '',
      activity: this.activity(),
      real: devices.flatMap(({ name, emulated }) => (emulated ? [] : name)),
      emulated: devices.flatMap(({ name, emulated }) => (emulated ? name : [])),
      isDriving: this.isDriving,
      caveats: session || results?.isUnderWay ? [] : (timeline?.caveats ?? []),
      warnings: [...unsafe, this.ending, timeline?.damage].filter((warning) => warning !== undefined),
    };
  }

  offer(): Offer | null {
    const { offering, session } = this;
    if (!offering || (this.isDriving && !session?.isDemonstration)) return null;
    return {
      profile: offering.name,
      devices: [...offering.outputs.keys()],
      demonstrations: DEMONSTRATIONS.map(({ title }) => title),
    };
  }

  /** Its steps stay on show after it has ended, to be copied. */
  manual(viewer: object): Manual | null {
    const [{ state, owner, latestMs = Infinity } = {}, { timeline }] = [this.session, this];
    if (!state) return null;
    const pauseMs =
      (timeline?.results?.latest?.attempts[0]?.teardownMs ?? timeline?.lengthMs ?? 0) - latestMs;
    const gherkin = state.gherkin + (pauseMs >= PAUSE_MS ? `    And ${waitOf(pauseMs)}\n` : '');
    return { ...state, gherkin, isOwn: owner === viewer && this.isDriving };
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
    if (this.session?.owner === viewer) this.stop('Its page was closed, reloaded or lost.');
  }

  /** For a page that has control. Throws the reason for a refusal. */
  obey(request: Request, viewer: object): void {
    switch (request.type) {
      case 'stop':
        this.orders++;
        return this.stop(`${this.session ? 'It' : 'The run'} was stopped from the console.`);
      case 'release':
        if (!this.manual(viewer)?.isOwn) throw new Error('Manual mode is not running from this page.');
        return this.stop('The bench was released.');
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
    if (this.session !== session) return;
    const { timeline } = this;
    await timeline?.readToEnd();
    this.update();
    const wired = session.devices.flatMap((name) => this.offering!.outputs.get(name) ?? []);
    if (timeline && !session.isDemonstration) this.earlier.remember(timeline, wired);
    this.session = this.timeline = undefined;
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
    const manual: ManualOrder = {
      profile,
      lines,
      devices: [],
      folder,
      unsafe: this.earlier.outputs,
      ...wanted,
    };
    const child = fork(new URL('manual-process.js', import.meta.url), [JSON.stringify(manual)], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    const exited = once(child, 'exit').catch(() => {});
    this.session = {
      owner,
      folder,
      exited,
      devices: manual.devices,
      isDemonstration: wanted.demonstration !== undefined,
    };
    this.attach(peerOf(child));
  }

  private hear(message: FromBench): void {
    if (message.type === 'begun')
      [this.timeline, this.pace] = [
        Object.assign(new Timeline(message.folder), { writer: 'running' as const }),
        message.pace,
      ];
    if (message.type === 'prompt') this.prompt = message.prompt;
    if (message.type === 'time' && this.timeline) this.timeline.clockMs = message.timeMs;
    if (message.type === 'manual' && this.session && this.timeline)
      [this.session.state, this.session.latestMs, this.timeline.steps] = [
        message.manual,
        message.latestMs,
        message.steps,
      ];
  }

  private activity(): string {
    const { timeline, session } = this;
    const results = timeline?.results;
    if (this.isDriving && this.isStopping) return 'Stopping, and setting every output safe';
    if (this.isDriving && !results) return 'Opening the bench';
    if (this.isDriving)
      return !session ? 'Test running' : session.isDemonstration ? 'Demonstration' : 'Manual mode';
    if (!results) return 'Idle';
    if (results.isUnderWay)
      return timeline.isGrowing && !session ? 'Test running in another process' : 'Reading the journal';
    // A run that ends before its first scenario has written nothing, and knows nothing of the outputs.
    const outputs = results.latest ? 'Every output was set safe' : 'No output was written';
    const isTold = this.unsafe.length === 0 && results.complete;
    if (session) {
      const [why] = [...(results.latest?.attempts[0]?.problems ?? []), ...results.problems];
      const what = session.isDemonstration ? 'The demonstration' : 'Manual mode';
      return `${what} has ended. ${why?.message ?? ''}${isTold ? ` ${outputs}` : ''}`;
    }
    return `Verdict: ${results.verdict} (${describeCounts(results)})${isTold && this.isStopping ? `. ${outputs}` : ''}`;
  }
}
