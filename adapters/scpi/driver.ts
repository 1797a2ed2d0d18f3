// Polls an instrument's queries, and has each command completed and checked before anything else is asked.
import {
  spanOf,
  type Delivery,
  type Driver,
  type Observer,
  type Purpose,
  type Waveform,
} from '../../rig/core/bench.js';
import { messageOf } from '../../rig/core/input-error.js';
import type { Channel } from '../../rig/core/links/channel.js';
import type { FrameMutator } from '../../rig/core/links/fault.js';
import type { Values } from '../../rig/core/signals/signal.js';
import { every, type Timer, type Timers } from '../../rig/core/time/clock.js';
import { MAX_REPLY_BYTES, pointsIn } from '../../rig/protocols/scpi.js';
import { IDENTIFY, Session, type Reply } from './session.js';
import { commandFor, valueIn, type Placed } from './signals.js';

export interface DriverOptions {
  pollMs: number;
  timeoutMs: number;
  latencyMs: number;
  completion: string | false;
  errors: string | false;
}

type Job = (release: () => void) => void;

const FLAWS = {
  silence: 'no whole reply came in time',
  'too long': `its reply is longer than ${MAX_REPLY_BYTES / 2 ** 20} MiB`,
  'too many': 'more than one reply came',
};
const textOf = ({ bytes }: { bytes: Buffer }): string => bytes.toString('latin1', 0, 200).trim();

export class ScpiDriver implements Driver {
  /** SCPI has no check sum, and a wrong digit could set any voltage. So damage always spoils the header. */
  readonly forger: FrameMutator = {
    corrupt: (frame) => Buffer.concat([Buffer.from('~'), frame]),
    babble: () => Buffer.from('~'),
    forge: () => undefined,
  };

  private readonly session: Session;
  private readonly jobs: Job[] = [];
  private readonly due = new Set<string>();
  /** The inputs that are polled, each with the number of reasons for that. */
  private readonly polled = new Map<string, number>();
  private watch: { observer: Observer; timer: Timer } | undefined;
  private isBusy = false;

  constructor(
    private readonly placed: ReadonlyMap<string, Placed>,
    private readonly channel: Channel,
    private readonly timers: Timers,
    private readonly options: DriverOptions,
  ) {
    this.session = new Session(channel, timers, options.timeoutMs);
  }

  activate(signals: ReadonlySet<string>, observer: Observer, isReadOnly?: boolean): void {
    const round = (): void => {
      for (const [name, reasons] of this.polled) if (reasons > 0) this.due.add(this.placed.get(name)!.query!);
      this.next();
    };
    for (const [name, { query, waveform, 'on-demand': isOnDemand }] of this.placed)
      if (signals.has(name) && query && !waveform)
        this.polled.set(name, Number(!isOnDemand || Boolean(isReadOnly)));
    this.watch = { observer, timer: every(this.timers, this.options.pollMs, round) };
    round();
  }

  deactivate(): void {
    this.watch?.timer.cancel();
    this.watch = undefined;
    this.polled.clear();
    this.due.clear();
  }

  sample(input: string): boolean {
    if (this.polled.has(input)) this.due.add(this.placed.get(input)!.query!);
    this.next();
    return true;
  }

  follow(input: string): () => void {
    const add = (count: number): void =>
      void (this.polled.has(input) && this.polled.set(input, this.polled.get(input)! + count));
    add(1);
    this.sample(input);
    return () => add(-1);
  }

  frames(outputs: readonly string[]): string[][] {
    return outputs.map((name) => [name]);
  }

  write(values: Values, purpose: Purpose, done: (result: Delivery | Error) => void): void {
    const commands = Object.entries(values).map(([name, value]) => commandFor(this.placed.get(name)!, value));
    const deliveries: Delivery[] = [];
    this.enqueue((release) => {
      const next = (result?: Delivery | Error): void => {
        if (result && !(result instanceof Error)) deliveries.push(result);
        if (!(result instanceof Error) && commands.length > 0)
          return this.command(commands.shift()!, purpose, next);
        done(result instanceof Error ? result : spanOf(deliveries));
        release();
      };
      next();
    });
  }

  capture(input: string, done: (result: Waveform | Error) => void): void {
    const { query, waveform, wire } = this.placed.get(input)!;
    const read = (reply: Reply): Waveform | Error => {
      if (typeof reply !== 'object') return new Error(FLAWS[reply]);
      try {
        const raws = pointsIn(reply.bytes, waveform!.type, waveform!.order === 'little');
        if (raws.length < waveform!.points)
          return new Error(`it has only ${raws.length} of its ${waveform!.points} points`);
        return {
          intervalMs: waveform!.interval,
          points: Float64Array.from(raws, (raw) => Number(wire.scaling.decode(raw))),
        };
      } catch (error) {
        return new Error(messageOf(error));
      }
    };
    this.enqueue((release) => this.session.ask(query!, (reply) => (done(read(reply)), release())));
  }

  private command(text: string, purpose: Purpose, done: (result: Delivery | Error) => void): void {
    const { channel, timers, session } = this;
    const { completion, errors } = this.options;
    const { hits } = channel;
    // An old entry of the error queue must not be blamed on this command.
    if (errors) channel.send(Buffer.from('*CLS'));
    const fromMs = timers.now();
    channel.send(Buffer.from(text, 'latin1'));
    const end = (toMs: number, cause?: string): void => {
      const isStopped = channel.hits > hits || channel.hasOutage;
      if (isStopped && purpose === 'stimulus') done({ fromMs, toMs, isStopped });
      else done(cause === undefined ? { fromMs, toMs } : new Error(cause));
    };
    const checkErrors = (toMs?: number): void =>
      !errors
        ? end(toMs!)
        : session.ask(errors, (reply) => {
            const entry = typeof reply === 'object' ? textOf(reply) : undefined;
            const cause =
              entry === undefined ? `no answer to ${errors}` : `after "${text}" it reports ${entry}`;
            end(toMs ?? timers.now(), /^[-+]?0+(,|$)|^no error/i.test(entry ?? '') ? undefined : cause);
          });
    if (completion)
      session.ask(completion, (reply) =>
        typeof reply === 'object' && /^\+?1$/.test(textOf(reply))
          ? checkErrors(timers.now())
          : end(timers.now(), `no 1 in answer to ${completion}`),
      );
    else if (errors) checkErrors();
    // Only an answer to something shows that the command has arrived.
    else
      session.ask(IDENTIFY, (reply) =>
        end(timers.now(), typeof reply === 'object' ? undefined : `no answer to ${IDENTIFY}`),
      );
  }

  private poll(query: string, release: () => void): void {
    const { watch, channel, session, options } = this;
    const inputs = [...this.polled.keys()]
      .map((name) => this.placed.get(name)!)
      .filter((one) => one.query === query);
    const complain = (cause: string): void =>
      watch?.observer.trouble(
        `Could not read ${inputs.map(({ wire }) => wire.name).join(', ')} on link "${channel.name}": ${cause}.`,
      );
    session.ask(query, (reply) => {
      if (watch !== this.watch) return release();
      if (reply === 'too long') complain(FLAWS[reply]);
      else if (typeof reply === 'object') {
        const values = inputs.map(
          (input) => [input.wire.name, valueIn(input, reply.bytes.toString('latin1'))] as const,
        );
        watch?.observer.look(
          `${channel.name}/${query}`,
          Object.fromEntries(values),
          reply.sentMs - options.latencyMs,
        );
      } else if (options.errors && !channel.isExcused)
        // An instrument gives no reply to a query that it does not know, and says why only when asked.
        return session.ask(options.errors, (entry) => {
          if (typeof entry === 'object' && /^-1\d\d/.test(textOf(entry)) && watch === this.watch)
            complain(`after "${query}" it reports ${textOf(entry)}`);
          release();
        });
      release();
    });
  }

  private enqueue(job: Job): void {
    this.jobs.push(job);
    this.next();
  }

  private next(): void {
    const [query] = this.due;
    if (this.isBusy || (this.jobs.length === 0 && query === undefined)) return;
    this.isBusy = true;
    const release = (): void => {
      this.isBusy = false;
      this.next();
    };
    const job = this.jobs.shift();
    if (job) return job(release);
    this.due.delete(query!);
    this.poll(query!, release);
  }
}
