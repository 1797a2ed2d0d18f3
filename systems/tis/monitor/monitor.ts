// Watches all of a unit's ports from its first place in a train, and publishes what the specification does not allow.
import { every, formatDuration, type Rig, type Simulation } from 'safeside';
import type { ServicePort } from '../bench/service-port.js';
import type { Sighting } from '../bench/train.js';
import type { RingFigures } from '../ring/figures.js';
import { allowancesOf, type Allowances } from '../unit/allowances.js';
import { PANEL, TASK_MS, type Outline } from '../unit/outline.js';
import { Card } from './card.js';
import type { Context } from './context.js';
import { Fixture } from './fixture.js';
import { DEPARTURES, invariantsOf, OF_EITHER, OF_MPU, type Rule } from './invariants.js';
import { Lead } from './lead.js';
import { Line } from './line.js';
import { Master } from './master.js';
import { Memory } from './memory.js';
import { Orders } from './orders.js';
import { Panel } from './panel.js';
import { Slave } from './slave.js';
import { Statuses } from './statuses.js';
import { Survey, TURN_MS } from './survey.js';
import { Trace, type Span } from './trace.js';

/** What is seen waits this long to be judged, since a stimulus is known only once it has been confirmed. */
const DELAY_MS = 300;
/** A link may take this long to work again after a fault, or after a stall of the rig's. */
const RECOVERY_MS = 1000;
/** Invariants on messages leave out the last 50 ms of a scenario. */
const EDGE_MS = 51;

export class Monitor implements Context {
  readonly allowed: Allowances;
  readonly fixture: Fixture;
  readonly card: Card;
  private readonly lines: Line[];
  private readonly lead: Lead;
  /** Those that follow the ring. */
  private readonly parts: { see(sighting: Sighting): void }[];
  private waiting: [atMs: number, judge: () => void][] = [];
  /** By link, whether it has a fault. Those of the subsystems are left out, since their frames tell what the unit heard. */
  private readonly faults = new Map<string, Trace<boolean>>();
  private readonly stalls: Span[] = [];
  private readonly broken = new Set<Rule>();
  private doubt: string | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
    private readonly device: string,
    readonly outline: Outline,
    readonly figures: RingFigures,
    port: ServicePort,
  ) {
    rig.always(device, invariantsOf({ ...OF_EITHER, ...(outline.isEnd && OF_MPU) }));
    this.allowed = allowancesOf((name, unit) => rig.parameter(`${device}.${name}`, unit));
    this.fixture = new Fixture(outline, this.allowed);
    this.lines = outline.subsystems.map((name) => this.lineOf(name));
    const [orders, statuses, lead] = [new Orders(this), new Statuses(this, this.lines), new Lead(this)];
    const panelLine = this.lines.find(({ name }) => name === PANEL);
    const panel = panelLine && new Panel(this, panelLine, lead);
    const latencyMs = rig.link(device).latencyMs ?? 0;
    const slave = new Slave(this, { lead, orders, statuses }, latencyMs);
    this.parts = panel ? [lead, slave, panel, new Master(this, { lead, orders, panel }, latencyMs)] : [slave];
    [this.lead, this.card] = [lead, new Card(this, statuses)];
    for (const line of this.lines.filter((one) => one !== panelLine))
      line.onPoll = ({ order }, span) =>
        orders.judge(
          Number(order),
          span,
          line.name,
          () => (lead.mayEndRing(span) && (panel!.ordersAt(span) ?? [Number(order)])) || [],
        );
    this.followPort(port, new Memory(this, statuses, this.card));
    this.followRig();
  }

  see(sighting: Sighting): void {
    for (const part of this.parts) part.see(sighting);
  }

  ms(name: string): number {
    return this.rig.parameter(`${this.device}.${name}`, 'ms');
  }

  later(atMs: number, judge: () => void): void {
    this.waiting.push([atMs, judge]);
  }

  depart(rule: Rule, { fromMs, toMs }: Span, seen: string, allowed?: string): void {
    const span = { fromMs: fromMs - RECOVERY_MS, toMs };
    if (this.broken.has(rule) || this.faults.values().some((trace) => !trace.isAlways(false, span))) return;
    const stall = this.stalls.find((one) => one.fromMs <= toMs && one.toMs >= span.fromMs);
    if (stall) {
      this.doubt ??= `The rig stalled for ${formatDuration(stall.toMs - stall.fromMs)}, which may be why it saw ${seen}.`;
      return;
    }
    this.broken.add(rule);
    const atMs = Math.min(toMs, this.simulation.timers.now() - EDGE_MS);
    this.simulation.messages(`${this.device}.${DEPARTURES}`).publish({ rule, seen, allowed }, atMs, atMs);
  }

  private lineOf(name: string): Line {
    const { rig, simulation } = this;
    const { name: link, encoding } = rig.link(`${this.device}.${name}`);
    const line = new Line(this, name, encoding === 'can');
    simulation.overhear(link, (frame, direction, fromMs, toMs) =>
      direction === 'to-device' ? line.note(frame, { fromMs, toMs }) : line.hear(frame, { fromMs, toMs }),
    );
    return line;
  }

  private followPort(port: ServicePort, memory: Memory): void {
    const survey = new Survey(this, port, this.card);
    port.onExchange = (exchange) => {
      survey.see(exchange);
      this.later(exchange.toMs, () => memory.judge(exchange));
    };
    port.onStray = (span, seen) =>
      this.later(span.toMs, () => this.fixture.isAwake(span) && this.depart('service', span, seen));
    every(this.simulation.timers, TURN_MS, () => survey.next());
  }

  /** It hears the stimuli and faults of any step, and not only of this system's. */
  private followRig(): void {
    const { rig, simulation, fixture, device } = this;
    const pins = new Map(fixture.pins.map((pin) => [`${device}.${pin}`, pin]));
    const own = ['', '.loop-b', '.service'].map((port) => rig.link(device + port).name);
    const unconfirmed = new Set<string>();
    simulation.overhearWrites((written, delivery) => {
      const values = Object.entries(written).flatMap(([name, value]) =>
        pins.has(name) ? [[pins.get(name)!, value] as const] : [],
      );
      for (const [pin] of values) unconfirmed[delivery ? 'delete' : 'add'](pin);
      if (!delivery || values.length === 0) return;
      const { fromMs, toMs, isStopped } = delivery;
      fixture.set(Object.fromEntries(values), { fromMs, toMs: Math.max(toMs, rig.now()) });
      // Nobody knows what the fixture holds once a fault has stopped one of its stimuli.
      if (isStopped) this.noteFault('fixture', true, fromMs);
    });
    simulation.watchJournal((event) => {
      if (event.type === 'stall') this.stalls.push({ fromMs: event.t - event.durationMs, toMs: event.t });
      if (event.type === 'fault' && own.includes(event.link))
        this.noteFault(event.link, event.state === 'on', event.t);
    });
    every(simulation.timers, DELAY_MS, () => unconfirmed.size === 0 && this.judge(rig.now() - DELAY_MS));
    simulation.onEnd(() => {
      if (simulation.signal.aborted) return;
      this.judge(rig.now());
      for (const { name } of this.lines.filter(({ isRead }) => !isRead))
        simulation.record({
          type: 'notice',
          message: `The invariants of ${device} could not read the frames of its ${name}.`,
        });
      if (this.doubt) simulation.halt(this.doubt, 'inconclusive');
    });
  }

  private noteFault(link: string, isOn: boolean, atMs: number): void {
    const trace = this.faults.get(link) ?? this.faults.set(link, new Trace(false)).get(link)!;
    trace.set(isOn, { fromMs: atMs, toMs: atMs });
  }

  private judge(untilMs: number): void {
    for (let toMs = untilMs - DELAY_MS + TASK_MS; toMs <= untilMs; toMs += TASK_MS) {
      for (const line of this.lines) line.judgeSilence(toMs);
      this.lead.judgeSilence(toMs);
    }
    const due = this.waiting;
    this.waiting = [];
    for (const one of due) {
      if (one[0] <= untilMs) one[1]();
      else this.waiting.push(one);
    }
  }
}
