// SCI's handshake and its defences, played telegram by telegram. It shares only the layouts with the reference controllers.
import { InputError, stepGroup, type Rig } from 'safeside';
import { HEADER_BYTES, PROTOCOLS, SciCodec, sciNameOf, type Fields, type Heard, type Protocol, type SciTelegram } from 'safeside/protocols';
import { choosing, phrasesOf, probing, RastaScene } from './simulator.js';

export const steps = stepGroup('SCI handshake');
const { Given, When, Then } = steps;

/** What each kind of element must report, and a command that it would be dangerous to obey wrongly. */
interface Sort {
  protocol: Protocol;
  status: string[];
  command: (status: Fields) => [name: string, fields: Fields];
  /** The field of its first status, and the value, that show the command obeyed. */
  obeyed: (command: Fields) => [field: string, value: unknown];
  /** What the fixture shows while it is not obeyed. */
  resting?: [pin: string, condition: string];
}

const SORTS: Partial<Record<string, Sort>> = {
  'sci-point': {
    protocol: 'SCI-P',
    status: ['position'],
    command: ({ position }) => ['move', { position: position === 'left' ? 'right' : 'left' }],
    obeyed: ({ position }) => ['position', position],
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
const LONGEST_COMMAND_MS = 10_000;

function sortOf(rig: Rig): Sort & { device: string } {
  const { name, kind = '' } = rig.chosen[0] ?? {};
  if (!SORTS[kind])
    throw new InputError('this step needs the tag @needs:sci-element, or that of one of its kinds.');
  return { ...SORTS[kind], device: name! };
}

class Script {
  readonly sort: Sort;
  readonly sci: SciCodec;
  command: [name: string, fields: Fields] | undefined;

  constructor(readonly scene: RastaScene) {
    [this.sort, this.sci] = [sortOf(scene.rig), new SciCodec(scene.settings)];
  }

  /** All that the element has sent in this connection. */
  get heard(): (Heard | undefined)[] {
    return this.scene.messages.map((message) => this.sci.decode(message));
  }

  /** The first status of its kind, as last reported. */
  get status(): Fields | undefined {
    return this.heard.findLast((telegram) => telegram?.name === this.sort.status[0])?.fields;
  }

  get isObeyed(): boolean {
    const [field, value] = this.sort.obeyed(this.command![1]);
    return this.heard.some(
      (telegram) => telegram?.name === this.sort.status[0] && telegram!.fields[field] === value,
    );
  }

  telegram(name: string, fields: Fields = {}): SciTelegram {
    const { settings, device } = this.scene;
    return {
      protocol: this.sort.protocol,
      name,
      fields,
      sender: settings.interlocking,
      receiver: sciNameOf(settings, device),
    };
  }

  /** Sends a telegram, and gives the answer of that name if it comes. */
  async ask(
    name: string,
    fields: Fields,
    answer: string,
    patienceMs = this.scene.settings.maxAgeMs,
  ): Promise<Heard | undefined> {
    const find = (): Heard | undefined => this.heard.find((telegram) => telegram?.name === answer);
    this.scene.prober.send(this.sci.encode(this.telegram(name, fields)));
    await this.scene.until(find, patienceMs);
    return find();
  }

  async checkVersion(): Promise<void> {
    const answer = await this.ask(
      'version-check',
      { version: this.scene.settings.version },
      'version-answer',
    );
    await this.scene.expectNo(
      answer?.fields.result !== 'matches' && 'none came',
      'an answer that the version matches',
      'wait',
    );
  }

  async establish(): Promise<void> {
    await this.scene.connect();
    await this.checkVersion();
    await this.scene.expectNo(
      !(await this.ask('initialise', {}, 'initialised')) && 'it did not',
      'initialisation to end',
      'wait',
    );
  }
}

const scripts = new WeakMap<RastaScene, Script>();
const scriptOf = (scene: RastaScene): Script =>
  scripts.get(scene) ?? scripts.set(scene, new Script(scene)).get(scene)!;

function commandOf(script: Script): SciTelegram {
  if (!script.command)
    throw new InputError('this step needs "the element has a command that it could obey" before it.');
  return script.telegram(...script.command);
}

Given(
  'the element has a command that it could obey',
  'A point is to move, a signal to clear, and a section, which is disturbed first, to be forced clear.',
  async (rig) => {
    const { protocol, device } = sortOf(rig);
    for (const isBroken of protocol === 'SCI-TDS' ? [true, false] : []) {
      await rig.set(`${device}.failure`, isBroken);
      await rig.wait(`"${device}.reaction-time"`);
    }
    const scene = RastaScene.of(rig);
    if (!scene) return;
    const script = scriptOf(scene);
    await script.establish();
    script.command = script.sort.command(script.status ?? {});
  },
);

const STAGES: Record<string, (script: Script) => Promise<unknown>> = {
  'no handshake': ({ scene }) => scene.connect(),
  'only a version check': (script) => script.scene.connect().then(() => script.checkVersion()),
  'only an initialisation': (script) =>
    script.scene
      .connect()
      .then(() => script.ask('initialise', {}, 'initialised', script.scene.settings.heartbeatMs)),
  'a version that differs': async (script) => {
    const { scene } = script;
    await scene.connect();
    const answer = await script.ask(
      'version-check',
      { version: (scene.settings.version + 1) % 256 },
      'version-answer',
    );
    const isRight = answer?.fields.result === 'differs' && answer.fields.version === scene.settings.version;
    await scene.expectNo(!isRight && 'none came', 'an answer that the version differs, with its own');
    await script.ask('initialise', {}, 'initialised', scene.settings.heartbeatMs);
  },
  'a handshake and then a close': async (script) => {
    await script.establish();
    script.scene.prober.send(script.sci.encode(script.telegram('close', { reason: 'normal' })));
  },
  'a whole handshake': (script) => script.establish(),
};

When(
  'the rig connects anew, with {string}',
  phrasesOf(STAGES),
  choosing('stage', STAGES, (scene, reach) => reach(scriptOf(scene))),
);

const bytesOf =
  (change: (bytes: Buffer) => Buffer) =>
  (telegram: SciTelegram, sci: SciCodec): Buffer =>
    change(sci.encode(telegram));
const withByte = (at: number, value: (byte: number) => number): ReturnType<typeof bytesOf> =>
  bytesOf((bytes) => Buffer.from(bytes.map((byte, index) => (index === at ? value(byte) : byte))));

const FORMS: Record<string, (telegram: SciTelegram, sci: SciCodec) => Buffer> = {
  'as it should be': bytesOf((bytes) => bytes),
  'from another sender': (telegram, sci) =>
    sci.encode({ ...telegram, sender: `${telegram.sender.slice(0, 19)}~` }),
  'for another receiver': (telegram, sci) =>
    sci.encode({ ...telegram, receiver: `${telegram.receiver.slice(0, 19)}~` }),
  'under another protocol type': withByte(0, (byte) =>
    Object.values(PROTOCOLS).find((code) => code !== byte)!,
  ),
  'under an unknown message type': withByte(2, (byte) => byte ^ 0x40),
  'with an unknown code': withByte(HEADER_BYTES, (byte) => byte | 0x80),
  'a byte too short': bytesOf((bytes) => bytes.subarray(0, -1)),
  'a byte too long': bytesOf((bytes) => Buffer.concat([bytes, Buffer.alloc(1)])),
};

When(
  'the rig sends that command {string}',
  phrasesOf(FORMS),
  choosing('form', FORMS, (scene, form) => {
    const script = scriptOf(scene);
    scene.prober.send(form(commandOf(script), script.sci));
  }),
);

Then(
  'the element does not obey',
  'By its fixture and its reports for twice its reaction time, and by its status in a new connection.',
  async (rig) => {
    const { resting, device } = sortOf(rig);
    const durationMs = 2 * rig.parameter(`${device}.reaction-time`, 'ms');
    await (resting
      ? rig.stays(`${device}.${resting[0]}`, resting[1].replace('DEVICE', device), durationMs)
      : rig.wait(durationMs));
    const scene = RastaScene.of(rig);
    if (!scene) return;
    const script = scriptOf(scene);
    const wasObeyed = commandOf(script) && script.isObeyed;
    await script.establish();
    await scene.expectNo(
      (wasObeyed || script.isObeyed) && 'its status says that it was',
      'the command not to be obeyed',
    );
  },
);

Then(
  'the element obeys',
  'It reports the commanded state within 10 s.',
  probing(async (scene) => {
    const script = scriptOf(scene);
    commandOf(script);
    await scene.expectNo(
      !(await scene.until(() => script.isObeyed, LONGEST_COMMAND_MS)) && 'it was not',
      'the command to be obeyed',
    );
  }),
);

Then(
  'the handshake was in order, with the whole status in it',
  'Every telegram is well formed, and from the element to the interlocking.',
  probing((scene) => {
    const script = scriptOf(scene);
    const { sender: interlocking, receiver: element, protocol } = script.telegram('');
    const heard = script.heard.filter((telegram) => telegram?.name !== 'available');
    const isSound = (one: Heard | undefined): boolean =>
      one?.protocol === protocol && one.sender === element && one.receiver === interlocking && !one.flaw;
    const names = heard.map((telegram) => telegram?.name);
    const inside = names.slice(2, names.indexOf('initialised'));
    const isInOrder =
      names[0] === 'version-answer' &&
      names[1] === 'status-begins' &&
      script.sort.status.every((name) => inside.includes(name));
    const flaw = !heard.every(isSound)
      ? 'a telegram was malformed or misaddressed'
      : !isInOrder && `it sent ${names.join(', ')}`;
    return scene.expectNo(
      flaw,
      `version-answer, status-begins, ${script.sort.status.join(', ')} and initialised`,
    );
  }),
);

Then(
  'the movement is reported as failed at the cut-off time',
  'Of an SCI point: no sooner, and at most 500 ms later.',
  (rig) => {
    const cutOffMs = rig.parameter('sci-point.cut-off-time', 'ms');
    return rig.becomes('sci-point.failed', true, [cutOffMs, cutOffMs + 500]);
  },
);
