// The seeded defects of the transceiver.
import { overlooking, withFigures, type Defect } from 'safeside';
import { modulate } from 'safeside/protocols';
import { RAIL } from '../rail.js';
import { Transceiver } from './reference.js';

export const defects: Record<string, Defect> = {
  'slow-detection': {
    requirement: 'DATC-01',
    description: 'It feeds a signal every 180 ms.',
    device: withFigures(Transceiver, { detectionMs: 180 }),
  },
  'reads-high': {
    requirement: 'DATC-01',
    description: 'Levels read 10 % high.',
    device: withFigures(Transceiver, { gain: 1.1 }),
  },
  'any-signal': {
    requirement: 'DATC-01',
    description: "Another circuit's signal counts as its own.",
    device: class extends Transceiver {
      protected override measure(fed: string, _: string, percent: number): number {
        return super.measure(fed, fed, percent);
      }
    },
  },
  pauses: {
    requirement: 'DATC-01',
    description: 'Every 3 s it is silent for 200 ms.',
    device: class extends Transceiver {
      protected override scan(): void {
        this.pins.isOnline = this.timers.now() % 3000 < 2800;
      }
    },
  },
  'reads-low-later': {
    requirement: 'DATC-01',
    description: 'After a minute its levels read 10 % low.',
    device: class extends Transceiver {
      private readonly startMs = this.timers.now();

      protected override measure(fed: string, received: string, percent: number): number {
        return super.measure(fed, received, percent) * (this.timers.now() - this.startMs > 60_000 ? 0.9 : 1);
      }
    },
  },
  'serial-skips-0': {
    requirement: 'DATC-03',
    description: 'Its serial number goes from 255 to 1.',
    device: class extends Transceiver {
      protected override transmit(): void {
        if (this.serial === 256) this.serial = 1;
        super.transmit();
      }
    },
  },
  'misses-a-message': {
    requirement: 'DATC-03',
    description: 'It leaves out every fortieth message.',
    device: class extends Transceiver {
      private turns = 0;

      protected override transmit(): void {
        if (++this.turns % 40 !== 0) super.transmit();
      }
    },
  },
  'quick-messages': {
    requirement: 'DATC-03',
    description: 'It sends every 300 ms.',
    device: withFigures(Transceiver, { messageMs: 300 }),
  },
  'no-bit-stuffing': {
    requirement: 'DATC-03',
    description: 'No 0 is put in after five 1s.',
    device: class extends Transceiver {
      protected override frame(message: Buffer): number[] {
        return [
          ...super
            .frame(message)
            .join('')
            .replace(/(?<=011111)0/g, ''),
        ].map(Number);
      }
    },
  },
  'phase-jumps': {
    requirement: 'DATC-03',
    description: 'Each byte begins at phase 0.',
    device: class extends Transceiver {
      protected override modulate(bits: number[]): Float64Array {
        return Float64Array.from(
          bits.flatMap((_, at) => (at % 8 === 0 ? [...modulate(bits.slice(at, at + 8), RAIL)] : [])),
        );
      }
    },
  },
  'off-carrier': {
    requirement: 'DATC-03',
    description: 'Its carrier is 5 Hz high.',
    device: class extends Transceiver {
      protected override modulate(bits: number[]): Float64Array {
        return modulate(bits, { ...RAIL, carrierHz: RAIL.carrierHz + 5 });
      }
    },
  },
  'keeps-old-orders': {
    requirement: 'DATC-03',
    description: 'It sends on for 3 s after its orders have ceased.',
    device: withFigures(Transceiver, { timeoutMs: 3000 }),
  },
  'no-crc': {
    requirement: 'DATC-03',
    description: 'It does not check the CRC of its orders.',
    device: overlooking(Transceiver, 'crc'),
  },
  'blind-half': {
    requirement: 'DATC-16',
    description: 'Alone, the second half reports every circuit as clear.',
    device: class extends Transceiver {
      protected override measure(fed: string, received: string, percent: number): number {
        return this.pins.is('fail-half-1') ? 100 : super.measure(fed, received, percent);
      }
    },
  },
  'feeds-on': {
    requirement: 'DATC-16',
    description: 'Without either half it still feeds its detection signal.',
    device: class extends Transceiver {
      protected override detect(): void {
        super.detect();
        if (!this.isWorking) this.pins.set({ detections: this.pins.amount('detections') + 1 });
      }
    },
  },
  'deaf-to-side-a': {
    requirement: 'DATC-16',
    description: 'It listens only to side b.',
    device: class extends Transceiver {
      protected override hears(side: string): boolean {
        return side === 'b';
      }
    },
  },
  'no-second-half': {
    requirement: 'DATC-16',
    description: 'The second half never takes over.',
    device: class extends Transceiver {
      protected override get isWorking(): boolean {
        return !this.pins.is('fail-half-1');
      }
    },
  },
};
