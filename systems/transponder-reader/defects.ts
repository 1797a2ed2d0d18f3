// The seeded defects of the transponder reader.
import { after, withFigures, type Defect } from 'safeside';
import { DATA_BYTES } from './air-gap.js';
import { TransponderReader as Reader, type Passage } from './reference.js';

/** It takes a copy of this length on trust. */
function trusting(length: number): typeof Reader {
  return class extends Reader {
    protected override read(copy: Buffer): string | undefined {
      return copy.length === length ? copy.toString('hex', 0, DATA_BYTES).toUpperCase() : super.read(copy);
    }
  };
}

export const defects: Record<string, Defect> = {
  'misses-at-top-speed': {
    requirement: 'TR-01',
    description: 'It needs 7 copies, which come at 300 km/h but not at 320.',
    device: withFigures(Reader, { copiesNeeded: 7 }),
  },
  'reports-twice': {
    requirement: 'TR-01',
    description: 'A slow passage is reported again after 300 ms.',
    device: class extends Reader {
      protected override hear(passage: Passage, copy: Buffer): void {
        if (passage.copies === 300) passage.isReported = false;
        super.hear(passage, copy);
      }
    },
  },
  'drops-top-bit': {
    requirement: 'TR-01',
    description: 'The first bit of the telegram is always delivered as 0.',
    device: class extends Reader {
      protected override report(telegram: string): void {
        super.report(String(parseInt(telegram[0]!, 16) & 7) + telegram.slice(1));
      }
    },
  },
  'skips-same-telegram': {
    requirement: 'TR-01',
    description: 'A transponder with the same telegram as the last is not reported.',
    device: class extends Reader {
      protected override report(telegram: string): void {
        if (telegram !== this.pins.get('telegram')) super.report(telegram);
      }
    },
  },
  'ignores-crc': {
    requirement: 'TR-02',
    description: 'A corrupted telegram is delivered.',
    device: trusting(DATA_BYTES + 2),
  },
  'accepts-truncated': {
    requirement: 'TR-02',
    description: 'A telegram without its CRC is delivered.',
    device: trusting(DATA_BYTES),
  },
  'does-not-count': {
    requirement: 'TR-02',
    description: 'A rejected telegram is not counted.',
    device: class extends Reader {
      protected override leave(): void {}
    },
  },
  'hears-next-track': {
    requirement: 'TR-03',
    description: 'The field threshold is 44 %.',
    device: withFigures(Reader, { thresholdPercent: 44 }),
  },
  'hard-of-hearing': {
    requirement: 'TR-03',
    description: 'The field threshold is 56 %.',
    device: withFigures(Reader, { thresholdPercent: 56 }),
  },
  'slow-report': {
    requirement: 'TR-04',
    description: 'The report comes after 55 ms.',
    device: withFigures(Reader, { processingMs: 53 }),
  },
  'reports-on-leaving': {
    requirement: 'TR-04',
    description: 'The report waits until the antenna has left the field.',
    device: class extends Reader {
      protected override report(): void {}
      protected override leave(passage: Passage): void {
        if (passage.isReported) super.report(passage.telegram!);
        super.leave(passage);
      }
    },
  },
  'slow-self-test': {
    requirement: 'TR-05',
    description: 'A failed antenna is reported after 1.1 s.',
    device: withFigures(Reader, { selfTestMs: 1100 }),
  },
  'repeats-unasked': {
    requirement: 'TR-01',
    description: 'A report is sent again 30 s later, with no passage.',
    device: class extends Reader {
      protected override report(telegram: string): void {
        super.report(telegram);
        after(this.timers, 30_000, () => super.report(telegram));
      }
    },
  },
  'counts-in-one-byte': {
    requirement: 'TR-02',
    description: 'The count of rejections wraps at 256.',
    device: class extends Reader {
      protected override leave(passage: Passage): void {
        super.leave(passage);
        this.pins.set({ rejected: this.pins.amount('rejected') % 256 });
      }
    },
  },
  'falls-silent': {
    requirement: 'TR-05',
    description: 'Once in 3 s it sends nothing for 120 ms.',
    device: class extends Reader {
      private runningMs = 0;
      protected override scan(elapsedMs: number): void {
        super.scan(elapsedMs);
        this.pins.isOnline = (this.runningMs += elapsedMs) % 3000 < 2880;
      }
    },
  },
};
