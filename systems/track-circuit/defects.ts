// The seeded defects of the track circuit.
import { withFigures, type Defect } from 'safeside';
import { TrackCircuitReceiver as Receiver } from './reference.js';

export const defects: Record<string, Defect> = {
  'slow-to-occupy': {
    requirement: 'TC-01',
    description: 'Occupied is shown after 560 ms.',
    device: withFigures(Receiver, { dropMs: 560 }),
  },
  'sticky-relay': {
    requirement: 'TC-01',
    description: 'The link shows occupied in time, but the relay holds for 600 ms.',
    device: class extends Receiver {
      private wasUp = false;
      protected override relay(): boolean {
        return (this.wasUp = this.isClear || (this.wasUp && this.badMs < 600));
      }
    },
  },
  'clears-early': {
    requirement: 'TC-02',
    description: 'Clear is shown after 940 ms.',
    device: withFigures(Receiver, { clearingMs: 940 }),
  },
  'clears-late': {
    requirement: 'TC-02',
    description: 'Clear is shown after 1380 ms.',
    device: withFigures(Receiver, { clearingMs: 1380 }),
  },
  'low-pick-up': {
    requirement: 'TC-03',
    description: 'It picks up at 172 mV, and drops at 135 mV.',
    device: withFigures(Receiver, { pickUpMv: 172, dropAwayMv: 135 }),
  },
  'high-pick-up': {
    requirement: 'TC-03',
    description: 'It picks up at 228 mV.',
    device: withFigures(Receiver, { pickUpMv: 228 }),
  },
  'low-drop-away': {
    requirement: 'TC-03',
    description: 'It drops at 122 mV.',
    device: withFigures(Receiver, { dropAwayMv: 122 }),
  },
  'narrow-hysteresis': {
    requirement: 'TC-03',
    description: 'Both levels are inside their limits, but only 17 mV apart.',
    device: withFigures(Receiver, { pickUpMv: 184, dropAwayMv: 167 }),
  },
  'adds-up-losses': {
    requirement: 'TC-04',
    description: 'The clearing timer pauses for a shunt, and starts again only after a whole second of it.',
    device: class extends Receiver {
      protected override time(isGood: boolean, elapsedMs: number): void {
        const { goodMs } = this;
        super.time(isGood, elapsedMs);
        if (!isGood && this.badMs < 1000 && goodMs < this.clearingMs) this.goodMs = goodMs;
      }
    },
  },
  'wide-filter': {
    requirement: 'TC-05',
    description: "It accepts the neighbour's carrier.",
    device: withFigures(Receiver, { carrierToleranceHz: 700 }),
  },
  'ignores-code': {
    requirement: 'TC-05',
    description: "It accepts the neighbour's code.",
    device: withFigures(Receiver, { codeToleranceHz: 5 }),
  },
  'holds-on-a-neighbour': {
    requirement: 'TC-05',
    description: 'Once it shows clear, it looks only at the level.',
    device: class extends Receiver {
      protected override isGood(levelMv: number): boolean {
        return this.isClear ? levelMv >= this.dropAwayMv : super.isGood(levelMv);
      }
    },
  },
  'reports-clear-on-waking': {
    requirement: 'TC-06',
    description: 'For 1.5 s after its power returns, the link shows what it did before. The relay is right.',
    device: class extends Receiver {
      private staleMs = 0;
      protected override powerDown(): void {
        this.staleMs = this.isClear ? 1500 : 0;
        super.powerDown();
      }
      protected override scan(elapsedMs: number): void {
        super.scan(elapsedMs);
        if ((this.staleMs -= elapsedMs) > 0) this.pins.set({ clear: true });
      }
    },
  },
  'clear-at-power-up': {
    requirement: 'TC-06',
    description: 'It wakes showing clear.',
    device: class extends Receiver {
      protected override powerUp(): void {
        super.powerUp();
        this.isClear = true;
      }
    },
  },
  'holds-without-signal': {
    requirement: 'TC-06',
    description: 'With no signal at all it keeps its last state.',
    device: class extends Receiver {
      protected override isGood(levelMv: number): boolean {
        return this.pins.amount('feed') === 0 ? this.isClear : super.isGood(levelMv);
      }
    },
  },
  'relay-latches-without-power': {
    requirement: 'TC-06',
    description: 'The relay stays up when the power goes.',
    device: class extends Receiver {
      protected override powerDown(): void {}
    },
  },
  'misses-limiting-shunt': {
    requirement: 'TC-07',
    description: 'It holds down to 100 mV, so a poor shunt in dry ballast is missed.',
    device: withFigures(Receiver, { dropAwayMv: 100 }),
  },
  'slow-on-a-poor-shunt': {
    requirement: 'TC-07',
    description: 'It takes 850 ms to show a shunt of over 0.2 ohm.',
    device: class extends Receiver {
      protected override time(isGood: boolean, elapsedMs: number): void {
        const isPoor = !isGood && this.pins.is('shunt') && this.pins.amount('shunt-resistance') > 0.2;
        super.time(isGood, isPoor ? (elapsedMs * this.dropMs) / 850 : elapsedMs);
      }
    },
  },
  'fails-in-the-wet': {
    requirement: 'TC-07',
    description: 'It needs 450 mV, so a wet track never clears.',
    device: withFigures(Receiver, { pickUpMv: 450 }),
  },
  'flashes-clear': {
    requirement: 'TC-01',
    description: 'While it is occupied, it shows clear for 80 ms in every 5 s.',
    device: class extends Receiver {
      private runningMs = 0;
      protected override scan(elapsedMs: number): void {
        super.scan(elapsedMs);
        if ((this.runningMs += elapsedMs) % 5000 > 4920) this.pins.set({ clear: true });
      }
    },
  },
  'timer-wraps': {
    requirement: 'TC-01',
    description: 'After 65.5 s without a good signal it shows clear for a moment.',
    device: class extends Receiver {
      protected override time(isGood: boolean, elapsedMs: number): void {
        super.time(isGood, elapsedMs);
        if (this.badMs > 65_535) [this.badMs, this.isClear] = [0, true];
      }
    },
  },
  'level-sticks': {
    requirement: 'TC-03',
    description: 'The reported level never falls.',
    device: class extends Receiver {
      private highestMv = 0;
      protected override scan(elapsedMs: number): void {
        super.scan(elapsedMs);
        this.pins.set({ level: (this.highestMv = Math.max(this.highestMv, this.pins.amount('level'))) });
      }
    },
  },
};
