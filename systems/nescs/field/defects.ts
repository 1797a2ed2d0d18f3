// The seeded defects of the field controllers.
import { after, overlooking, withFigures, type Defect } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { Conversation } from '../conversation.js';
import { conversing, conversingBy, transmissionDefects, unitDefects } from '../defects.js';
import { BoundaryFc } from './boundary-fc.js';
import { InterfaceFc } from './interface-fc.js';
import { lastingDefects } from './lasting-defects.js';
import { SignalFc } from './signal-fc.js';

export const signalDefects: Record<string, Defect> = {
  'slow-answer': {
    requirement: 'NESCS-01',
    description: 'It answers after 70 ms.',
    device: conversing(
      SignalFc,
      class extends Conversation {
        override send(): void {
          after(this.terms.timers, 70, () => super.send());
        }
      },
    ),
  },
  'reduced-as-clear': {
    requirement: 'NESCS-03',
    description: 'For `reduced` it lights only the green.',
    device: class extends SignalFc {
      protected override drive(command: Raws): void {
        super.drive(command.aspect === 2 ? { ...command, aspect: 3 } : command);
      }
    },
  },
  'lying-transponder': {
    requirement: 'NESCS-03',
    description: 'The ATS-S transponder follows relay 2, though the feedback says that it obeys.',
    device: class extends SignalFc {
      protected override drive(command: Raws): void {
        super.drive({ ...command, 'ats-s': command['relay-2'] ?? 0 });
      }
    },
  },
  'drops-short-codes': {
    requirement: 'NESCS-03',
    description: "It does not hold a train's code.",
    device: withFigures(SignalFc, { codeMs: 0 }),
  },
  ...transmissionDefects(SignalFc),
  'ignores-flag': {
    requirement: 'NESCS-08',
    description: 'It obeys a flagged command.',
    device: conversing(
      SignalFc,
      class extends Conversation {
        protected override isFlagged(): boolean {
          return false;
        }
      },
    ),
  },
  'slow-watchdog': {
    requirement: 'NESCS-09',
    description: 'Its watchdog is 270 ms.',
    device: conversingBy(SignalFc, { silenceMs: 270 }),
  },
  'quick-watchdog': {
    requirement: 'NESCS-09',
    description: 'Its watchdog is 230 ms.',
    device: conversingBy(SignalFc, { silenceMs: 230 }),
  },
  'transponder-holds': {
    requirement: 'NESCS-09',
    description: 'Without commands the lamps go to red, but the ATS-P transponder keeps its code.',
    device: class extends SignalFc {
      protected override drive(command: Raws): void {
        super.drive({ 'ats-p': this.pins.amount('p-transponder'), ...command });
      }
    },
  },
  'watchdog-only-at-clear': {
    requirement: 'NESCS-09',
    description: 'At caution, it keeps its outputs when the commands end.',
    device: conversing(
      SignalFc,
      class extends Conversation {
        protected override lose(): void {
          if (this.heard?.aspect !== 1) super.lose();
        }
      },
    ),
  },
  ...unitDefects(SignalFc),
  'green-not-proved': {
    requirement: 'NESCS-14',
    description: 'A broken green lamp goes unnoticed.',
    device: class extends SignalFc {
      protected override areLampsProved(): boolean {
        return !this.pins.is('break-red') && !this.pins.is('break-yellow');
      }
    },
  },
  'slow-entry': {
    requirement: 'NESCS-15',
    description: 'It detects entry in 600 ms.',
    device: withFigures(SignalFc, { entryMs: 600 }),
  },
  'quick-departure': {
    requirement: 'NESCS-15',
    description: 'It clears after 900 ms.',
    device: withFigures(SignalFc, { departureMs: 900 }),
  },
  'holds-through-restart': {
    requirement: 'NESCS-18',
    description: 'Its outputs stay as they were while it restarts.',
    device: class extends SignalFc {
      private isRestarting = false;
      protected override restart(firstNumber?: number): void {
        this.isRestarting = true;
        super.restart(firstNumber);
        after(this.timers, this.restartMs, () => (this.isRestarting = false));
      }
      protected override drive(command: Raws): void {
        if (!this.isRestarting) super.drive(command);
      }
    },
  },
  'runs-hot': {
    requirement: 'NESCS-20',
    description: 'It makes a fifth more heat, which one fan cannot shift.',
    device: withFigures(SignalFc, { load: 1.2 }),
  },
  'fans-in-series': {
    requirement: 'NESCS-20',
    description: 'When fan b fails, so does fan a.',
    device: class extends SignalFc {
      protected override fans(): number {
        return this.pins.is('fail-fan-b') ? 0 : super.fans();
      }
    },
  },
  ...lastingDefects,
  flickers: {
    requirement: 'NESCS-21',
    description: 'It misses every thousandth command, and shows red for a cycle.',
    device: class extends SignalFc {
      protected override command(): Raws | undefined {
        const command = super.command();
        return Number(command?.sequence) % 1000 === 500 ? undefined : command;
      }
    },
  },
};

export const interfaceDefects: Record<string, Defect> = {
  'slow-watchdog': {
    requirement: 'NESCS-09',
    description: 'Its watchdog is 400 ms.',
    device: conversingBy(InterfaceFc, { silenceMs: 400 }),
  },
  'crossed-inputs': {
    requirement: 'NESCS-13',
    description: 'Input 3 reads the contact of input 2.',
    device: class extends InterfaceFc {
      protected override contact(pin: string): number {
        return super.contact(pin.replace('3', '2'));
      }
    },
  },
};

export const boundaryDefects: Record<string, Defect> = {
  'either-side-will-do': {
    requirement: 'NESCS-13',
    description: 'An input is up if either side says so.',
    device: class extends BoundaryFc {
      protected override isUp(states: unknown[]): boolean {
        return states.some(Boolean);
      }
    },
  },
  'keeps-stale-inputs': {
    requirement: 'NESCS-14',
    description: "It keeps the other system's last word for a minute.",
    device: withFigures(BoundaryFc, { staleMs: 60_000 }),
  },
  'no-crc-on-sides': {
    requirement: 'NESCS-14',
    description: "It does not check the other system's CRC.",
    device: overlooking(BoundaryFc, 'crc'),
  },
  'keeps-stale-code': {
    requirement: 'NESCS-14',
    description: "It keeps the encoder's last code for a minute.",
    device: class extends BoundaryFc {
      protected override trainCode(): number {
        return super.trainCode(60_000);
      }
    },
  },
  'wakes-with-outputs-up': {
    requirement: 'NESCS-10',
    description: 'For 150 ms after its power returns, its telegrams have the outputs from before.',
    device: class extends BoundaryFc {
      private heldMs = 0;
      protected override powerDown(): void {
        this.heldMs = Infinity;
        super.powerDown();
      }
      protected override powerUp(): void {
        this.heldMs = Math.min(this.heldMs, this.timers.now() + 150);
        super.powerUp();
      }
      protected override drive(command: Raws): void {
        if (this.timers.now() >= this.heldMs) super.drive(command);
      }
    },
  },
};
