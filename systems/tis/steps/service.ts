// Reads a unit's memory and card through its service port, and gives what they show as derived signals.
import { prefixed, type Limits, type Rig, type Simulation, type State, type Values } from 'safeside';
import { MOST_BYTES, type Read, type ServicePort, type Window } from '../bench/service-port.js';
import { wordStatus } from '../bench/statuses.js';
import { BODY_BYTES, decodeStatus } from '../layouts.js';
import { MAP, TASK_MS } from '../unit/outline.js';
import { TisSimulator } from './simulator.js';

const QUICK_GAP_MS = 3;
/** A longer limit needs no such fine timing. */
const QUICK_LIMIT_MS = 1000;
const STEADY_GAP_MS = TASK_MS / 5;

/** A window, with the signals that its bytes give. */
export interface View {
  window: Window;
  decode(bytes: Buffer): Values;
}

export class Service {
  private readonly unit: TisSimulator;
  private readonly port: ServicePort;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
  ) {
    this.unit = rig.use(TisSimulator);
    this.port = this.unit.port;
  }

  /** The port may take a task's period and the jitter to answer, and a gap spans two answers. */
  private get maxGapMs(): number {
    return 2 * this.unit.monitor.allowed.serviceMs + 2 * STEADY_GAP_MS;
  }

  private get status(): View {
    const decode = (bytes: Buffer): Values =>
      prefixed('status-', wordStatus(decodeStatus(bytes), this.unit.subsystems));
    return { window: ['memory', MAP.status, BODY_BYTES], decode };
  }

  private get rightStatus(): Values {
    return prefixed('status-', this.unit.rightStatus);
  }

  /** The unit fails if it gives no bytes. */
  async read(...window: Window): Promise<Read & { bytes: Buffer }> {
    const read = await this.port.read(...window);
    if (typeof read.bytes === 'string')
      await this.rig.require(
        false,
        `the service port to give ${window[0]} address 0x${window[1].toString(16)}`,
        `it gave ${read.bytes}`,
      );
    return { ...read, bytes: typeof read.bytes === 'string' ? Buffer.alloc(window[2]) : read.bytes };
  }

  /** Reads a window once. The port must give `bytes`, `a bus error` or `no answer`, as wanted, and any answer in time. */
  async gives(window: Window, wanted: string, spoil?: (request: Buffer) => Buffer): Promise<void> {
    const [space, address] = window;
    const answers = this.simulation.messages(this.unit.pin('service'));
    const mark = answers.mark();
    const { bytes, fromMs, sinceMs } = await this.port.exchange(window, spoil);
    answers.publish({ space, address, answer: typeof bytes === 'string' ? bytes : 'bytes' }, sinceMs);
    const limitsMs: Limits = [null, this.unit.monitor.allowed.serviceMs];
    const isTimed = wanted !== 'no answer' && window[2] <= 2;
    await this.rig.sequence({ ...mark, fromMs }, `${wanted} at ${space} address 0x${address.toString(16)}`, [
      { order: [{ answer: wanted }] },
      ...(isTimed ? [{ until: {}, name: 'time for the service port to answer', limitsMs }] : []),
    ]);
  }

  is(view: View, wanted: Values): Promise<void> {
    return this.poll(view, wanted, QUICK_GAP_MS, (states) =>
      this.rig.together(...states.map((state) => this.rig.is(...state))),
    );
  }

  /** Counts from the latest stimulus. A slow port shows a change up to two of its answers late. */
  comes(what: string, view: View, wanted: Values, limitMs: number): Promise<void> {
    return this.poll(view, wanted, limitMs > QUICK_LIMIT_MS ? STEADY_GAP_MS : QUICK_GAP_MS, (states) =>
      this.rig.withinOfStimulus(limitMs + 2 * this.port.slowestMs, states, `time until ${what}`),
    );
  }

  /** For at least the time in which a slow port is sure to give a whole answer. */
  stays(view: View, wanted: Values, durationMs: number): Promise<void> {
    const lengthMs = Math.max(durationMs, this.maxGapMs);
    return this.poll(view, wanted, STEADY_GAP_MS, (states) =>
      this.rig.together(...states.map((state) => this.rig.stays(...state, lengthMs))),
    );
  }

  /** The status in global memory must become the right one. */
  statusFollows(limitMs: number): Promise<void> {
    return this.comes('the status is right', this.status, this.rightStatus, limitMs);
  }

  statusStays(durationMs: number): Promise<void> {
    return this.stays(this.status, this.rightStatus, durationMs);
  }

  /** Publishes a view's signals for as long as the checks on them last. A wanted number may be a condition too. */
  private async poll(
    view: View,
    wanted: Values,
    gapMs: number,
    check: (states: State[]) => Promise<void>,
  ): Promise<void> {
    const { rig, simulation, unit } = this;
    const maxGapMs = this.maxGapMs * Math.ceil(view.window[2] / MOST_BYTES);
    const blank = view.decode(Buffer.alloc(view.window[2]));
    const states = Object.entries(wanted).map(([name, value]): State => {
      const type = typeof blank[name] === 'number' ? 'number' : 'text';
      simulation.derive(unit.pin(name), { type, maxGapMs });
      return [unit.pin(name), type === 'text' ? `"${value}"` : value];
    });
    let isOver = rig.isDryRun;
    const sample = async (): Promise<void> => {
      while (!isOver) {
        const { bytes, fromMs } = await this.read(...view.window);
        simulation.publish(prefixed(unit.pin(''), view.decode(bytes)), fromMs);
        await rig.wait(gapMs);
      }
    };
    await rig.together(
      check(states).finally(() => (isOver = true)),
      sample(),
    );
  }
}
