// Reads a step's arguments against the bench, and tells the context which signals they use.
import { parseCondition, parseLimits, type Condition } from '../rig/core/signals/condition.js';
import { InputError } from '../rig/core/input-error.js';
import type { Limits } from '../rig/core/checks/measurement.js';
import {
  isWired,
  parseValue,
  unquote,
  type Direction,
  type Signal,
  type Value,
} from '../rig/core/signals/signal.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { formatDuration, parseAmount, parseDurationMs } from '../rig/core/signals/units.js';
import { kinds } from '../rig/device/kinds.js';
import { Answering } from './answering.js';
import { Names, type Binding } from './names.js';

/** Text such as `500 ms` or `"K1.pick-up-time"`, or a number of milliseconds. */
export type Duration = string | number;

/** A signal and what it should show, such as `['K1.current', 'at most 2 A']`. */
export type State = [signal: string, condition: Value];

export const USUAL_WAIT = '10 s';

export class StepArguments extends Names {
  /** @internal */
  readonly answering: Answering;

  constructor(
    private readonly context: ScenarioContext,
    binding: Binding,
  ) {
    super(context.plan, binding, context.derived);
    this.answering = new Answering(binding);
  }

  milliseconds(duration: Duration): number {
    return parseDurationMs(typeof duration === 'number' ? `${duration} ms` : this.withParameters(duration));
  }

  /** As the signal's wire would carry it. */
  value(signal: Signal, written: Value): Value {
    return signal.fit(parseValue(signal, this.resolve(signal, written)));
  }

  use(name: string, direction: Direction): Signal {
    const signal = this.signal(name);
    if (signal.direction !== direction) {
      throw new InputError(
        direction === 'to-device'
          ? `"${signal.name}" comes from the device, so it cannot be set.`
          : `"${signal.name}" is set by the rig, so checking it would show nothing about the device.`,
      );
    }
    this.context.use(signal);
    if (direction === 'from-device' && this.context.plan.devices.has(signal.device))
      this.answering.noteDevice(signal.device);
    return signal;
  }

  /** A port of the kind that the bench has not wired makes the scenario one that is not run, as a signal does. */
  override link(name: string): string {
    const [, owner, port = ''] = /^([^.]*)\.(.*)$/.exec(name) ?? [];
    const device = owner === undefined || this.context.plan.links.has(name) ? undefined : this.device(owner);
    const signals = device?.kind === undefined || device.ports?.[port] ? {} : kinds.get(device.kind).signals;
    const pin = Object.keys(signals).find((one) => signals[one]!.port === port);
    const signal = pin === undefined ? undefined : this.signal(`${device!.name}.${pin}`);
    if (!signal || isWired(signal)) return super.link(name);
    this.context.use(signal);
    return '';
  }

  resolve(signal: Signal, written: Value): Value {
    const isPlain =
      typeof written !== 'string' || signal.type !== 'number' || signal.names?.includes(unquote(written));
    return isPlain ? written : this.withParameters(written);
  }

  condition([name, written]: State): Condition {
    const signal = this.use(name, 'from-device');
    if (signal.isWaveform)
      throw new InputError(`"${signal.name}" is a waveform, so capture it and check a figure of it.`);
    return parseCondition(signal, this.resolve(signal, written));
  }

  limits(text: string, unit: string): Limits {
    const limits = parseLimits(this.withParameters(text), (bound) => parseAmount(bound, unit));
    if (!limits)
      throw new InputError(
        `"${text}" is not a limit. Write "at most …", "at least …", "between … and …" or "… ± …".`,
      );
    return limits;
  }

  span(from: Duration, to: Duration): [number, number] {
    const [fromMs, toMs] = [this.milliseconds(from), this.milliseconds(to)];
    if (fromMs > toMs)
      throw new InputError(
        `the earlier time, ${formatDuration(fromMs)}, is after the later, ${formatDuration(toMs)}.`,
      );
    return [fromMs, toMs];
  }

  lasting(duration: Duration): number {
    const durationMs = this.milliseconds(duration);
    if (durationMs === 0) throw new InputError('staying for no time would show nothing.');
    return durationMs;
  }
}
