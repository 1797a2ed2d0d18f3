// Plays an interlocking's side of SCI, telegram by telegram. It shares only the layouts with the reference controllers.
import { InputError, type MessagePattern, type Rig } from 'safeside';
import {
  fieldNameIn,
  sciNamesOf,
  type Fields,
  type PduType,
  type Protocol,
  type SciTelegram,
} from 'safeside/protocols';
import { RastaSimulator } from './simulator.js';

/** What each kind of element must report, and a command that it would be dangerous to obey wrongly. */
interface Sort {
  protocol: Protocol;
  status: string[];
  command: (status: Fields) => [name: string, fields: Fields];
  /** The field of its first status, and the value, that show the command obeyed. */
  obeyed: (command: Fields) => [field: string, value: string | number];
  /** What the fixture shows while it is not obeyed. */
  resting?: [pin: string, condition: string];
}

const SORTS: Partial<Record<string, Sort>> = {
  'sci-point': {
    protocol: 'SCI-P',
    status: ['position'],
    command: ({ position }) => ['move', { position: position === 'left' ? 'right' : 'left' }],
    obeyed: ({ position }) => ['position', position!],
    resting: ['current', 'at most "DEVICE.rest-current"'],
  },
  'sci-section': {
    protocol: 'SCI-TDS',
    status: ['occupancy'],
    command: () => ['force-clear', { mode: 'FC-U' }],
    obeyed: () => ['state', 'vacant'],
  },
  'sci-signal': {
    protocol: 'SCI-LS',
    status: ['shown', 'luminosity'],
    command: () => ['show', { aspect: 'clear', darkness: 'lit' }],
    obeyed: () => ['aspect', 'clear'],
    resting: ['lamp', 'stop'],
  },
};

export function sortOf(rig: Rig): Sort & { device: string } {
  const { name, kind = '' } = rig.chosen[0] ?? {};
  if (!SORTS[kind])
    throw new InputError('this step needs the tag @needs:sci-element, or that of one of its kinds.');
  return { ...SORTS[kind], device: name! };
}

export class SciProber {
  readonly sort: Sort;
  readonly rasta: RastaSimulator;
  /** How far the rig has taken the handshake, where the element must stand there too unless it has sent a reset. */
  stage: 'idle' | 'checked' | undefined;
  private chosen: [name: string, fields: Fields] | undefined;

  constructor(rig: Rig) {
    [this.sort, this.rasta] = [sortOf(rig), rig.use(RastaSimulator)];
  }

  /** The one that the element could obey. */
  get command(): SciTelegram {
    if (!this.chosen)
      throw new InputError('this step needs "the element has a command that it could obey" before it.');
    return this.telegram(...this.chosen);
  }

  /** A status that shows it obeyed. */
  get obeyed(): MessagePattern {
    const [field, value] = this.sort.obeyed(this.command.fields);
    return { telegram: this.sort.status[0], [field]: value };
  }

  /** From the element's first status, as last reported. */
  chooseCommand(): void {
    const status = this.rasta.messages.findLast(({ telegram }) => telegram === this.sort.status[0]);
    this.chosen = this.sort.command((status ?? {}) as Fields);
  }

  telegram(name: string, fields: Fields = {}): SciTelegram {
    const { settings, device } = this.rasta;
    return {
      protocol: this.sort.protocol,
      name,
      fields,
      sender: settings.interlocking,
      receiver: fieldNameIn(name, sciNamesOf(settings, device)),
    };
  }

  send(name: string, fields: Fields = {}): void {
    this.rasta.prober.send(this.rasta.sci.encode(this.telegram(name, fields)));
  }

  /** Gives the element its time to react. */
  pause(): Promise<void> {
    return this.rasta.rig.wait(`"${this.rasta.device}.reaction-time"`);
  }

  /** Sends the command where it must not be obeyed. */
  async tempt(): Promise<void> {
    this.send(this.command.name, this.command.fields);
    await this.pause();
    await this.expectNoObedience();
  }

  expectNoObedience(): Promise<void> {
    return this.rasta.expectMessages('no report that the command was obeyed', [{ never: this.obeyed }]);
  }

  /** Loses the next PDU of each of these types, each way. */
  loseNext(...types: PduType[]): void {
    const { prober } = this.rasta;
    const [sent, heard] = [new Set(types), new Set(types)];
    prober.route = (datagram, { type }) => sent.delete(type) || prober.transmit(datagram);
    prober.loses = ({ type }) => heard.delete(type);
  }

  /** Sends a telegram, and waits for the answer of that name. */
  async ask(
    name: string,
    fields: Fields,
    answer: string,
    patienceMs = this.rasta.settings.maxAgeMs,
  ): Promise<void> {
    this.send(name, fields);
    await this.rasta.simulation.until(
      () => this.rasta.messages.some(({ telegram }) => telegram === answer),
      patienceMs,
    );
  }

  /** The answer to one that differs by `step` is a result, and must name the element's own. */
  async checkVersion(step = 0): Promise<void> {
    const [{ version }, result] = [this.rasta.settings, step === 0 ? 'matches' : 'differs'];
    await this.ask('version-check', { version: (version + step) & 0xff }, 'version-answer');
    const wanted = result === 'matches' ? { result } : { result, version };
    await this.rasta.expectMessages(
      `an answer that the version ${result}`,
      [{ among: { telegram: 'version-answer' }, order: [wanted] }],
      result === 'matches',
    );
  }

  /** It has sent a reset or disconnected since the mark of the messages. */
  get hasLeft(): boolean {
    return !this.rasta.prober.isUp || this.rasta.messages.some(({ telegram }) => telegram === 'reset');
  }

  async establish(): Promise<void> {
    await this.rasta.connect();
    this.stage = 'idle';
    await this.resume();
  }

  /** Completes a handshake that is open or has ended, in the same connection if that stands. */
  async resume(): Promise<void> {
    if (!this.rasta.prober.isUp) return this.establish();
    const stage = this.hasLeft ? 'idle' : this.stage;
    if (!stage) return;
    this.stage = undefined;
    this.rasta.markMessages();
    if (stage === 'idle') await this.checkVersion();
    await this.ask('initialise', {}, 'initialised');
    await this.rasta.expectMessages(
      'initialisation to end',
      [{ count: { telegram: 'initialised' }, limits: [1, null] }],
      true,
    );
  }
}
