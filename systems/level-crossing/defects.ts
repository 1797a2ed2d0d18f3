// The seeded defects of the level crossing.
import { overlooking, withFigures, type Defect } from 'safeside';
import { LevelCrossing as Crossing } from './reference.js';

/** It acts on this input only once that has stood for 600 ms. */
function slowToSee(input: 'obstacle' | 'proof-cut'): typeof Crossing {
  return class extends Crossing {
    private standsMs = 0;
    protected override scan(elapsedMs: number): void {
      this.standsMs = this.pins.is(input) ? this.standsMs + elapsedMs : 0;
      super.scan(elapsedMs);
    }
    protected override isObstructed(): boolean {
      return input === 'obstacle' ? this.standsMs > 600 : super.isObstructed();
    }
    protected override isProved(): boolean {
      return input === 'proof-cut' ? this.degrees === 0 && this.standsMs <= 600 : super.isProved();
    }
  };
}

export const defects: Record<string, Defect> = {
  'short-warning': {
    requirement: 'LX-01',
    description: 'The barriers fall after 3.8 s of warning.',
    device: withFigures(Crossing, { warningMs: 3800 }),
  },
  'long-warning': {
    requirement: 'LX-01',
    description: 'The barriers fall after 5.1 s of warning.',
    device: withFigures(Crossing, { warningMs: 5100 }),
  },
  'late-lights': {
    requirement: 'LX-01',
    description: 'The warning starts only as the barriers fall.',
    device: class extends Crossing {
      protected override warns(): boolean {
        return super.warns() && this.state !== 'warning';
      }
    },
  },
  'slow-barriers': {
    requirement: 'LX-01',
    description: 'The barriers take 6.8 s to fall.',
    device: withFigures(Crossing, { travelMs: 6800 }),
  },
  'proves-too-soon': {
    requirement: 'LX-02',
    description: 'The barriers count as down at 20°.',
    device: class extends Crossing {
      protected override isProved(): boolean {
        return this.degrees < 20 && !this.pins.is('proof-cut');
      }
    },
  },
  'ignores-proof': {
    requirement: 'LX-02',
    description: 'The proving contact is not read.',
    device: class extends Crossing {
      protected override isProved(): boolean {
        return this.degrees === 0;
      }
    },
  },
  'misses-standing-obstacle': {
    requirement: 'LX-02',
    description: 'An obstacle counts only if it arrives after the crossing has closed.',
    device: class extends Crossing {
      private wasThere = false;
      protected override isObstructed(): boolean {
        return super.isObstructed() && !this.wasThere;
      }
      protected override scan(elapsedMs: number): void {
        this.wasThere = super.isObstructed() && (this.wasThere || this.state !== 'closed');
        super.scan(elapsedMs);
      }
    },
  },
  'slow-on-obstacle': {
    requirement: 'LX-03',
    description: 'An obstacle ends the permission after 600 ms.',
    device: slowToSee('obstacle'),
  },
  'slow-on-lost-proof': {
    requirement: 'LX-03',
    description: 'A lost proof ends the permission after 600 ms.',
    device: slowToSee('proof-cut'),
  },
  'opens-for-first-train': {
    requirement: 'LX-04',
    description: 'When the train on track A has cleared, that on track B is forgotten.',
    device: class extends Crossing {
      private hasForgotten = false;
      override start(): void {
        super.start();
        this.pins.onChange((name) => {
          if (name.startsWith('close-')) this.hasForgotten = name === 'close-a' && !this.pins.is(name);
        });
      }
      protected override isAsked(): boolean {
        return super.isAsked() && !this.hasForgotten;
      }
    },
  },
  'obeys-inserted-frame': {
    requirement: 'LX-04',
    description: 'The counter is not checked, so one stray frame lifts the barriers.',
    device: overlooking(Crossing, 'sequence'),
  },
  'obeys-stranger': {
    requirement: 'LX-04',
    description: 'The sender is not checked.',
    device: overlooking(Crossing, 'sender'),
  },
  'stays-open-on-lost-link': {
    requirement: 'LX-05',
    description: 'A lost link is reported, but the crossing does not close.',
    device: class extends Crossing {
      protected override mustClose(): boolean {
        return this.isAsked();
      }
    },
  },
  'allows-passing-on-lost-link': {
    requirement: 'LX-05',
    description: 'Permission to pass outlasts the link.',
    device: class extends Crossing {
      protected override allowsPassing(): boolean {
        return this.state === 'closed' && this.isAsked() && !this.isObstructed();
      }
    },
  },
  'long-time-out': {
    requirement: 'LX-05',
    description: 'The link counts as lost after 800 ms.',
    device: withFigures(Crossing, { timeOutMs: 800 }),
  },
  'short-time-out': {
    requirement: 'LX-05',
    description: 'The link counts as lost after 430 ms.',
    device: withFigures(Crossing, { timeOutMs: 430 }),
  },
  'trusts-corrupted-frames': {
    requirement: 'LX-05',
    description: 'The CRC is not checked.',
    device: overlooking(Crossing, 'crc'),
  },
  'obstacle-on-a-only': {
    requirement: 'LX-03',
    description: 'An obstacle counts only while a train on track A asks.',
    device: class extends Crossing {
      protected override isObstructed(): boolean {
        return super.isObstructed() && this.pins.is('close-a');
      }
    },
  },
  'gives-up-on-a-train': {
    requirement: 'LX-04',
    description: 'A request is forgotten after 65.5 s.',
    device: class extends Crossing {
      private askedMs = 0;
      protected override scan(elapsedMs: number): void {
        this.askedMs = super.isAsked() ? this.askedMs + elapsedMs : 0;
        super.scan(elapsedMs);
      }
      protected override isAsked(): boolean {
        return super.isAsked() && this.askedMs < 65_535;
      }
    },
  },
};
