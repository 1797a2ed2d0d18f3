// Speaks RaSTA to a device for the steps, and journals what it sends as decoded messages.
import {
  describeMessage,
  InputError,
  matches,
  pathsIn,
  unknown,
  type Fields,
  type MessageMark,
  type MessagePattern,
  type MessageStream,
  type Rig,
  type SequenceRule,
  type Simulation,
  type StepAction,
  type Timing,
} from 'safeside';
import {
  digestOf,
  isOfHandshake,
  SciCodec,
  sciNamesOf,
  VERSION,
  type LinkSettings,
} from 'safeside/protocols';
import { Prober, type Seen } from '../prober.js';
import { fieldsOfMessage, fieldsOfPdu, WRAP } from './decoded.js';

const UNSOUND: SequenceRule = { never: { isSound: false } };

export function linkSettingsOf(rig: Rig, link: string): LinkSettings {
  const { settings } = rig.link(link);
  if (!settings || !('maxAgeMs' in settings))
    throw new InputError(`"${link}" is not a link of the type "rasta".`);
  return settings as LinkSettings;
}

/** The device that a scenario's one `@needs` tag chose. */
function chosenOf({ chosen: [device, other] }: Rig): string {
  if (!device || other)
    throw new InputError('this step needs one tag such as @needs:rasta-peer, to say whom it is about.');
  return device.name;
}

export class RastaSimulator {
  readonly device: string;
  readonly settings: LinkSettings;
  readonly toleranceMs: number;
  readonly prober: Prober;
  readonly sci: SciCodec;
  /** Each datagram, once for each channel that it came by. */
  readonly copies: MessageStream;
  /** What the device's application has sent since the mark of the messages. */
  messages: Fields[] = [];
  private readonly pdus: MessageStream;
  private readonly delivered: MessageStream;
  private readonly heard: { number: number; fields: Fields; pdu?: Seen }[] = [];
  /** Where checks begin. Its time is when the rig did the latest thing that a time is counted from. */
  private since: MessageMark;
  private messagesSince: MessageMark;
  private firstUnsound: MessageMark | undefined;

  constructor(
    readonly rig: Rig,
    readonly simulation: Simulation,
  ) {
    const device = (this.device = chosenOf(rig));
    const link = rig.link(device).name;
    this.settings = { ...linkSettingsOf(rig, link) };
    this.sci = new SciCodec(this.settings);
    this.toleranceMs = rig.parameter(`${device}.tolerance`, 'ms');
    this.pdus = simulation.messages(`${device}.pdus`);
    this.copies = simulation.messages(`${device}.copies`);
    this.delivered = simulation.messages(`${device}.messages`);
    [this.since, this.messagesSince] = [this.pdus.mark(), this.delivered.mark()];
    const toLink = simulation.port(link, (frame, sinceMs) => this.prober.hearFrame(frame, sinceMs));
    const { element, controller } = sciNamesOf(this.settings, device);
    this.prober = new Prober(this.settings, simulation.timers, toLink, (message) => {
      const fields = fieldsOfMessage(message, this.sci);
      // A controller reports its other elements too, and their status is not this one's.
      if (
        controller &&
        fields.isSound &&
        fields.sender !== element &&
        !isOfHandshake(String(fields.telegram))
      )
        return;
      this.messages.push(fields);
      this.delivered.publish(fields);
    });
    this.prober.onPdu = (pdu, flaw) => this.hear(pdu, flaw);
    this.prober.onCopy = ({ number, datagram }, channels) => {
      for (const channel of pathsIn(channels))
        this.copies.publish({ number, channel, digest: digestOf(datagram) });
    };
    simulation.onEnd(() => this.hangUp());
  }

  /** The device's PDUs since the mark. */
  get news(): Seen[] {
    return this.heard.slice(this.since.first).flatMap(({ pdu }) => pdu ?? []);
  }

  get markMs(): number {
    return this.since.fromMs;
  }

  mark(): void {
    this.since = this.pdus.mark();
  }

  markMessages(): void {
    [this.messages, this.messagesSince] = [[], this.delivered.mark()];
  }

  /** A check of the PDUs since the mark. Any unsound datagram of the device's fails it as well. */
  async expect(expected: string, rules: SequenceRule[], isSetUp = false): Promise<void> {
    await this.expectSoundness();
    await this.rig.sequence(this.since, expected, [...rules, UNSOUND], isSetUp);
  }

  /** The same for the messages since their mark. */
  async expectMessages(expected: string, rules: SequenceRule[], isSetUp = false): Promise<void> {
    await this.expectSoundness();
    await this.rig.sequence(this.messagesSince, expected, rules, isSetUp);
  }

  /** Waits for the first PDU that is `telling`, or for a disconnection, which must be as `wanted`. */
  async expectNext(
    expected: string,
    telling: MessagePattern,
    wanted: MessagePattern,
    {
      patienceMs = this.settings.maxAgeMs,
      timing,
      isSetUp,
    }: { patienceMs?: number; timing?: Timing; isSetUp?: true } = {},
  ): Promise<Seen> {
    const among = [telling, { type: 'DiscReq' }];
    const find = (): Seen | undefined =>
      this.heard.slice(this.since.first).find(({ fields }) => matches(fields, among))?.pdu;
    await this.simulation.until(find, patienceMs);
    await this.expect(
      expected,
      [{ among, order: [wanted] }, ...(timing ? [{ until: among, ...timing }] : [])],
      isSetUp,
    );
    return find()!;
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
        this.markMessages();
        prober.open(firstNumber);
      }
      if (await this.simulation.until(isSettled, this.settings.maxAgeMs + this.toleranceMs)) break;
    }
    if (this.heard.length === 0) await this.failSilence(firstNumber);
    // What came before is of an earlier connection.
    const latest = this.heard.findLast(({ pdu }) => pdu?.type.startsWith('Conn'));
    if (latest) this.since.first = Math.max(this.since.first, latest.number);
  }

  async connect(firstNumber?: number): Promise<void> {
    this.hangUp();
    this.prober.offer(VERSION);
    await this.open(() => this.prober.isUp, firstNumber);
    await this.expectSoundness();
    const last = this.heard.slice(this.since.first).at(-1);
    const seen = this.prober.isUp
      ? 'it was'
      : last
        ? `the last that came was ${describeMessage(last.fields)}`
        : 'nothing came';
    await this.rig.require(this.prober.isUp, 'a connection to be set up', seen);
  }

  /** Waits for the device's next PDU and confirms it at once, so that both ends' timers have just begun. */
  async fallInStep(): Promise<number> {
    this.mark();
    await this.expectNext('a heartbeat', { type: 'Heartbeat' }, { type: 'Heartbeat' }, { isSetUp: true });
    this.mark();
    return this.prober.heartbeat();
  }

  /** The device must confirm a new heartbeat of the rig's. */
  async expectAlive(): Promise<void> {
    const expected = 'the device to confirm a new heartbeat';
    if (!this.prober.isUp) {
      await this.expect(expected, [{ never: { type: 'DiscReq' } }], true);
      return this.rig.require(false, expected, 'the connection was down');
    }
    this.mark();
    const cs = { from: this.prober.heartbeat(), modulus: WRAP };
    await this.expectNext(expected, { type: 'Heartbeat', cs }, { type: 'Heartbeat' });
  }

  /** A peer that has hung, or was never there, has shown nothing. One that answers a plain request has ignored the step's. */
  private async failSilence(firstNumber: number): Promise<void> {
    const { prober, simulation, settings } = this;
    this.hangUp();
    prober.offer(VERSION);
    prober.open(firstNumber);
    if (!(await simulation.until(() => this.heard.length > 0, settings.maxAgeMs)))
      simulation.halt(
        `Nothing came from ${this.device}, so it could not be tested. Is it running, with these addresses?`,
        'error',
      );
    await this.rig.require(
      false,
      'an answer to the set-up',
      'none came in four tries, though the device is running',
    );
  }

  private async expectSoundness(): Promise<void> {
    if (this.firstUnsound)
      await this.rig.sequence(this.firstUnsound, 'only sound datagrams', [UNSOUND], true);
  }

  private hear(pdu: Seen | undefined, flaw: string | undefined): void {
    const fields = { flaw, ...(pdu && fieldsOfPdu(pdu, this.prober.seen.at(-2))), isSound: !flaw };
    const mark = this.pdus.publish(fields, pdu?.sinceMs);
    this.heard.push({ number: mark.first, fields, pdu });
    if (flaw) this.firstUnsound ??= mark;
  }
}

/** A step that has nothing to dry-run but its device, since the bench may lack the link. */
export function probing<Args extends unknown[]>(
  action: (rasta: RastaSimulator, ...args: Args) => Promise<unknown> | void,
): StepAction {
  return (rig, ...args) =>
    rig.isDryRun ? void chosenOf(rig) : action(rig.use(RastaSimulator), ...(args as unknown as Args));
}

/** For a step's argument that is one of some phrases. It is looked up in the dry run too. */
export function choosing<T>(
  what: string,
  choices: Readonly<Record<string, T>>,
  action: (rasta: RastaSimulator, choice: T, phrase: string) => Promise<unknown> | void,
): StepAction {
  return (rig, phrase: string) => {
    if (!Object.hasOwn(choices, phrase)) throw new InputError(unknown(what, phrase, Object.keys(choices)));
    return probing((rasta) => action(rasta, choices[phrase]!, phrase))(rig);
  };
}

export const phrasesOf = (choices: object): string =>
  `One of ${Object.keys(choices)
    .map((phrase) => `\`${phrase}\``)
    .join(', ')}.`;
