// The faults that a step can inject.
import { POWER_CUT } from '../rig/core/bench.js';
import type { Fault } from '../rig/core/links/fault.js';
import * as faults from '../rig/core/links/faults.js';
import { InputError, unknown } from '../rig/core/input-error.js';
import { formatValue, type Direction, type Value } from '../rig/core/signals/signal.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { parseAmount } from '../rig/core/signals/units.js';
import { USUAL_WAIT, type Duration, type StepArguments } from './step-arguments.js';

const FASTEST_BABBLE_MS = 0.5;
const NEXT_FRAME_POLL_MS = 5;

/** What faults and measurements need of the rig. */
export interface Setter {
  set(signal: string, value: Value, text?: string): Promise<void>;
}

function choiceOf(text: string): faults.Choice {
  const count = /^the next (\d+ )?frames?$/.exec(text);
  const percent = /^(.*%) of the frames$/.exec(text)?.[1];
  const choice = {
    text,
    count: count ? Number(count[1] ?? 1) : Infinity,
    share: percent ? parseAmount(percent, '%') / 100 : 1,
  };
  if (!count && !percent && text !== 'every frame')
    throw new InputError(`"${text}" is not a choice of frames, such as "the next 3 frames".`);
  if (choice.count === 0 || choice.share <= 0 || choice.share > 1)
    throw new InputError(`a fault cannot act on ${text}.`);
  return choice;
}

function spoiling(flaw: string): Fault {
  const every = choiceOf('every frame');
  const made = new Map([
    ['cut', faults.threat('deletion', every)],
    ['corrupted', faults.threat('corruption', every)],
    ['masqueraded', faults.threat('masquerade', every)],
    ['replayed', faults.replay()],
  ]);
  if (!made.has(flaw)) throw new InputError(unknown('flaw', flaw, made.keys()));
  return made.get(flaw)!;
}

/**
 * Faults on links, which may be named by their device. Each is a stimulus, and lasts until its link is
 * restored or the scenario ends. One that never hits a frame makes the scenario inconclusive.
 */
export class Faults {
  /** Outputs that are stuck, with what each would be otherwise. */
  private readonly stuck = new Map<string, { link: string; at: Value; wanted: Value }>();

  /** @internal */
  constructor(
    private readonly rig: Setter,
    private readonly context: ScenarioContext,
    private readonly args: StepArguments,
  ) {}

  /** Takes a fresh sample of the inputs whose response to the next fault will be timed, as `set` does by itself. */
  prepare(): Promise<void> {
    return this.context.prepareForFault();
  }

  /** A fault of your own. */
  inject(link: string, fault: Fault): void {
    this.context.inject(this.args.link(link), fault);
  }

  cut(link: string, only?: Direction): void {
    this.inject(link, faults.cut(only));
  }

  /** `frames` is text such as `the next 3 frames`. */
  threaten(link: string, threat: faults.Threat, frames: string): void {
    this.inject(link, faults.threat(threat, choiceOf(frames)));
  }

  delay(link: string, frames: string, delay: Duration): void {
    const delayMs = this.args.milliseconds(delay);
    if (delayMs === 0) throw new InputError('a delay of no time is no fault.');
    this.inject(link, faults.delay(choiceOf(frames), delayMs));
  }

  replay(link: string): void {
    this.inject(link, faults.replay());
  }

  babble(link: string, period: Duration): void {
    const periodMs = this.args.milliseconds(period);
    if (periodMs < FASTEST_BABBLE_MS)
      throw new InputError(`a node can babble at most every ${FASTEST_BABBLE_MS} ms.`);
    this.inject(link, faults.babble(periodMs));
  }

  /** One extra frame that carries this value: out of sequence, or under another sender's identity. */
  forge(name: string, written: Value, how: 'out-of-turn' | 'stranger'): void {
    const { link, signal, value, text } = this.carried(name, written);
    this.context.inject(
      link,
      faults.forgery(`${how === 'stranger' ? "a stranger's" : 'an inserted'} frame with ${text}`, how, {
        [signal]: value,
      }),
    );
  }

  /** Cuts the telegram that carries this output, and no other. */
  silence(name: string): void {
    this.injectOnCarriers(name, { ...faults.cut(), text: 'a cut of the frames' });
  }

  /** A fault on the telegram that carries this output, and no other. */
  injectOnCarriers(name: string, fault: Fault): void {
    const { link, signal, value } = this.carried(name, this.args.use(name, 'to-device').safe!);
    this.context.inject(link, faults.onCarriers({ [signal]: value }, fault));
  }

  /** The same, from the next but one of those telegrams. The next is the stimulus. */
  async injectAfterNext(name: string, fault: Fault): Promise<void> {
    const { context } = this;
    let passedMs: number | undefined;
    this.injectOnCarriers(
      name,
      faults.afterNext(fault, () => (passedMs = context.now())),
    );
    if (context.isDryRun) return;
    const { fromMs, toMs } = context.origin;
    const endMs = fromMs + this.args.milliseconds(USUAL_WAIT);
    while (passedMs === undefined && context.now() < endMs) await context.wait(NEXT_FRAME_POLL_MS);
    if (passedMs === undefined)
      return context.doubt(`No frame carried ${name}, so ${fault.text} could not begin.`);
    // What is left of the injection's own interval is the link's latency.
    context.mark(`the last frame before ${fault.text}`, { fromMs: passedMs, toMs: passedMs + toMs - fromMs });
  }

  /** For a fault that the rig has made worse than it meant to. A check within so long is inconclusive. */
  upset(message: string, lasts: Duration): void {
    this.context.upset(message, this.args.milliseconds(lasts));
  }

  silenceAfterNext(name: string): Promise<void> {
    return this.injectAfterNext(name, { ...faults.cut(), text: 'a cut of the frames' });
  }

  /** `flaw` is `cut`, `corrupted`, `masqueraded` or `replayed`, and spoils every frame that carries this output. */
  spoil(name: string, flaw: string): void {
    this.injectOnCarriers(name, spoiling(flaw));
  }

  /** The same, from the next but one. The next is the stimulus. */
  spoilAfterNext(name: string, flaw: string): Promise<void> {
    return this.injectAfterNext(name, spoiling(flaw));
  }

  /** The device gets this value, whatever the rig or the other end of a bridge sets. */
  async stick(name: string, written: Value): Promise<void> {
    const { link, signal, value, text, isOutput } = this.carried(name, written);
    if (!isOutput)
      return this.context.inject(link, faults.overwriting(`${text}, stuck`, { [signal]: value }));
    const wanted = this.stuck.get(signal)?.wanted ?? this.context.driven(this.args.signal(signal));
    this.context.inject(link, faults.marker(`${text}, stuck`));
    this.stuck.delete(signal);
    await this.rig.set(signal, value, `${signal} sticking`);
    this.stuck.set(signal, { link, at: value, wanted });
  }

  /** What an output really becomes when it is set to this. */
  through(signal: string, value: Value): Value {
    const stuck = this.stuck.get(signal);
    if (stuck) stuck.wanted = value;
    return stuck ? stuck.at : value;
  }

  /** Ends every fault on a link, and frees its stuck signals. */
  async restore(name: string): Promise<void> {
    const link = this.args.link(name);
    this.context.restore(link);
    for (const [signal, stuck] of this.stuck) {
      if (stuck.link !== link) continue;
      this.stuck.delete(signal);
      await this.rig.set(signal, stuck.wanted, `restoring "${link}"`);
    }
  }

  /** Uses the device's `power-cut` output. */
  switchPower(device: string, isOn: boolean): Promise<void> {
    return this.rig.set(`${device}.${POWER_CUT}`, !isOn, isOn ? 'the return of power' : 'the power cut');
  }

  /** The return of power is the stimulus. */
  async powerCycle(device: string, duration: Duration): Promise<void> {
    await this.switchPower(device, false);
    await this.context.wait(this.args.milliseconds(duration));
    await this.switchPower(device, true);
  }

  /** The link on which frames with this signal go to a device. */
  private carried(
    name: string,
    written: Value,
  ): { link: string; signal: string; value: Value; text: string; isOutput: boolean } {
    const signal = this.args.signal(name);
    const isOutput = signal.direction === 'to-device';
    this.context.use(signal);
    const link = isOutput ? signal.link : this.context.plan.links.get(signal.link ?? '')?.bridge;
    if (link === undefined && (signal.manual !== undefined || !isOutput)) {
      throw new InputError(
        `no frame carries "${signal.name}" to a device, so this fault would test only the rig.`,
      );
    }
    const value = this.args.value(signal, written);
    return {
      link: link ?? '',
      signal: signal.name,
      value,
      text: `${signal.name} ${formatValue(value, signal.unit)}`,
      isOutput,
    };
  }
}
