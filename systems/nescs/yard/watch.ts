// What is due of a yard processor at all times: the interlocking's controls in its commands, and the feedback in
// its indications.
import { formatDuration, type Rig, type Sample, type Simulation } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { CommandingWatch, type View } from '../invariants/commanding-watch.js';
import { JITTER_MS } from '../invariants/conversation-watch.js';
import type { Interval } from '../invariants/reception.js';
import type { UnitWatch } from '../invariants/unit-watch.js';
import { CYCLE_MS, namesOf } from '../link/datagrams.js';
import { CONTROLS, DEVICES, INDICATIONS } from './reference.js';

const PERIOD_MS = 100;

export class YardWatch extends CommandingWatch {
  /** Undefined where the bench has no wire for the interlocking. */
  private readonly link: string | undefined;
  private readonly signals: { signal: string; device: string; field: string }[];
  private readonly indicationMs: number;
  private indicatedMs: number;

  constructor(
    rig: Rig,
    private readonly simulation: Simulation,
    watch: UnitWatch,
  ) {
    super(watch, rig.now());
    const { state } = watch;
    this.link = rig.device(state.name).ports?.interlocking;
    this.indicationMs = state.timeOf('indication-time') + state.marginMs;
    this.indicatedMs = rig.now();
    this.signals = DEVICES.flatMap((device) =>
      INDICATIONS.map((field) => ({ signal: `${state.name}.indicated-${device}-${field}`, device, field })),
    ).filter(({ signal }) => rig.has(signal));
    if (this.signals.length === 0) return;
    for (const { signal } of this.signals) rig.observe(signal);
    watch.departures.forbid('overstates', 'understates', 'indicates');
    simulation.overhearSamples((sample) => {
      if (!(this.signals[0]!.signal in sample.values)) return;
      this.judgeSilence(sample.fromMs);
      this.indicatedMs = sample.toMs;
      this.judgeIndications(sample);
    });
  }

  protected override judge(partner: string, raws: Raws, at: Interval): void {
    super.judge(partner, raws, at);
    if (this.signals.length > 0) this.judgeSilence(at[0] - CYCLE_MS);
  }

  protected dueTo(device: string, { during, bound }: View): Raws | undefined {
    if (this.link === undefined || this.simulation.isFaulted(this.link)) return undefined;
    const aspects: unknown[] = namesOf('command', 'aspect');
    return Object.fromEntries(
      CONTROLS.map((field) => {
        const wanted = this.watch.state.pin(`wanted-${device}-${field}`).over(...during);
        return [
          field,
          bound(...wanted.map((value) => (aspects.includes(value) ? aspects.indexOf(value) : Number(value)))),
        ];
      }),
    );
  }

  private judgeSilence(untilMs: number): void {
    const { state, departures } = this.watch;
    if (this.link !== undefined && this.simulation.isFaulted(this.link))
      this.indicatedMs = this.simulation.timers.now();
    const gapMs = untilMs - this.indicatedMs;
    // Only the latest cycles count, since it may have been stopped before them.
    const sinceMs = Math.max(this.indicatedMs, untilMs - 2 * CYCLE_MS);
    if (
      gapMs > PERIOD_MS + JITTER_MS + state.marginMs &&
      !state.works(sinceMs - CYCLE_MS, untilMs).includes(false)
    )
      departures.note('indicates', { gap: formatDuration(gapMs) });
  }

  private judgeIndications({ values, fromMs, toMs }: Sample): void {
    if (fromMs < this.firstMs) return;
    const { state, departures } = this.watch;
    const during: Interval = [fromMs - this.indicationMs, toMs];
    const works = state.works(...during);
    for (const { signal, device, field } of this.signals) {
      const shown = values[signal];
      if (shown === true && !(works.includes(true) && this.heard(device, field, { during, bound: Math.max })))
        departures.note('overstates', { signal, shown });
      if (shown === false && !works.includes(false) && this.heard(device, field, { during, bound: Math.min }))
        departures.note('understates', { signal, shown });
    }
  }
}
