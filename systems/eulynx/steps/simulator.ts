import { after, every, InputError, timeInterval, unknown, type Backdrop, type Rig, type StepAction } from 'safeside';
import { isBehind, reasonIn, type LinkSettings } from 'safeside/protocols';
import { Prober, type Seen } from '../prober.js';

const LOOK_MS = 20;
const scenes = new WeakMap<Rig, RastaScene>();

export function linkSettingsOf(rig: Rig, link: string): LinkSettings {
  const settings = rig.backstage.settingsOf(link);
  if (!settings || !('maxAgeMs' in settings))
    throw new InputError(`"${link}" is not a link of the type "rasta".`);
  return settings as LinkSettings;
}

/** A scenario in which the steps speak RaSTA to a device themselves. */
export class RastaScene {
  readonly settings: LinkSettings;
  readonly toleranceMs: number;
  readonly prober: Prober;
  /** What the device's application has sent in this connection. */
  readonly messages: Buffer[] = [];
  /** The device's PDUs before this one are dealt with. */
  from = 0;
  /** When the rig did the latest thing that a time is counted from. */
  markMs = 0;
  private readonly waiters = new Set<() => void>();

  private constructor(
    readonly rig: Rig,
    readonly device: string,
    readonly backdrop: Backdrop,
  ) {
    const link = rig.backstage.link(device);
    this.settings = { ...linkSettingsOf(rig, link) };
    this.toleranceMs = rig.parameter(`${device}.tolerance`, 'ms');
    const toLink = backdrop.tap(link, (frame, sinceMs) => {
      this.prober.hearFrame(frame, sinceMs);
      for (const waiter of this.waiters) waiter();
    });
    this.prober = new Prober(this.settings, backdrop.timers, toLink, (message) =>
      this.messages.push(message),
    );
    backdrop.onEnd(() => this.hangUp());
  }

  /** Undefined in a dry run. */
  static of(rig: Rig): RastaScene | undefined {
    const [device, other] = rig.chosen;
    if (!device || other)
      throw new InputError('this step needs one tag such as @needs:rasta-peer, to say whom it is about.');
    const { backdrop } = rig.backstage;
    if (backdrop && !scenes.has(rig)) scenes.set(rig, new RastaScene(rig, device.name, backdrop));
    return scenes.get(rig);
  }

  /** The device's PDUs since the mark. */
  get news(): Seen[] {
    return this.prober.seen.slice(this.from);
  }

  mark(): void {
    [this.from, this.markMs] = [this.prober.seen.length, this.rig.now()];
  }

  /** Gives whether it came to be so in time. */
  until(isSo: () => unknown, patienceMs: number): Promise<boolean> {
    const { lifeline, timers } = this.backdrop;
    return lifeline.until((resolve) => {
      const waiter = (): void => void (isSo() && resolve(true));
      const waits = [
        every(timers, LOOK_MS, waiter),
        after(timers, patienceMs, () => resolve(Boolean(isSo()))),
      ];
      this.waiters.add(waiter);
      waiter();
      return () => {
        for (const timer of waits) timer.cancel();
        this.waiters.delete(waiter);
      };
    });
  }

  /** The first such PDU since the mark, or the disconnection that came in its place. */
  async next(
    isWanted: (pdu: Seen) => boolean,
    patienceMs = this.settings.maxAgeMs,
  ): Promise<Seen | undefined> {
    const find = (): Seen | undefined => this.news.find((pdu) => pdu.type === 'DiscReq' || isWanted(pdu));
    await this.until(find, patienceMs);
    return find();
  }

  /** A check, which any unsound datagram of the device's fails as well. */
  expectNo(flaw: string | false | undefined, expected: string, role?: 'wait'): Promise<void> {
    return this.rig.backstage.expectNo(this.prober.flaw ?? (flaw || undefined), expected, role);
  }

  /** Judges the time from the mark to a PDU. */
  measure(name: string, { sinceMs, atMs }: Seen, leastMs: number, mostMs: number): Promise<void> {
    const value = timeInterval(Math.max(0, sinceMs - this.markMs), atMs - this.markMs);
    return this.rig.measured(
      name,
      value,
      'ms',
      leastMs > 0 ? `between ${leastMs} ms and ${mostMs} ms` : `at most ${mostMs} ms`,
    );
  }

  /** Ends any connection properly. */
  hangUp(): void {
    const { prober } = this;
    Object.assign(prober, {
      alter: (pdu: unknown) => pdu,
      route: (datagram: Buffer) => prober.transmit(datagram),
    });
    prober.close();
  }

  /** Tries to set a connection up until `isSettled`. A device may still be in an earlier one, which must time out first. */
  async open(isSettled: () => unknown, firstNumber = this.rig.random() * 2 ** 32): Promise<void> {
    const { prober } = this;
    for (let tries = 0; tries < 4; tries++) {
      // A server that is waiting goes on doing so, or it could miss the request.
      if (tries === 0 || prober.state !== 'down') {
        prober.close();
        // A server needs a moment after the last connection, which may be that of the scenario before.
        const isSoon = this.settings.isClient || tries > 0 || prober.seen.length > 0;
        await this.rig.wait(isSoon ? this.toleranceMs : 0);
        this.mark();
        this.messages.length = 0;
        prober.open(firstNumber);
      }
      if (await this.until(isSettled, this.settings.maxAgeMs + this.toleranceMs)) break;
    }
    // What came before is of an earlier connection.
    this.from = Math.max(
      this.from,
      prober.seen.findLastIndex(({ type }) => type.startsWith('Conn')),
    );
  }

  async connect(firstNumber?: number): Promise<void> {
    await this.open(() => this.prober.isUp, firstNumber);
    await this.expectNo(
      !this.prober.isUp && describeAnswer(this.news.at(-1)),
      'a connection to be set up',
      'wait',
    );
  }

  /** Waits for the device's next PDU and confirms it at once, so that both ends' timers have just begun. */
  async fallInStep(): Promise<number> {
    this.mark();
    const pdu = await this.next(({ type }) => type === 'Heartbeat');
    await this.expectNo(pdu?.type !== 'Heartbeat' && describeAnswer(pdu), 'a heartbeat', 'wait');
    this.mark();
    return this.prober.heartbeat();
  }

  /** The device must confirm a new heartbeat of the rig's. */
  async expectAlive(): Promise<void> {
    const earlier = this.news.find(({ type }) => type === 'DiscReq');
    this.mark();
    const sn = this.prober.isUp ? this.prober.heartbeat() : undefined;
    const pdu =
      sn === undefined
        ? earlier
        : await this.next(({ cs, type }) => type === 'Heartbeat' && !isBehind(cs, sn));
    await this.expectNo(
      pdu?.type !== 'Heartbeat' && describeAnswer(pdu),
      'the device to confirm a new heartbeat',
    );
  }
}

export function describeAnswer(pdu: Seen | undefined): string {
  if (!pdu) return 'nothing of the kind came';
  return pdu.type === 'DiscReq' ? `it disconnected, for "${reasonIn(pdu.body)}"` : `it sent ${pdu.type}`;
}

/** A step that has nothing to dry-run but its device. */
export function probing<Args extends unknown[]>(
  action: (scene: RastaScene, ...args: Args) => Promise<unknown> | void,
): StepAction {
  return (rig, ...args) => {
    const scene = RastaScene.of(rig);
    return scene && action(scene, ...(args as unknown as Args));
  };
}

/** For a step's argument that is one of some phrases. It is looked up in the dry run too. */
export function choosing<T>(
  what: string,
  choices: Readonly<Record<string, T>>,
  action: (scene: RastaScene, choice: T, phrase: string) => Promise<unknown> | void,
): StepAction {
  return (rig, phrase: string) => {
    if (!Object.hasOwn(choices, phrase)) throw new InputError(unknown(what, phrase, Object.keys(choices)));
    const scene = RastaScene.of(rig);
    return scene && action(scene, choices[phrase]!, phrase);
  };
}

export const phrasesOf = (choices: object): string =>
  `One of ${Object.keys(choices)
    .map((phrase) => `\`${phrase}\``)
    .join(', ')}.`;
