// Adds a serial port's own lines to the signals that a protocol can carry.
import { z } from 'zod';
import type { Delivery, Driver, Observer, Purpose } from '../rig/core/bench.js';
import type { Channel } from '../rig/core/links/channel.js';
import { after, every, type Timer, type Timers } from '../rig/core/time/clock.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import type { Direction, Values } from '../rig/core/signals/signal.js';
import { usualMaxGapMs, type Protocol, type Wire } from './link-type.js';

const POLL_MS = 10;
const SET_TIMEOUT_MS = 1000;
const LINES = ['rts', 'dtr', 'cts', 'dsr', 'dcd'] as const;

type Line = (typeof LINES)[number];

const directionOf = (line: Line): Direction =>
  line === 'rts' || line === 'dtr' ? 'to-device' : 'from-device';

class ModemDriver implements Driver {
  readonly forger: Driver['forger'];
  /** The port resets any line that it is not given, so both are always set. Unused ones stay on. */
  private readonly outputs = { rts: true, dtr: true };
  private polling: Timer | undefined;

  constructor(
    private readonly inner: Driver,
    private readonly lines: ReadonlyMap<Wire, Line>,
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly latencyMs: number,
  ) {
    this.forger = inner.forger;
    for (const [{ safe, scaling }, line] of lines)
      if (safe !== undefined) this.outputs[line as 'rts'] = scaling.encode(safe) === 1;
  }

  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly?: boolean): void {
    this.inner.activate(signals, observer, isReadOnly);
    const inputs = [...this.lines].filter(
      ([wire]) => wire.direction === 'from-device' && signals.has(wire.name),
    );
    if (inputs.length === 0) return;
    let isBusy = false;
    const polling = (this.polling = every(this.timers, POLL_MS, () => {
      if (isBusy || !this.channel.modem) return;
      isBusy = true;
      const fromMs = this.timers.now() - this.latencyMs;
      this.channel.modem.get().then(
        (state) => {
          isBusy = false;
          const values = Object.fromEntries(
            inputs.map(([wire, line]) => [wire.name, wire.scaling.decode(Number(state[line as 'cts']))]),
          );
          if (this.polling === polling) observer.look(`${this.channel.name}/modem`, values, fromMs);
        },
        (error) =>
          this.polling === polling &&
          observer.trouble(`The modem lines of "${this.channel.name}" cannot be read: ${messageOf(error)}.`),
      );
    }));
  }

  deactivate(): void {
    this.polling?.cancel();
    this.polling = undefined;
    this.inner.deactivate();
  }

  frames(outputs: readonly string[], purpose: Purpose): string[][] {
    const own = outputs.filter((name) => this.isLine(name));
    const rest = outputs.filter((name) => !own.includes(name));
    return [own, ...(this.inner.frames?.(rest, purpose) ?? [rest])].filter((names) => names.length > 0);
  }

  waitsForTurn(output: string): boolean {
    return !this.isLine(output) && (this.inner.waitsForTurn?.(output) ?? false);
  }

  sample(input: string): boolean {
    return !this.isLine(input) && (this.inner.sample?.(input) ?? false);
  }

  handOver(): Record<string, number> {
    return this.inner.handOver?.() ?? {};
  }

  takeOver(handed: Record<string, number>, driven: readonly string[]): void {
    this.inner.takeOver?.(handed, driven);
  }

  write(values: Values, purpose: Purpose, done: (result: Delivery | Error) => void): void {
    const own = [...this.lines].filter(([wire]) => wire.name in values);
    if (own.length === 0) return this.inner.write(values, purpose, done);
    for (const [wire, line] of own)
      this.outputs[line as 'rts'] = wire.scaling.encode(values[wire.name]!) === 1;
    const rest = Object.fromEntries(
      Object.entries(values).filter(([name]) => own.every(([wire]) => wire.name !== name)),
    );
    const fromMs = this.timers.now();
    const setting = new Promise((resolve, reject) => {
      after(this.timers, SET_TIMEOUT_MS, () => reject(new Error('the port did not respond')));
      (this.channel.modem?.set({ ...this.outputs }) ?? Promise.reject(new Error('this link has none'))).then(
        resolve,
        reject,
      );
    });
    void setting
      .then(
        (): Delivery => ({ fromMs, toMs: this.timers.now() + this.latencyMs }),
        (error) => new Error(`the modem lines cannot be set: ${messageOf(error)}`),
      )
      .then((first) => {
        if (Object.keys(rest).length === 0 || (first instanceof Error && purpose === 'stimulus'))
          return done(first);
        this.inner.write(rest, purpose, (second) =>
          done(first instanceof Error ? first : second instanceof Error ? second : { ...second, fromMs }),
        );
      });
  }

  private isLine(signal: string): boolean {
    return [...this.lines.keys()].some(({ name }) => name === signal);
  }
}

export function withModemLines<Settings extends object, Keys extends object>(
  protocol: Protocol<Settings, Keys>,
): Protocol<Settings, Keys & { modem?: Line }> {
  return {
    ...protocol,
    signalKeys: {
      ...protocol.signalKeys,
      modem: z.enum(LINES).optional().describe('A line of the serial port, in place of a field.'),
    },
    configure(settings, endpoint, locate) {
      const inner = protocol.configure(settings, endpoint, locate);
      const lines = new Map<Wire, Line>();
      return {
        ...inner,
        directionOf: (keys) => (keys.modem ? directionOf(keys.modem) : inner.directionOf?.(keys)),
        add(keys, owner, makeWire) {
          const { modem } = keys;
          if (!modem) return inner.add(keys, owner, makeWire);
          if (Object.keys(protocol.signalKeys).some((key) => key in keys))
            throw new InputError('a modem line cannot be a field as well.');
          if (owner.direction !== directionOf(modem))
            throw new InputError(`${modem} goes ${directionOf(modem).replace('-', ' the ')}.`);
          if (owner.direction === 'to-device' && [...lines.values()].includes(modem))
            throw new InputError(`another signal drives ${modem}.`);
          lines.set(makeWire({ raw: { form: 'integer', bits: 1, signed: false }, isBoolean: true }), modem);
        },
        get drivesOnOpening() {
          return [...lines.keys()].some(({ direction }) => direction === 'to-device');
        },
        maxGapMs: (signal) =>
          [...lines.keys()].some(({ name }) => name === signal)
            ? usualMaxGapMs(POLL_MS, settings.latency)
            : inner.maxGapMs(signal),
        driver: (channel, timers) =>
          new ModemDriver(inner.driver(channel, timers), lines, channel, timers, settings.latency),
      };
    },
  };
}
