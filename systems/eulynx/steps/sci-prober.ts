// Plays an interlocking's side of SCI, telegram by telegram. It shares only the layouts with the reference controllers.
import { InputError, type MessagePattern, type Rig } from 'safeside';
import { fieldNameIn, sciNamesOf, type Fields, type Protocol, type SciTelegram } from 'safeside/protocols';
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

  /** The answer to one that differs is a result, and must name the element's own. */
  async checkVersion(result: 'matches' | 'differs' = 'matches'): Promise<void> {
    const { version } = this.rasta.settings;
    await this.ask(
      'version-check',
      { version: result === 'matches' ? version : (version + 1) % 256 },
      'version-answer',
    );
    const wanted = result === 'matches' ? { result } : { result, version };
    await this.rasta.expectMessages(
      `an answer that the version ${result}`,
      [{ among: { telegram: 'version-answer' }, order: [wanted] }],
      result === 'matches',
    );
  }

  async establish(): Promise<void> {
    await this.rasta.connect();
    await this.checkVersion();
    await this.ask('initialise', {}, 'initialised');
    await this.rasta.expectMessages(
      'initialisation to end',
      [{ count: { telegram: 'initialised' }, limits: [1, null] }],
      true,
    );
  }
}
