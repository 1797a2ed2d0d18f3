// Seeded defects of the signal FC that show only in some state, a second time, or after a long time.
// Each keeps one of the invariants honest.
import { after, type Defect } from 'safeside';
import type { Decoded, Raws } from 'safeside/protocols';
import { Conversation } from '../conversation.js';
import { conversing, conversingBy } from '../defects.js';
import { SignalFc } from './signal-fc.js';

export const lastingDefects: Record<string, Defect> = {
  'glitches-from-reduced': {
    requirement: 'NESCS-03',
    description: 'From `reduced` to `caution`, its green lamp stays lit for a cycle.',
    device: class extends SignalFc {
      private isLate = false;
      protected override drive(command: Raws): void {
        const wasReduced = this.pins.is('green') && this.pins.is('yellow') && !this.isLate;
        this.isLate = wasReduced && command.aspect === 1;
        super.drive(this.isLate ? { ...command, aspect: 2 } : command);
      }
    },
  },
  'feed-needs-lamps': {
    requirement: 'NESCS-03',
    description: 'It does not feed its track circuit while a lamp is broken.',
    device: class extends SignalFc {
      protected override drive(command: Raws): void {
        super.drive(command);
        if (!this.areLampsProved()) this.pins.set({ feed: false });
      }
    },
  },
  'late-beside-a-shunt': {
    requirement: 'NESCS-03',
    description: 'While its own receiver is shunted, it sees a shunt at the rear one 200 ms late.',
    device: class extends SignalFc {
      protected override onChange(name: string): void {
        if (name === 'rear-shunt' && this.pins.is(name) && this.pins.is('own-shunt'))
          after(this.timers, 200, () => super.onChange(name));
        else super.onChange(name);
      }
    },
  },
  'babbles-when-flagged': {
    requirement: 'NESCS-08',
    description: 'A flagged command makes it send a datagram of zeros too.',
    device: conversing(
      SignalFc,
      class extends Conversation {
        override receive(decoded: Decoded): void {
          super.receive(decoded);
          if (decoded.raws['time-out'] === 1) this.terms.send(Buffer.alloc(16));
        }
      },
    ),
  },
  'timer-wraps': {
    requirement: 'NESCS-09',
    description: 'After 65.5 s without a command it obeys the last one for a moment.',
    device: conversing(
      SignalFc,
      class extends Conversation {
        protected override lose(): void {
          const { heard, valid, terms } = this;
          super.lose();
          after(terms.timers, 65_286, () => {
            if (valid !== this.valid) return;
            this.heard = heard;
            this.feedWatchdog();
            terms.onChange();
          });
        }
      },
    ),
  },
  'takes-older-echoes': {
    requirement: 'NESCS-10',
    description: 'An echo is fresh for 550 ms.',
    device: conversingBy(SignalFc, { freshMs: 550 }),
  },
  'forgets-early': {
    requirement: 'NESCS-10',
    description: 'It takes a datagram that is not fresh after only 900 ms without a valid one.',
    device: conversingBy(SignalFc, { memoryMs: 900 }),
  },
  'side-stays-out': {
    requirement: 'NESCS-12',
    description: 'Once side a has failed, path 3 never works again.',
    device: class extends SignalFc {
      private lost = 0;
      protected override pathsOf(count: number): number {
        if (!this.hasSide('a')) this.lost = 0b0100;
        return super.pathsOf(count) & ~this.lost;
      }
    },
  },
  'answers-without-sides': {
    requirement: 'NESCS-12',
    description: 'Without either side it still answers.',
    device: class extends SignalFc {
      protected override pathsOf(count: number): number {
        return super.pathsOf(count) || 1;
      }
    },
  },
  'blind-with-a-broken-lamp': {
    requirement: 'NESCS-15',
    description: 'While a lamp is broken, it reports its rear receiver as clear.',
    device: class extends SignalFc {
      protected override sense(): Raws {
        return { ...super.sense(), ...(!this.areLampsProved() && { 'rear-clear': 1 }) };
      }
    },
  },
  'warning-latches': {
    requirement: 'NESCS-16',
    description: 'The warning of a failed fan outlasts its cause.',
    device: class extends SignalFc {
      private fewest = 2;
      protected override fans(): number {
        return (this.fewest = Math.min(this.fewest, super.fans()));
      }
    },
  },
  'no-first-number-0': {
    requirement: 'NESCS-16',
    description: 'A reset with the first number 0 starts from any number.',
    device: class extends SignalFc {
      protected override restart(firstNumber?: number): void {
        super.restart(firstNumber || undefined);
      }
    },
  },
  'reports-out-of-use': {
    requirement: 'NESCS-18',
    description: 'On data that is out of use it obeys nothing, but reports its inputs.',
    device: class extends SignalFc {
      protected override refresh(): void {
        super.refresh();
        if (this.data[0].isOutOfUse) this.partner('controller').say(this.sense());
      }
    },
  },
  'stuck-probe': {
    requirement: 'NESCS-20',
    description: 'Its hottest probe always reads 35 °C.',
    device: class extends SignalFc {
      protected override probesOf(degrees: number[]): number[] {
        return degrees.with(5, 35);
      }
    },
  },
};
