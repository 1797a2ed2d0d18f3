// Finds what a step's words refer to on a bench. A kind's name stands for the device of that kind, and a
// family's for the one that a tag chose.
import type { BenchPlan, Device } from '../rig/core/bench.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import type { Signal } from '../rig/core/signals/signal.js';
import { DerivedSignals } from '../rig/core/scenario/derived-signals.js';
import { kinds } from '../rig/device/kinds.js';

/** The device that each `@needs` tag chose, by its kind. */
export type Binding = ReadonlyMap<string, string>;

/** How the names of the line's signals and messages begin. */
export const LINE = 'line.';

export class Names {
  constructor(
    private readonly plan: BenchPlan,
    private readonly binding: Binding,
    private readonly derived?: DerivedSignals,
  ) {}

  device(name: string): Device {
    const { devices } = this.plan;
    const named = devices.get(this.binding.get(name) ?? name);
    if (named) return named;
    const ofKind = [...devices.values()].filter(({ kind }) => kind === name);
    const isChosen = (one: Device): boolean => one.isStandIn ?? [...this.binding.values()].includes(one.name);
    const ofFamily = [...devices.values()].filter(
      (one) => isChosen(one) && kinds.get(one.kind!).families?.includes(name),
    );
    const [only, ...others] = ofKind.length > 0 ? ofKind : ofFamily;
    if (!only) throw new InputError(unknown('device', name, [...devices.keys(), ...this.binding.keys()]));
    if (others.length === 0) return only;
    throw new InputError(
      `the bench has more than one ${name}. Tag the scenario @needs:${name} to run it for each.`,
    );
  }

  signal(reference: string): Signal {
    // A bench may have a device of that name too.
    const isOfLine =
      reference.startsWith(LINE) && (reference.includes('.', LINE.length) || !this.plan.devices.has('line'));
    const ofLine = isOfLine && this.derived?.signal(reference);
    if (ofLine) return ofLine;
    const [device, pin] = this.split(reference, 'signal');
    const name = `${device.name}.${pin}`;
    const signal = this.plan.signals.get(name) ?? this.derived?.signal(name);
    if (signal) return signal;
    const own = [...this.plan.signals.values()].filter((other) => other.device === device.name);
    throw new InputError(
      unknown('signal', name, [...own.map((one) => one.name), ...(this.derived?.namesOf(device.name) ?? [])]),
    );
  }

  parameter(reference: string): string {
    const [{ name, parameters }, key] = this.split(reference, 'parameter');
    if (Object.hasOwn(parameters, key)) return parameters[key]!.value;
    throw new InputError(
      unknown(
        'parameter',
        `${name}.${key}`,
        Object.keys(parameters).map((other) => `${name}.${other}`),
      ),
    );
  }

  /** Puts its value in place of each `"device.parameter"`. */
  withParameters(text: string): string {
    return text.replace(/"([^".]+\.[^".]+)"/g, (_, reference: string) => this.parameter(reference));
  }

  /** A link's own name, that of a device for the link that it speaks on, or `device.port`. */
  link(name: string): string {
    const { links, devices } = this.plan;
    if (links.has(name)) return name;
    if (name.includes('.')) return this.port(name);
    const isDevice =
      devices.has(name) || this.binding.has(name) || [...devices.values()].some(({ kind }) => kind === name);
    const link = isDevice ? this.device(name).link : undefined;
    if (link === undefined || !links.has(link)) throw new InputError(unknown('link', name, links.keys()));
    return link;
  }

  private port(reference: string): string {
    const [{ ports = {} }, port] = this.split(reference, 'port');
    if (!Object.hasOwn(ports, port)) throw new InputError(unknown('wired port', port, Object.keys(ports)));
    return ports[port]!;
  }

  private split(reference: string, what: string): [Device, string] {
    const dot = reference.indexOf('.');
    if (dot >= 0) return [this.device(reference.slice(0, dot)), reference.slice(dot + 1)];
    throw new InputError(
      `${unknown(what, reference, this.plan.signals.keys())} Names are written "device.${what}".`,
    );
  }
}
