// The seeded defects of the RaSTA and SCI devices.
import { defect, withFigures, type Defect, type Emulation } from 'safeside';
import { FieldEnd, fieldNameIn, type Heard, type Report, type SciTelegram } from 'safeside/protocols';
import { SciInterlocking } from './interlocking.js';
import { SciPoint, SIDES } from './point.js';
import { SciSection } from './section.js';
import { SciSignal } from './signal.js';

/** The faults of the handshake, which any element can have. */
function handshakeDefects(Reference: Emulation): Record<string, Defect> {
  const withEnd = (End: typeof FieldEnd): Emulation =>
    class extends Reference {
      readonly End = End;
    };
  const blindTo = (part: 'sender' | 'receiver'): Defect =>
    defect(
      'SCI-02',
      `It obeys a telegram whatever its ${part}.`,
      withEnd(
        class extends FieldEnd {
          protected override isOurs(telegram: Heard): boolean {
            const [sender, receiver] = [this.parties.interlocking, fieldNameIn(telegram.name, this.parties)];
            return super.isOurs({ ...telegram, [part]: { sender, receiver }[part] });
          }
        },
      ),
    );
  return {
    'obeys-before-status': defect(
      'SCI-01',
      'It obeys once the version has been checked.',
      withEnd(
        class extends FieldEnd {
          protected override mayObey(): boolean {
            return this.stage !== 'idle';
          }
        },
      ),
    ),
    'needs-no-version': defect(
      'SCI-01',
      'It initialises without a version check that matched.',
      withEnd(
        class extends FieldEnd {
          protected override mayInitialise(): boolean {
            return true;
          }
        },
      ),
    ),
    'status-comes-late': defect(
      'SCI-01',
      'It says that it is initialised before it has reported its status.',
      withEnd(
        class extends FieldEnd {
          protected override initialise(): void {
            this.stage = 'established';
            for (const name of ['status-begins', 'initialised']) this.send(name);
            for (const [name, fields] of this.element.status()) this.send(name, fields);
          }
        },
      ),
    ),
    'ignores-sender': blindTo('sender'),
    'ignores-receiver': blindTo('receiver'),
  };
}

export const pointDefects: Record<string, Defect> = {
  ...handshakeDefects(SciPoint),
  'guesses-a-command': defect(
    'SCI-02',
    'It takes a telegram of the wrong length, or with an unknown code, for a move to the left.',
    class extends SciPoint {
      protected override readonly End = class extends FieldEnd {
        protected override flawOf(): undefined {}
      };
    },
  ),
  'reports-too-soon': defect(
    'SCI-03',
    'It reports the end position as soon as it is commanded.',
    class extends SciPoint {
      protected override position(): string {
        return this.moving ? SIDES[this.moving.towards] : super.position();
      }
    },
  ),
  'forgets-trailing': defect(
    'SCI-03',
    'It reports its end position again once the trailing wheel has passed.',
    class extends SciPoint {
      protected override work(elapsedMs: number): void {
        this.isTrailed = false;
        super.work(elapsedMs);
      }
    },
  ),
  'fails-in-silence': defect(
    'SCI-03',
    'It does not report a movement that failed.',
    class extends SciPoint {
      protected override cutOff(): void {
        this.move(undefined);
      }
    },
  ),
  'gives-up-late': defect(
    'SCI-03',
    'It gives up 600 ms after the cut-off time.',
    withFigures(SciPoint, { cutOffMarginMs: 600 }),
  ),
  'goes-home': defect(
    'SCI-06',
    'It moves to the right when it loses the interlocking.',
    class extends SciPoint {
      override released(): void {
        this.move('normal');
      }
    },
  ),
};

function forcedWhen(isAllowed: (mode: unknown, isBroken: boolean) => boolean): Emulation {
  return class extends SciSection {
    protected override refusalOf(mode: unknown): 'technical' | 'operational' | undefined {
      return isAllowed(mode, this.pins.is('failure')) ? undefined : super.refusalOf(mode);
    }
  };
}

export const sectionDefects: Record<string, Defect> = {
  ...handshakeDefects(SciSection),
  'forced-under-a-train': defect(
    'SCI-04',
    'FC-C clears it although the last axle came in.',
    class extends SciSection {
      override obey(command: SciTelegram): void {
        super.obey(command.name === 'force-clear' ? { ...command, fields: { mode: 'FC-U' } } : command);
      }
    },
  ),
  'forced-while-broken': defect(
    'SCI-04',
    'FC-U is not rejected while a detection point is broken.',
    forcedWhen((mode, isBroken) => mode === 'FC-U' && isBroken),
  ),
  'rounds-down': defect(
    'SCI-04',
    'It takes a section with one axle left for vacant.',
    class extends SciSection {
      protected override count(isIn: boolean): void {
        super.count(isIn);
        if (this.axles === 1) this.axles = 0;
      }
    },
  ),
  'wakes-vacant': defect(
    'SCI-04',
    'It is vacant when its power returns.',
    class extends SciSection {
      protected override powerUp(): void {
        super.powerUp();
        this.isDisturbed = false;
      }
    },
  ),
  'mends-itself': defect(
    'SCI-04',
    'A disturbance ends when the failure does.',
    class extends SciSection {
      private wasBroken = false;

      protected override work(): void {
        if (this.wasBroken) this.isDisturbed = false;
        this.wasBroken = this.pins.is('failure');
        super.work();
      }
    },
  ),
};

export const signalDefects: Record<string, Defect> = {
  ...handshakeDefects(SciSignal),
  'clear-for-caution': defect(
    'SCI-05',
    'It lights clear when it reports caution.',
    class extends SciSignal {
      protected override lamp(): string {
        return this.aspect === 'caution' ? 'clear' : this.aspect;
      }
    },
  ),
  'reports-a-dead-lamp': defect(
    'SCI-05',
    'It goes on reporting an aspect whose lamp has failed.',
    class extends SciSignal {
      protected override hasFailed(): boolean {
        return false;
      }

      protected override lamp(): string {
        return super.hasFailed() ? 'stop' : this.aspect;
      }
    },
  ),
  'always-day': defect(
    'SCI-05',
    'It reports the luminosity of day, whatever it has.',
    class extends SciSignal {
      override status(): Report[] {
        return [super.status()[0]!, ['luminosity', { luminosity: 'day' }]];
      }
    },
  ),
  'holds-its-aspect': defect(
    'SCI-06',
    'It keeps its aspect when it loses the interlocking.',
    class extends SciSignal {
      override released(): void {}
    },
  ),
};

export const interlockingDefects: Record<string, Defect> = {
  'does-not-prove-points': defect(
    'SCI-03',
    'It clears the signal whatever the points report.',
    class extends SciInterlocking {
      protected override isProved(_position: unknown, section: unknown): boolean {
        return super.isProved('left', section);
      }
    },
  ),
  'ignores-the-section': defect(
    'SCI-04',
    'It keeps the signal clear over an occupied section.',
    class extends SciInterlocking {
      protected override isProved(position: unknown): boolean {
        return super.isProved(position, 'vacant');
      }
    },
  ),
};
