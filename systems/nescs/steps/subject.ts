// What the scenarios that several NESCS kinds share must know of each kind.
import {
  InputError,
  prefixed,
  type Fault,
  type Rig,
  type Simulation,
  type Value,
  type Values,
} from 'safeside';
import { CYCLE_MS } from '../link/datagrams.js';
import { MEDIA } from '../field/boundary-fc.js';
import type { UnitWatch } from '../invariants/unit-watch.js';
import { watchUnit } from '../invariants/watches.js';
import { FLAWS, following, type Target } from '../threats.js';
import { COMMANDING, FOLLOWS_MS, PROCEED, STOP } from './commanding-subjects.js';

export { FOLLOWS_MS, PROCEED, STOP };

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
  /** Those of them that are neighbours, on two paths. */
  neighbours?: string[];
}

const across = (prefixes: string[], values: Values): Values =>
  Object.assign({}, ...prefixes.map((prefix) => prefixed(prefix, values))) as Values;

const relays = (isUp: boolean): Values => ({ 'output-1': isUp, 'output-2': isUp });

type FieldEnd = Omit<Subject, 'followsMs' | 'losesMs'>;

function fieldEnd(permissive: Values, safe: Values): FieldEnd {
  return {
    datagram: 'command',
    echoMs: CYCLE_MS,
    ambient: {},
    permissive: PROCEED,
    restrictive: STOP,
    shows: { permissive, restrictive: { ...safe, obeying: true }, lost: safe },
    // The red lamp is dark without power.
    idle: Object.fromEntries(Object.entries(safe).filter(([pin]) => pin !== 'red')),
    partners: [''],
  };
}

const SUBJECTS: Record<string, FieldEnd> = {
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
};

/** A scenario's NESCS unit, which is the device that its `@needs` tag chose. */
export class UnitUnderTest {
  readonly name: string;
  readonly kind: string;
  /** Holds it to its invariants. */
  readonly watch: UnitWatch;
  subject: Subject;

  constructor(
    private readonly rig: Rig,
    simulation: Simulation,
  ) {
    const [device, rival] = rig.chosen.filter(({ kind = '' }) => kind in SUBJECTS || kind in COMMANDING);
    if (!device || rival) throw new InputError('this step needs one @needs tag for a NESCS kind or family.');
    [this.name, this.kind] = [device.name, device.kind!];
    const fieldEnd = SUBJECTS[this.kind];
    this.subject = fieldEnd
      ? { ...fieldEnd, followsMs: this.timeOf('output-time'), losesMs: this.timeOf('reaction-time') }
      : COMMANDING[this.kind]!(rig, this.name);
    this.watch = watchUnit(rig, simulation, this.name);
  }

  get link(): string {
    return this.subject.port ? this.pin(this.subject.port) : this.name;
  }

  turnTo(partner: string): void {
    if (!(this.kind in COMMANDING)) throw new InputError('a field end has only one partner.');
    this.subject = COMMANDING[this.kind]!(this.rig, this.name, partner);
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

  /** Its partners say only zeros from now on. A commanding end hears that with its next command's answer. */
  setSafe(): Promise<void> {
    const pins = Object.keys({ ...this.subject.ambient, ...this.subject.permissive });
    return this.set(
      Object.fromEntries(pins.map((pin) => [pin, this.rig.safeValue(this.pin(pin))])),
      'the safe side',
    );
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

  /** Sets these, and waits until the unit shows those. */
  async bringUp(values: Values, shown: Values): Promise<void> {
    await this.set(values, 'its data');
    // Until its watchdogs have run out, the unit may still show what the scenario before left.
    await this.rig.wait(Math.max(FOLLOWS_MS, this.subject.losesMs));
    await this.awaits(shown, this.timeOf('restart-time') + this.timeOf('recovery-time'));
  }

  /** Datagrams with these values, and each flaw in turn, must not change what it shows. */
  async resists(target: Target & { port?: string }, values: Values, shown: Values): Promise<void> {
    const { faults } = this.rig;
    // An order of any length is intact.
    for (const flaw of FLAWS.filter((one) => one !== 'a byte too many' || target.datagram !== 'order')) {
      await faults.injectAfterNext(
        this.pin(Object.keys(values)[0]!),
        following(target, flaw, this.named(values)),
      );
      await this.keeps(shown, 4 * CYCLE_MS);
      await faults.restore(target.port ? this.pin(target.port) : this.name);
    }
    await this.keeps(shown, 2 * CYCLE_MS);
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
    action(rig.use(UnitUnderTest), rig, ...args);
