// A conventional automatic block on one track, with an insulated-joint AC track circuit in each block.
import { InputError, unknown, type Timer, type Timers, type Values } from 'safeside';

const TRACK_RELAY = { pickUpMs: 300, dropAwayMs: 100 };
const LINE_RELAY = { pickUpMs: 30, dropAwayMs: 30 };

/** Whether it is closed. */
type Contact = () => boolean;

class Relay {
  private isUp = false;
  private isFed = false;
  private travel: Timer | undefined;
  readonly front: Contact = () => this.isUp;
  readonly back: Contact = () => !this.isUp;

  /** The coil is fed through its contacts in series. */
  constructor(
    private readonly times: typeof LINE_RELAY,
    private readonly circuit: readonly Contact[],
  ) {}

  /** A feed that is cut or restored before the armature has moved leaves it where it was. */
  follow(timers: Timers, nowMs: number, onMove: () => void): void {
    const isFed = this.circuit.every((contact) => contact());
    if (isFed === this.isFed) return;
    this.isFed = isFed;
    this.travel?.cancel();
    if (isFed === this.isUp) return;
    this.travel = timers.at(nowMs + (isFed ? this.times.pickUpMs : this.times.dropAwayMs), () => {
      this.isUp = isFed;
      onMove();
    });
  }
}

/** The relays at one signal: track, track repeater, home, distant and second distant. */
type Location = Record<'TR' | 'TPR' | 'HR' | 'DR' | 'DDR', Relay>;

/** The lamps and the ATS coils are selected over the relays' contacts. */
function outputsOf({ TPR, HR, DR, DDR }: Location): Values {
  return {
    aspect: HR.back() ? 'stop' : DR.back() ? 'caution' : 'clear',
    'ats-p': HR.back() ? 0 : DR.back() ? 1 : DDR.back() ? 2 : 3,
    'ats-s': HR.front(),
    'relay-1': TPR.front(),
    'relay-2': HR.front(),
  };
}

export class RelayBlock {
  private readonly locations = new Map<string, Location>();
  private readonly shunted = new Set<string>();
  private readonly shown = new Map<string, string>();
  private homeShowsProceed = false;
  private isSettling = false;

  /** `signals` are in running order, and a station's home signal follows the last. */
  constructor(
    private readonly timers: Timers,
    signals: readonly string[],
    private readonly onOutput: (signal: string, outputs: Values) => void,
  ) {
    const trackRelays = signals.map((signal) => new Relay(TRACK_RELAY, [() => !this.shunted.has(signal)]));
    const home: Contact = () => this.homeShowsProceed;
    // No line wire runs through the station.
    const open: Contact = () => false;
    const ahead = [...trackRelays.map(({ front }) => front), home, open];
    signals.forEach((signal, index) => {
      const TR = trackRelays[index]!;
      // Each line circuit is taken over the track relays ahead and not over another line relay, so
      // that all move together and no output steps through the values between.
      this.locations.set(signal, {
        TR,
        TPR: new Relay(LINE_RELAY, [TR.front]),
        HR: new Relay(LINE_RELAY, [TR.front]),
        DR: new Relay(LINE_RELAY, [ahead[index + 1]!]),
        DDR: new Relay(LINE_RELAY, [ahead[index + 1]!, ahead[index + 2]!]),
      });
    });
    this.feed();
    this.show();
  }

  shunt(signal: string, isOccupied: boolean): void {
    if (!this.locations.has(signal)) throw new InputError(unknown('signal', signal, this.locations.keys()));
    if (isOccupied) this.shunted.add(signal);
    else this.shunted.delete(signal);
    this.feed();
  }

  home(showsProceed: boolean): void {
    this.homeShowsProceed = showsProceed;
    this.feed();
  }

  private feed(): void {
    const nowMs = this.timers.now();
    for (const location of this.locations.values())
      for (const relay of Object.values(location)) relay.follow(this.timers, nowMs, this.settle);
  }

  /** Waits for every other armature that is due at this instant. */
  private readonly settle = (): void => {
    if (this.isSettling) return;
    this.isSettling = true;
    this.timers.at(this.timers.now(), () => {
      this.isSettling = false;
      this.feed();
      this.show();
    });
  };

  private show(): void {
    for (const [signal, location] of this.locations) {
      const outputs = outputsOf(location);
      const text = JSON.stringify(outputs);
      if (text === this.shown.get(signal)) continue;
      this.shown.set(signal, text);
      this.onOutput(signal, outputs);
    }
  }
}
