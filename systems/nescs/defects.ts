// The defects that any unit can have. Each kind's own are in its folder.

import type { Defect, DeviceContext } from 'safeside';
import type { Decoded, Raws } from 'safeside/protocols';
import { aheadOf } from './link/datagrams.js';
import { Conversation, type Terms } from './conversation.js';
import { LogBook } from './log-book.js';
import type { readImage, SiteData } from './site-data.js';
import type { Unit } from './unit.js';

type Reference = new (context: DeviceContext) => Unit;

/** A class expression cannot extend a parameter whose type is abstract. */
export declare class Concrete extends Unit {
  protected readonly sides: [number, number];
  protected refresh(): void;
}

/** A unit whose signalling conversations are of another class. */
export function conversing(Base: Reference, Flawed: typeof Conversation): Reference {
  return class extends (Base as typeof Concrete) {
    protected override converse(terms: Terms): Conversation {
      const sound = super.converse(terms);
      return sound.role.isService ? sound : new Flawed(terms);
    }
  };
}

/** The same, with only some figures changed. */
export const conversingBy = (Base: Reference, figures: Record<string, number>): Reference =>
  conversing(
    Base,
    class extends Conversation {
      constructor(terms: Terms) {
        super(terms);
        Object.assign(this, figures);
      }
    },
  );

class Trusting extends Conversation {
  protected override isIntact(): boolean {
    return true;
  }
}

export function transmissionDefects(Base: Reference): Record<string, Defect> {
  const defect = (requirement: string, description: string, Flawed: typeof Conversation): Defect => ({
    requirement,
    description,
    device: conversing(Base, Flawed),
  });
  return {
    'takes-repeats': defect(
      'NESCS-04',
      'A datagram with the last number, but other content, is used.',
      class extends Conversation {
        protected override isInTurn(number: number): boolean {
          const isRepeat = number === this.valid.number && this.terms.timers.now() - this.valid.atMs > 50;
          return isRepeat || super.isInTurn(number);
        }
      },
    ),
    'takes-older': defect(
      'NESCS-04',
      'Any number but the last is in turn.',
      class extends Conversation {
        protected override isInTurn(number: number): boolean {
          return number !== this.valid.number;
        }
      },
    ),
    'wide-window': {
      requirement: 'NESCS-04',
      description: 'A number may be 9 ahead.',
      device: conversingBy(Base, { window: 9 }),
    },
    'no-wrap': defect(
      'NESCS-04',
      '0 does not follow 65535.',
      class extends Conversation {
        protected override isInTurn(number: number): boolean {
          return number > this.valid.number && super.isInTurn(number);
        }
      },
    ),
    'short-source': defect(
      'NESCS-05',
      'It checks only 12 bits of the source.',
      class extends Conversation {
        protected override isFromPartner({ source }: Raws): boolean {
          return Number(source) % 0x1000 === this.terms.partner.id % 0x1000;
        }
      },
    ),
    'any-destination': defect(
      'NESCS-05',
      'It does not check the destination.',
      class extends Conversation {
        protected override isForUs(): boolean {
          return true;
        }
      },
    ),
    'no-crc': defect('NESCS-06', "It trusts Ethernet's check.", Trusting),
    'fed-by-anything': defect(
      'NESCS-10',
      'A datagram with a wrong CRC feeds the watchdog.',
      class extends Conversation {
        override receive(decoded: Decoded): void {
          if (decoded.flaw) this.feedWatchdog();
          super.receive(decoded);
        }
      },
    ),
    'takes-old-echoes': {
      requirement: 'NESCS-10',
      description: 'An echo is fresh for 900 ms.',
      device: conversingBy(Base, { freshMs: 900 }),
    },
    'two-will-do': {
      requirement: 'NESCS-10',
      description: 'It uses the second valid datagram in a row.',
      device: conversingBy(Base, { validInARow: 2 }),
    },
    'never-forgets': {
      requirement: 'NESCS-10',
      description: 'It never takes up with a partner that has restarted.',
      device: conversingBy(Base, { memoryMs: 1e9 }),
    },
    'trips-on-late-copies': defect(
      'NESCS-11',
      'A copy that a slow path brings late counts as a failure.',
      class extends Conversation {
        protected override isInTurn(number: number): boolean {
          const behind = aheadOf(this.valid.number, number);
          if (behind > 0 && behind < this.window) this.lose();
          return super.isInTurn(number);
        }
      },
    ),
  };
}

export function unitDefects(Reference: Reference): Record<string, Defect> {
  const Base = Reference as typeof Concrete;
  return {
    'three-paths': {
      requirement: 'NESCS-11',
      description: 'Path 4 is not connected.',
      device: class extends Base {
        protected override pathsOf(count: number): number {
          return super.pathsOf(count) & 0b0111;
        }
      },
    },
    'cold-standby': {
      requirement: 'NESCS-12',
      description: 'Side b has to start up when side a fails.',
      device: class extends Base {
        protected override onChange(name: string): void {
          super.onChange(name);
          if (name === 'fail-side-a' && !this.hasSide('a')) this.restart();
        }
      },
    },
    'hides-failed-side': {
      requirement: 'NESCS-16',
      description: 'The loss of side b raises no warning.',
      device: class extends Base {
        protected override warnings(): string[] {
          return super.warnings().filter((warning) => warning !== 'side-b-failed');
        }
      },
    },
    'reset-clears-log': {
      requirement: 'NESCS-16',
      description: 'A reset empties the log.',
      device: class extends Base {
        protected override restart(firstNumber?: number): void {
          this.log = new LogBook();
          super.restart(firstNumber);
        }
      },
    },
    'open-service-link': {
      requirement: 'NESCS-17',
      description: 'It does not check the CRC of an order.',
      device: class extends Base {
        protected override converse(terms: Terms): Conversation {
          const sound = super.converse(terms);
          return sound.role.isService ? new Trusting(terms) : sound;
        }
      },
    },
    'loads-damaged-data': {
      requirement: 'NESCS-17',
      description: "It does not check an image's CRC.",
      device: class extends Base {
        protected override checked(image: ReturnType<typeof readImage>): SiteData | undefined {
          return image;
        }
      },
    },
    'loads-over-current': {
      requirement: 'NESCS-17',
      description: 'Loaded data is in use at once.',
      device: class extends Base {
        protected override store(data: SiteData): void {
          super.store(data);
          this.data[0] = data;
        }
      },
    },
    'anyone-may-order': {
      requirement: 'NESCS-17',
      description: 'Remote control can stop it.',
      device: class extends Base {
        protected override mayOrder(): boolean {
          return true;
        }
      },
    },
    'works-while-stopped': {
      requirement: 'NESCS-18',
      description: 'A stop changes only its status.',
      device: class extends Base {
        protected override get isWorking(): boolean {
          return this.isStopped || super.isWorking;
        }
      },
    },
  };
}
