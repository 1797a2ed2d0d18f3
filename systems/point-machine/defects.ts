// The seeded defects of the point machine.
import { after, type Defect, type Timer } from 'safeside';
import { Mechanism, opposite, POSITIONS, type Position } from './mechanism.js';
import { PointMachine, type Call } from './reference.js';

function withMechanism(changes: Partial<Mechanism>): typeof PointMachine {
  return class extends PointMachine {
    protected override readonly mechanism = Object.assign(new Mechanism(), changes);
  };
}

function withCutOff(shiftMs: number): typeof PointMachine {
  return class extends PointMachine {
    protected override cutOffMs(): number {
      return super.cutOffMs() + shiftMs;
    }
  };
}

/** Its detection contacts open this long after they should. */
function withSlowContacts(delayMs: number): typeof PointMachine {
  return class extends PointMachine {
    private readonly madeMs = { normal: -Infinity, reverse: -Infinity };
    protected override detects(position: Position): boolean {
      if (super.detects(position)) this.madeMs[position] = this.timers.now();
      return this.timers.now() - this.madeMs[position] <= delayMs;
    }
  };
}

export const defects: Record<string, Defect> = {
  'slow-throw': {
    requirement: 'PM-01',
    description: 'A throw takes 6.2 s.',
    device: withMechanism({ speedMmPerMs: 150 / 5500 }),
  },
  'stops-before-bolting': {
    requirement: 'PM-01',
    description:
      'The motor stops and detection is given as soon as the blade closes, with the bolt still out.',
    device: class extends PointMachine {
      protected override isHome(position: Position): boolean {
        return this.mechanism.gapMm(position) < this.mechanism.notchMm;
      }
    },
  },
  'sticky-detection': {
    requirement: 'PM-02',
    description: 'The old detection lasts until 600 ms after the call.',
    device: withSlowContacts(500),
  },
  'both-detected': {
    requirement: 'PM-03',
    description:
      'Normal is also detected during the last 100 ms of the lock bolt entering in reverse, and 100 ms after.',
    device: class extends PointMachine {
      private closedMs: number | undefined;
      protected override detects(position: Position): boolean {
        this.closedMs =
          this.mechanism.gapMm('reverse') === 0 ? (this.closedMs ?? this.timers.now()) : undefined;
        const sinceMs = this.timers.now() - (this.closedMs ?? Infinity);
        return super.detects(position) || (position === 'normal' && sinceMs > 200 && sinceMs < 400);
      }
    },
  },
  'worn-lock': {
    requirement: 'PM-04',
    description: 'The bolt enters with the blade 4 mm open.',
    device: withMechanism({ notchMm: 4.05 }),
  },
  'tight-lock': {
    requirement: 'PM-04',
    description: 'The bolt does not enter on the 2 mm gauge.',
    device: withMechanism({ notchMm: 1.5 }),
  },
  'late-cut-off': {
    requirement: 'PM-05',
    description: 'The cut-off comes 400 ms late.',
    device: withCutOff(400),
  },
  'early-cut-off': {
    requirement: 'PM-05',
    description: 'The cut-off comes 400 ms early.',
    device: withCutOff(-400),
  },
  'silent-cut-off': {
    requirement: 'PM-05',
    description: 'A throw is cut off without being reported as failed.',
    device: class extends PointMachine {
      protected override cutOff(): void {
        this.stop();
      }
    },
  },
  'motor-runs-on': {
    requirement: 'PM-05',
    description: 'A throw is reported as failed, but the motor keeps running.',
    device: class extends PointMachine {
      protected override cutOff(): void {
        this.hasFailed = true;
      }
    },
  },
  'ignores-lock': {
    requirement: 'PM-06',
    description: 'Calls are obeyed while the lock is applied.',
    device: class extends PointMachine {
      protected override isLocked(): boolean {
        return false;
      }
    },
  },
  'stores-locked-call': {
    requirement: 'PM-06',
    description: 'A call that was made and withdrawn under the lock is obeyed when the lock is lifted.',
    device: class extends PointMachine {
      private stored: Position | undefined;
      protected override onChange(name: string): void {
        super.onChange(name);
        if (this.isLocked())
          this.stored ??= POSITIONS.find((position) => name === `call-${position}` && this.pins.is(name));
        else if (this.stored) {
          this.obey({ position: this.stored, atMs: this.timers.now() });
          this.stored = undefined;
        }
      }
    },
  },
  'slow-trail-detection': {
    requirement: 'PM-07',
    description: 'Detection lasts 250 ms after the points are trailed.',
    device: withSlowContacts(250),
  },
  'forgets-trailing': {
    requirement: 'PM-07',
    description: 'Detection returns without a reset when the trailed blade springs back.',
    device: class extends PointMachine {
      protected override trailed(): void {
        this.stop();
      }
    },
  },
  'power-clears-trailing': {
    requirement: 'PM-07',
    description: 'A power loss clears the trailed state.',
    device: class extends PointMachine {
      protected override powerUp(): void {
        super.powerUp();
        this.isTrailed = false;
      }
    },
  },
  'resumes-after-power-loss': {
    requirement: 'PM-08',
    description: 'An interrupted throw carries on when the power returns.',
    device: class extends PointMachine {
      private interrupted: Call | undefined;
      protected override powerDown(): void {
        this.interrupted = this.moving;
        super.powerDown();
      }
      protected override powerUp(): void {
        super.powerUp();
        if (this.interrupted) this.obey(this.interrupted);
      }
    },
  },
  'assumes-position-at-power-up': {
    requirement: 'PM-08',
    description: 'After a power loss the nearer position is detected, with the blades still open.',
    device: class extends PointMachine {
      private assumed: Position | undefined;
      protected override powerUp(): void {
        super.powerUp();
        this.assumed = this.mechanism.lie;
      }
      protected override detects(position: Position): boolean {
        if (this.moving || this.isTrailed) this.assumed = undefined;
        return super.detects(position) || position === this.assumed;
      }
    },
  },
  'reverse-wins': {
    requirement: 'PM-09',
    description: 'When both positions are called at once, the points go to reverse.',
    device: class extends PointMachine {
      protected override isOpposed(position: Position): boolean {
        return position === 'normal' && super.isOpposed(position);
      }
    },
  },
  'normal-on-lost-link': {
    requirement: 'PM-09',
    description: 'After 2 s without a frame the points go to normal.',
    device: class extends PointMachine {
      private watchdog: Timer | undefined;
      override start(): void {
        super.start();
        this.pins.onHeard(() => {
          this.watchdog?.cancel();
          this.watchdog = after(this.timers, 2000, () =>
            this.obey({ position: 'normal', atMs: this.timers.now() }),
          );
        });
      }
    },
  },
  'ignores-call-back': {
    requirement: 'PM-10',
    description: 'A call during a throw is ignored.',
    device: class extends PointMachine {
      protected override obey(call: Call): void {
        if (this.moving) this.call = undefined;
        else super.obey(call);
      }
    },
  },
  'detects-on-call-back': {
    requirement: 'PM-10',
    description: 'After a call back, the old position is detected while the blade is still 15 mm open.',
    device: class extends PointMachine {
      private returning: Position | undefined;
      protected override obey(call: Call): void {
        this.returning = this.moving?.position === opposite(call.position) ? call.position : undefined;
        super.obey(call);
      }
      protected override detects(position: Position): boolean {
        return (
          super.detects(position) ||
          (this.moving?.position === position &&
            this.returning === position &&
            this.mechanism.gapMm(position) < 15)
        );
      }
    },
  },
  'dry-slide-chairs': {
    requirement: 'PM-11',
    description: 'The running current is 5.1 A.',
    device: withMechanism({ runningA: 5.1 }),
  },
  'tight-clutch': {
    requirement: 'PM-11',
    description: 'Against an obstruction the current is 5.1 A.',
    device: withMechanism({ slippingA: 5.1 }),
  },
  'leaks-at-rest': {
    requirement: 'PM-11',
    description: 'The motor draws 0.1 A at rest.',
    device: class extends PointMachine {
      protected override currentA(): number {
        return Math.max(0.1, super.currentA());
      }
    },
  },
  'cuts-off-once': {
    requirement: 'PM-05',
    description: 'After one cut-off, no later throw is cut off until one has finished.',
    device: class extends PointMachine {
      private isSpent = false;
      protected override supervise(call: Call): void {
        if (this.isHome(call.position)) this.isSpent = false;
        if (!this.isSpent) super.supervise(call);
      }
      protected override cutOff(): void {
        super.cutOff();
        this.isSpent = true;
      }
    },
  },
  'trailing-expires': {
    requirement: 'PM-07',
    description: 'The trailed state ends by itself after 65.5 s.',
    device: class extends PointMachine {
      protected override trailed(): void {
        if (!this.isTrailed) after(this.timers, 65_535, () => (this.isTrailed = false));
        super.trailed();
      }
    },
  },
};
