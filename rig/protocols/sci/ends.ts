// The two ends of SCI's handshake, for one element.
import { isOfHandshake, type Fields, type Protocol, type SciCodec, type SciTelegram } from './telegrams.js';

export type Report = [name: string, fields?: Fields];
export type Heard = NonNullable<ReturnType<SciCodec['decode']>>;

export interface Parties {
  protocol: Protocol;
  element: string;
  /** The name under which the element's handshake runs, where that is not its own. */
  controller?: string;
  interlocking: string;
  /** Of the process data interface. */
  version: number;
}

/** The name of the field's end in a telegram of this name. */
export const fieldNameIn = (
  name: string,
  { element, controller = element }: Pick<Parties, 'element' | 'controller'>,
): string => (isOfHandshake(name) ? controller : element);

export interface Element {
  /** Its whole present status. */
  status(): Report[];
  obey(command: SciTelegram): void;
  /** It is no longer under the interlocking's control. */
  released(): void;
}

/** A field element's end. It obeys nothing until it has reported its status. */
export class FieldEnd {
  protected stage: 'idle' | 'checked' | 'established' = 'idle';
  private readonly reported = new Map<string, string>();

  constructor(
    protected readonly parties: Parties,
    protected readonly element: Element,
    private readonly transmit: (telegram: SciTelegram) => void,
  ) {}

  get isEstablished(): boolean {
    return this.stage === 'established';
  }

  hear(telegram: Heard, isCommand: boolean): void {
    if (!this.isOurs(telegram)) return;
    const { name, fields } = telegram;
    const flaw = this.flawOf(telegram);
    if (flaw) return this.reset(flaw);
    if (name === 'close' || name === 'release') return this.lose();
    if (name === 'version-check' && this.stage === 'idle') return this.checkVersion(Number(fields.version));
    if (name === 'initialise' && this.mayInitialise()) return this.initialise();
    if (isCommand && this.mayObey()) this.element.obey(telegram);
    else this.reset('protocol');
  }

  /** Sends each part of the status that has changed. */
  update(): void {
    if (!this.isEstablished) return;
    for (const [name, fields] of this.element.status())
      if (this.reported.get(name) !== JSON.stringify(fields)) this.report(name, fields);
  }

  /** For an event, which is lost unless the interlocking is there to hear it. */
  tell(name: string, fields?: Fields): void {
    if (this.isEstablished) this.send(name, fields);
  }

  lose(): void {
    this.stage = 'idle';
    this.element.released();
  }

  protected isOurs({ name, protocol, sender, receiver }: Heard): boolean {
    const { parties } = this;
    return (
      protocol === parties.protocol &&
      sender === parties.interlocking &&
      receiver === fieldNameIn(name, parties)
    );
  }

  protected flawOf({ flaw }: Heard): Heard['flaw'] {
    return flaw;
  }

  protected mayInitialise(): boolean {
    return this.stage === 'checked';
  }

  protected mayObey(): boolean {
    return this.isEstablished;
  }

  protected checkVersion(asked: number): void {
    const { version } = this.parties;
    if (asked === version) this.stage = 'checked';
    this.send('version-answer', { result: asked === version ? 'matches' : 'differs', version });
  }

  protected initialise(): void {
    this.send('status-begins');
    for (const [name, fields] of this.element.status()) this.report(name, fields);
    this.stage = 'established';
    this.send('initialised');
  }

  protected send(name: string, fields: Fields = {}): void {
    const { protocol, interlocking: receiver } = this.parties;
    this.transmit({ protocol, name, sender: fieldNameIn(name, this.parties), receiver, fields });
  }

  private report(name: string, fields?: Fields): void {
    this.reported.set(name, JSON.stringify(fields));
    this.send(name, fields);
  }

  private reset(reason: string): void {
    this.send('reset', { reason });
    this.lose();
  }
}

const STAGES = ['version-answer', 'status-begins', 'initialised'];

/** The interlocking's end. */
export class InterlockingEnd {
  /** The latest of each telegram since the handshake began. */
  readonly latest = new Map<string, Fields>();
  /** How much of the handshake has come. */
  private stage = -1;

  constructor(
    readonly parties: Parties,
    private readonly transmit: (telegram: SciTelegram, onSent?: () => void) => void,
  ) {}

  get isEstablished(): boolean {
    return this.stage === STAGES.length;
  }

  get hasBegun(): boolean {
    return this.stage >= 0;
  }

  begin(): void {
    this.stage = 0;
    this.latest.clear();
    this.send('version-check', { version: this.parties.version });
  }

  lose(): void {
    this.stage = -1;
  }

  isFrom({ name, protocol, sender, receiver }: Heard): boolean {
    const { parties } = this;
    return (
      protocol === parties.protocol &&
      sender === fieldNameIn(name, parties) &&
      receiver === parties.interlocking
    );
  }

  /** Gives what is wrong with it, if anything is. The handshake must then begin again. */
  hear({ name, fields, flaw }: Heard): string | undefined {
    const problem = flaw ? `a telegram, ${name}, with a ${flaw} error` : this.advance(name, fields);
    if (problem) this.lose();
    return problem;
  }

  send(name: string, fields: Fields = {}, onSent?: () => void): void {
    const { protocol, interlocking: sender } = this.parties;
    this.transmit({ protocol, name, sender, receiver: fieldNameIn(name, this.parties), fields }, onSent);
  }

  private advance(name: string, fields: Fields): string | undefined {
    if (name === 'reset') return `a reset, for a ${fields.reason} error`;
    if (name === 'unavailable') return 'word that it is not available';
    if (name === 'available' || name === 'status-complete') return undefined;
    if (STAGES.includes(name) ? name !== STAGES[this.stage] : this.stage < 2) return `${name} out of turn`;
    if (name === 'version-answer' && fields.result !== 'matches')
      return `version ${fields.version}, and not ${this.parties.version}`;
    if (STAGES.includes(name)) this.stage++;
    if (name === 'version-answer') this.send('initialise');
    this.latest.set(name, fields);
    return undefined;
  }
}
