// What the scenarios that several NESCS kinds share must know of each kind.
import { InputError } from '../../../rig/core/input-error.js';
import type { Fault } from '../../../rig/core/fault.js';
import type { Value, Values } from '../../../rig/core/signal.js';
import { CYCLE_MS } from '../../../rig/protocols/nescs/datagrams.js';
import { MEDIA } from '../../../rig/systems/nescs/field/boundary-fc.js';
import type { Target } from '../../../rig/systems/nescs/threats.js';
import type { Rig } from '../../rig.js';

/** One conversation of the unit under test, and how its use of that conversation shows from outside. */
export interface Subject extends Target {
  /** The port that carries it, if that is not the unit's own link. */
  port?: string;
  /** What else must be set for it to matter. */
  ambient: Values;
  permissive: Values;
  restrictive: Values;
  /** What the unit shows while it works on each of those, and when it has lost its partner. */
  shows: Record<'permissive' | 'restrictive' | 'lost', Values>;
  /** What it shows while it must not work at all. Unlike the others, this allows for silence. */
  idle: Values;
  /** From a datagram until the unit shows it, and from the last valid one until it shows the loss. */
  followsMs: number;
  losesMs: number;
  /** How its outputs' own datagrams are named. */
  partners: string[];
}

export const prefixed = (prefix: string, values: Values): Values =>
  Object.fromEntries(Object.entries(values).map(([pin, value]) => [prefix + pin, value]));

const across = (prefixes: string[], values: Values): Values =>
  Object.assign({}, ...prefixes.map((prefix) => prefixed(prefix, values))) as Values;

export const PROCEED = { aspect: 'clear', 'ats-p': 3, 'ats-s': true, 'relay-1': true, 'relay-2': true };
export const STOP = { aspect: 'stop', 'ats-p': 0, 'ats-s': false, 'relay-1': false, 'relay-2': false };

const relays = (isUp: boolean): Values => ({ 'output-1': isUp, 'output-2': isUp });

function fieldEnd(permissive: Values, safe: Values): Subject {
  return {
    datagram: 'command',
    echoMs: CYCLE_MS,
    ambient: {},
    permissive: PROCEED,
    restrictive: STOP,
    shows: { permissive, restrictive: { ...safe, obeying: true }, lost: safe },
    // The red lamp is dark without power.
    idle: Object.fromEntries(Object.entries(safe).filter(([pin]) => pin !== 'red')),
    followsMs: 50,
    losesMs: 300,
    partners: [''],
  };
}

const SOUND_FC = { 'lamps-proved': true, 'own-clear': true, 'rear-clear': true, 'input-1': true };

/** No train is about, and the signals beyond the area allow all that they can. */
export const CLEAR_AREA: Values = {
  ...across(['I3-', 'I2-', 'O1-'], SOUND_FC),
  ...prefixed('OH-', { 'input-1': true, 'input-2': true, 'input-3': true }),
  ...prefixed('LC2-', { 'rear-clear-2': true, 'proved-2': true, 'blocks-2': 3 }),
};

const LC_PARTNERS = ['I3-', 'I2-', 'O1-', 'OH-', 'LC2-'];

/** The command after next shows a change at the latest. That one comes from 350 ms to 450 ms on. */
export const NEXT_BUT_ONE_MS = 300;

const controller: Subject = {
  datagram: 'feedback',
  echoMs: 0,
  ambient: CLEAR_AREA,
  permissive: { 'I2-own-clear': true },
  restrictive: { 'I2-own-clear': false },
  shows: {
    permissive: { 'I2-aspect': 'clear', 'I2-time-out': false, 'I3-aspect': 'clear', 'I2-permissive': true },
    restrictive: { 'I2-aspect': 'stop', 'I2-time-out': false, 'I3-aspect': 'caution' },
    lost: { 'I2-aspect': 'stop', 'I2-time-out': true, 'I3-aspect': 'stop' },
  },
  idle: across(LC_PARTNERS, { permissive: false }),
  followsMs: NEXT_BUT_ONE_MS,
  losesMs: NEXT_BUT_ONE_MS,
  partners: LC_PARTNERS,
};

export const NEIGHBOURLY: Subject = {
  ...controller,
  datagram: 'boundary',
  port: 'neighbour',
  permissive: { 'LC2-blocks-2': 3 },
  restrictive: { 'LC2-blocks-2': 0 },
  shows: {
    permissive: { 'I2-aspect': 'clear', 'LC2-permissive': true },
    restrictive: { 'I2-aspect': 'caution' },
    lost: { 'I2-aspect': 'stop' },
  },
  followsMs: 450,
  losesMs: 750,
};

const SUBJECTS: Record<string, Subject> = {
  'nescs-fc': fieldEnd(
    { red: false, yellow: false, green: true, 'p-transponder': 3, 's-transponder': true, ...relays(true) },
    { red: true, yellow: false, green: false, 'p-transponder': 0, 's-transponder': false, ...relays(false) },
  ),
  'nescs-interface-fc': fieldEnd(relays(true), relays(false)),
  'nescs-boundary-fc': fieldEnd(
    across(
      MEDIA.map((medium) => `${medium}-`),
      relays(true),
    ),
    across(
      MEDIA.map((medium) => `${medium}-`),
      relays(false),
    ),
  ),
  'nescs-lc': controller,
  'nescs-yard-processor': {
    ...controller,
    ambient: { ...across(['wanted-D1-', 'wanted-D2-'], PROCEED), 'D1-obeying': true },
    permissive: { 'D1-input-1': true },
    restrictive: { 'D1-input-1': false },
    shows: {
      permissive: {
        'indicated-D1-input-1': true,
        'D1-time-out': false,
        'D1-aspect': 'clear',
        'D1-permissive': true,
      },
      restrictive: { 'indicated-D1-input-1': false, 'D1-time-out': false },
      lost: { 'indicated-D1-input-1': false, 'indicated-D1-obeying': false, 'D1-time-out': true },
    },
    idle: across(['D1-', 'D2-'], { permissive: false }),
    losesMs: 500,
    partners: ['D1-', 'D2-'],
  },
};

const chosen = new WeakMap<Rig, Subject>();

/** A scenario's NESCS unit, which is the device that its `@needs` tag chose. */
export class UnitUnderTest {
  readonly name: string;
  readonly kind: string;

  constructor(private readonly rig: Rig) {
    const [device, rival] = rig.chosen.filter(({ kind = '' }) => kind in SUBJECTS);
    if (!device || rival) throw new InputError('this step needs one @needs tag for a NESCS kind or family.');
    [this.name, this.kind] = [device.name, device.kind!];
  }

  get subject(): Subject {
    return chosen.get(this.rig) ?? SUBJECTS[this.kind]!;
  }

  set subject(subject: Subject) {
    chosen.set(this.rig, subject);
  }

  get link(): string {
    return this.subject.port ? this.pin(this.subject.port) : this.name;
  }

  pin(name: string): string {
    return `${this.name}.${name}`;
  }

  named(values: Values): Values {
    return prefixed(`${this.name}.`, values);
  }

  timeOf(parameter: string): number {
    return this.rig.parameter(this.pin(parameter), 'ms');
  }

  set(values: Values, text: string): Promise<void> {
    return this.rig.setTogether(this.named(values), text);
  }

  /** Runs a check of each of these signals, side by side. */
  each(values: Values, check: (signal: string, value: Value) => Promise<void>): Promise<void> {
    return this.rig.together(
      ...Object.entries(this.named(values)).map(([signal, value]) => check(signal, value)),
    );
  }

  awaits(values: Values, patienceMs: number): Promise<void> {
    return this.each(values, (signal, value) => this.rig.waitUntil(signal, value, patienceMs));
  }

  keeps(values: Values, duration: string | number): Promise<void> {
    return this.each(values, (signal, value) => this.rig.stays(signal, value, duration));
  }

  /** From so long after the latest stimulus. */
  settles(values: Values, afterMs: number, forMs = 3 * CYCLE_MS): Promise<void> {
    return this.each(values, (signal, value) =>
      this.rig.staysAfterStimulus(signal, value, afterMs, afterMs + forMs),
    );
  }

  /** The fault begins after the conversation's next datagram, and checks count from that one. */
  threaten(fault: Fault): Promise<void> {
    return this.rig.faults.injectAfterNext(this.pin(Object.keys(this.subject.permissive)[0]!), fault);
  }
}

type Action = (unit: UnitUnderTest, rig: Rig, ...args: never[]) => Promise<unknown> | void;

/** Gives a step its unit. */
export const onUnit =
  (action: Action) =>
  (rig: Rig, ...args: never[]): Promise<unknown> | void =>
    action(new UnitUnderTest(rig), rig, ...args);
