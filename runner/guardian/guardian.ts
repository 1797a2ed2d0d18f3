// The rig's side of the guardian: a process that holds the bench's lock, and sets the outputs safe if the rig dies or hangs.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { holderText, lockBench } from '../../adapters/bench-lock.js';
import { hardwareOf } from '../../hardware-profiles/links.js';
import type { Profile } from '../../hardware-profiles/profile.js';
import { InputError } from '../../rig/core/input-error.js';
import { packageFile } from '../../rig/core/files/package-files.js';

/** What the rig tells its guardian, again and again, while a scenario is under way. */
export interface Status {
  nowMs: number;
  /** By link: what its driver would hand over. No other link is the guardian's concern. */
  links: Record<string, Record<string, number>>;
  driven: string[];
  /** Set when no other device may be written to. */
  only?: readonly string[];
  /** The run's journal, and the folder under whose lock that is written. */
  journal?: string;
  folder?: string;
}

export type ToGuardian =
  { type: 'lock'; hardware: string[]; holder: string; outputs: string } | { type: 'status'; status?: Status };

export interface FromGuardian {
  refusal?: string;
}

/** The guardian reads the profile itself, and must find in it what the rig did. */
export function outputsOf({ signals, links }: Profile): string {
  const outputs = [...signals.values()].filter(({ safe }) => safe !== undefined);
  return JSON.stringify(outputs.map(({ name, safe, link }) => [name, safe, links.get(link!)?.address]));
}

/** The bench's lock, and on a bench with a real output the process that guards it. */
export class Guardian {
  onLost: () => void = () => {};
  private child: ChildProcess | undefined;
  private exited: Promise<unknown> | undefined;
  private unlock: (() => void) | undefined;

  /** It drives and locks nothing yet, so it can load while the rig does. */
  constructor(private readonly profile: Profile) {
    const isReal = (link = ''): boolean => profile.wired.get(link)?.endpoint.address !== undefined;
    if (
      ![...profile.signals.values()].some(({ direction, link }) => direction === 'to-device' && isReal(link))
    )
      return;
    // In a session of its own, it outlives whatever ends the rig's process group.
    const child = (this.child = fork(
      packageFile('dist/runner/guardian/process.js'),
      [resolve(profile.file)],
      {
        detached: true,
        execArgv: [],
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      },
    ));
    this.exited = once(child, 'exit')
      .catch(() => {})
      .then(() => this.onLost());
    this.keepRigAlive(false);
  }

  get isRunning(): boolean {
    return this.child?.connected ?? false;
  }

  /** Settles once the bench is locked, and the guardian knows the safe values. */
  async lock(purpose: string): Promise<void> {
    const { child, profile } = this;
    const hardware = await hardwareOf(profile.wired.values());
    if (!child) return void (this.unlock = await lockBench(hardware, holderText(purpose)));
    this.keepRigAlive(true);
    this.send({ type: 'lock', hardware, holder: holderText(purpose), outputs: outputsOf(profile) });
    const { refusal } = await Promise.race([
      once(child, 'message').then(([message]) => message as FromGuardian),
      this.exited!.then(() => ({ refusal: 'the guardian could not be started, so nothing was driven.' })),
    ]);
    this.keepRigAlive(false);
    if (refusal === undefined) return;
    await this.release();
    throw new InputError(refusal);
  }

  /** Without a status, every output is as safe as the rig could make it. */
  tell(status?: Status): void {
    this.send({ type: 'status', status });
  }

  async release(): Promise<void> {
    this.onLost = () => {};
    this.unlock?.();
    this.keepRigAlive(true);
    // Its answer to a closed channel is to end, once it has read all that came before.
    if (this.child?.connected)
      this.child.send({ type: 'status' }, () => this.child!.connected && this.child!.disconnect());
    await this.exited;
  }

  private send(message: ToGuardian): void {
    if (this.child?.connected) this.child.send(message, () => {});
  }

  private keepRigAlive(isAwaited: boolean): void {
    for (const handle of [this.child, this.child?.channel]) handle?.[isAwaited ? 'ref' : 'unref']();
  }
}
